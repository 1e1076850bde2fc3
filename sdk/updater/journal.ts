// The chain says what is left to do, so the journal keeps only what is dear to make again: the last proof.
import { readFile, rm } from "node:fs/promises";
import path from "node:path";
import { isHex, sha256, stringToBytes, type Hex } from "viem";
import { z } from "zod";
import type { AttestedUpdate } from "../encoding/attestation";
import { SANCTIONS_TREES } from "../encoding/sanctions";
import { writeAtomically } from "../sanctions/files";
import { UpdaterError } from "./errors";
import { writingState } from "./state-folder";

const VERSION = 1;

const word = z
  .string()
  .regex(/^\d{1,78}$/)
  .transform(BigInt);
const pair = z.tuple([word, word]);

const envelopeSchema = z.looseObject({ version: z.number() });
const updateSchema = z.object({
  listDate: z.string(),
  roots: z.array(z.record(z.enum(SANCTIONS_TREES), word)),
  proof: z.object({ a: pair, b: z.tuple([pair, pair]), c: pair, pubSignals: z.array(word) }),
  certificates: z.array(z.custom<Hex>(isHex)),
});

const fileIn = (folder: string): string => path.join(folder, "journal.json");

const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part));

/** It covers the fields in one order, whichever order the update was made in. */
function checksum({ listDate, roots, proof: { a, b, c, pubSignals }, certificates }: AttestedUpdate): Hex {
  const words = roots.map((each) => SANCTIONS_TREES.map((tree) => each[tree]));
  return sha256(stringToBytes(toJson([listDate, words, a, b, c, pubSignals, certificates])));
}

export function writeJournal(folder: string, update: AttestedUpdate): Promise<void> {
  const text = `${toJson({ version: VERSION, sha256: checksum(update), update })}\n`;
  return writingState(folder, () => writeAtomically(fileIn(folder), text));
}

export function clearJournal(folder: string): Promise<void> {
  return writingState(folder, () => rm(fileIn(folder), { force: true }));
}

/** The last update that was proved. A damaged journal counts as none, which costs one proof. */
export async function readJournal(folder: string): Promise<AttestedUpdate | undefined> {
  const journal = await readFile(fileIn(folder), "utf8")
    .then((text) => envelopeSchema.parse(JSON.parse(text.trim())))
    .catch(() => undefined);
  if (journal && journal.version !== VERSION) {
    throw new UpdaterError(
      "JOURNAL_VERSION_UNKNOWN",
      `${fileIn(folder)} is in version ${journal.version} of its format, and this passroot reads ${VERSION}: remove it.`,
    );
  }
  // The shape comes first, and only what fits it is hashed: anything else may nest too deep to be written out again.
  const update = updateSchema.safeParse(journal?.update).data;
  return update && journal?.sha256 === checksum(update) ? update : undefined;
}
