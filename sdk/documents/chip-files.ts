import { readdir } from "node:fs/promises";
import path from "node:path";
import type { IsoDate } from "../encoding/date";
import { CHIP_FILES, type ChipDocument } from "./chip";
import { chipFileKindOf, COPY_LIMIT, readChipCopies } from "./chip-copies";
import { DocumentError } from "./errors";
import type { NamedFile } from "./named-file";
import { isFolder, readSaved, unreadable } from "./saved-file";

/**
 * Reads the `EF.SOD` and `EF.DG1` that a reader app saved in a folder, and verifies them. Whether a circuit covers the
 * document is a further question, for `variantOf`.
 */
export async function readChipFolder(folder: string, options: { today: IsoDate }): Promise<ChipDocument> {
  if (!(await isFolder(folder, "The document's folder"))) {
    throw new DocumentError("FILE_MISSING", "The path is not a folder: give the one that holds EF.SOD and EF.DG1.");
  }
  const files: NamedFile[] = [];
  for (const name of (await readdir(folder).catch(unreadable("The document's folder"))).sort()) {
    const kind = chipFileKindOf(name);
    if (kind) files.push({ name, bytes: await readSaved(path.join(folder, name), CHIP_FILES[kind].name, COPY_LIMIT) });
  }
  return readChipCopies(files, "folder", options);
}
