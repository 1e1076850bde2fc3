// A chip's two files among those that a reader app saved, known by their names.
import type { IsoDate } from "../encoding/date";
import { equalBytes } from "./bytes";
import { CHIP_FILES, MAX_CHIP_FILE_BYTES, readChip, verifyChip, type ChipDocument, type ChipFiles } from "./chip";
import { decodeChipFile } from "./chip-text";
import { DocumentError } from "./errors";
import { assertSize, type NamedFile, type SizeLimit } from "./named-file";

/** Room for the longest spelling of the largest file: spaced hex in UTF-16. */
export const COPY_LIMIT: SizeLimit = { bytes: 8 * MAX_CHIP_FILE_BYTES, stated: `${MAX_CHIP_FILE_BYTES} bytes` };

/** Readers name a file after its role or its identifier on the chip, with any of these endings. */
const namePattern = (stems: string): RegExp =>
  new RegExp(`^(ef[._ -]?)?(${stems})(\\.(bin|dat|der|ber|raw|hex|b64|base64|pem|txt)){0,2}$`, "i");

const NAMES = { sod: namePattern("sod|011d"), dg1: namePattern("(dg|datagroup)[._ -]?0?1|0101") };

const ANY_NAME = namePattern("sod|com|cardaccess|(dg|datagroup)[._ -]?\\d\\d?|0101|011d");

/** Tells whether a reader app may have saved one of a chip's files under this name. */
export const isChipFileName = (name: string): boolean => ANY_NAME.test(name);

/** Which of the two files that registration needs has this name, if either. */
export const chipFileKindOf = (name: string): keyof ChipFiles | undefined =>
  (["sod", "dg1"] as const).find((kind) => NAMES[kind].test(name));

function bytesOf(kind: keyof ChipFiles, files: readonly NamedFile[], place: string): Uint8Array {
  const { name } = CHIP_FILES[kind];
  const found = files.filter((file) => chipFileKindOf(file.name) === kind);
  const copies = found.map(({ bytes }) => {
    assertSize(bytes.length, name, COPY_LIMIT);
    return decodeChipFile(bytes, name);
  });
  const [bytes] = copies;
  if (bytes === undefined) throw new DocumentError("FILE_MISSING", `${name} is missing from the ${place}.`);
  if (!copies.every((copy) => equalBytes(copy, bytes))) {
    const names = found.map((file) => file.name).join(", ");
    throw new DocumentError("FILE_AMBIGUOUS", `The ${place} holds differing copies of ${name}: ${names}.`);
  }
  return bytes;
}

/** Reads and verifies the chip among some files. A refusal says that they are a `place`. */
export function readChipCopies(
  files: readonly NamedFile[],
  place: "folder" | "selection",
  options: { today: IsoDate },
): ChipDocument {
  const document = readChip({ sod: bytesOf("sod", files, place), dg1: bytesOf("dg1", files, place) }, options);
  verifyChip(document);
  return document;
}
