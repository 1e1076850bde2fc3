// A large circuit takes minutes to build and prove, so tests and the demo replay real proofs that were made earlier.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { CHIP_VARIANTS, type ChipCircuitName } from "../documents/variants";
import { dayOf } from "../encoding/date";
import { PassrootError } from "../encoding/errors";
import type { Proof } from "../encoding/proof";
import { PACKAGE_ROOT } from "../package-root";
import type { CircuitName } from "../prover/circuits";
import { manifestEntry } from "../prover/keys/manifest";

export const SAMPLES_DIR = path.join(PACKAGE_ROOT, "samples");

/** The Unix time at which every recorded proof is valid. A chain that replays them must be set to it. */
export const RECORDING_TIME = Date.parse("2026-12-01T12:00:00Z") / 1000;
export const RECORDING_DATE = dayOf(RECORDING_TIME);

/** The holder's secret in every recorded registration. It is public, so it protects nothing. */
export const RECORDING_SECRET = 20261201n;

const NOTE = "A real proof about a synthetic sample, under a dev key. It verifies on a local chain only.";

const word = z.string().regex(/^\d+$/).transform(BigInt);
const pair = z.tuple([word, word]);

const recordingSchema = z.object({
  version: z.literal(1),
  sourceHash: z.string(),
  proof: z.object({ a: pair, b: z.tuple([pair, pair]), c: pair, pubSignals: z.array(word) }),
});

/** Each large register circuit has one recording, under its own name. */
export type RecordedCircuit = ChipCircuitName | "registerAadhaar";
export const RECORDED_CIRCUITS: readonly RecordedCircuit[] = [
  ...CHIP_VARIANTS.map(({ circuit }) => circuit),
  "registerAadhaar",
];

export type RecordingName = RecordedCircuit | "firstUpdate" | "secondUpdate" | "unevenUpdate";

/** The circuit of each recording. */
export const RECORDINGS = {
  ...Object.fromEntries(RECORDED_CIRCUITS.map((circuit) => [circuit, circuit])),
  firstUpdate: "attestation",
  secondUpdate: "attestation",
  unevenUpdate: "attestation",
} as Record<RecordingName, CircuitName>;

export const RECORDING_NAMES = Object.keys(RECORDINGS) as RecordingName[];

const fileOf = (name: RecordingName): string => path.join(SAMPLES_DIR, "recordings", `${name}.json`);

class RecordingError extends PassrootError<"STALE_RECORDING"> {}

/** A recorded proof. Refuses one that was made from other source than the manifest's key. */
export function readRecording(name: RecordingName): Proof {
  const circuit = RECORDINGS[name];
  const { sourceHash, proof } = recordingSchema.parse(JSON.parse(readFileSync(fileOf(name), "utf8")));
  if (sourceHash !== manifestEntry(circuit).sourceHash) {
    const advice = `run \`npm run record ${name}\``;
    throw new RecordingError(
      "STALE_RECORDING",
      `The circuit ${circuit} changed since its proof was recorded: ${advice}.`,
    );
  }
  return proof;
}

export function writeRecording(name: RecordingName, proof: Proof): void {
  const recording = { version: 1, note: NOTE, sourceHash: manifestEntry(RECORDINGS[name]).sourceHash, proof };
  const text = JSON.stringify(recording, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value), 2);
  writeFileSync(fileOf(name), `${text}\n`);
}
