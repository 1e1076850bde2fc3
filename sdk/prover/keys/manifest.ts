import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Hex } from "viem";
import { z } from "zod";
import { GRADES, type Grade } from "../../deployments/networks";
import { decodeText } from "../../sanctions/decode-text";
import { laterVersionFault } from "../../encoding/version";
import { ProverError } from "../errors";
import { CIRCUITS_DIR } from "./sources";

export const MANIFEST_FILE = path.join(CIRCUITS_DIR, "manifest.json");

const VERSION = 1;

const hash = z.custom<Hex>((value) => typeof value === "string" && /^0x[0-9a-f]{64}$/.test(value));
const decimal = z.string().regex(/^\d{1,77}$/);
const pair = z.tuple([decimal, decimal]);
const g2 = z.tuple([pair, pair]);

const verificationKeySchema = z.object({ alpha: pair, beta: g2, gamma: g2, delta: g2, ic: z.array(pair) });

/** With one contributor, a ceremony's key is no better than a solo key. */
export const MIN_CONTRIBUTIONS = 2;

const blake2b = z.string().regex(/^[0-9a-f]{128}$/);
const ceremonySchema = z.object({
  ptauHash: blake2b,
  contributions: z.array(z.object({ name: z.string(), hash: blake2b })).min(MIN_CONTRIBUTIONS),
});

export const entrySchema = z
  .object({
    sourceHash: hash,
    constraints: z.int().nonnegative(),
    publicSignals: z.int().nonnegative(),
    provingKeyHash: hash,
    verificationKey: verificationKeySchema,
    ceremony: ceremonySchema.optional(),
  })
  .refine(({ publicSignals, verificationKey }) => verificationKey.ic.length === publicSignals + 1);

const manifestSchema = z.object({
  version: z.literal(VERSION),
  /** That of its weakest key. */
  grade: z.enum(GRADES),
  warning: z.string(),
  circuits: z.record(z.string(), entrySchema),
});

export type Ceremony = z.infer<typeof ceremonySchema>;
/** Decimal strings, with points of G2 in the EVM's order. */
export type VerificationKey = z.infer<typeof verificationKeySchema>;
/** What pins one circuit's key. `provingKeyHash` is the SHA-256 of the zkey file. */
export type ManifestEntry = z.infer<typeof entrySchema>;
export type Manifest = z.infer<typeof manifestSchema>;

export function loadManifest(file = MANIFEST_FILE): Manifest {
  let json: unknown;
  try {
    json = JSON.parse(decodeText(readFileSync(file)));
  } catch (cause) {
    throw new ProverError("INVALID_MANIFEST", `The key manifest ${file} is missing or is not JSON.`, {
      cause,
    });
  }
  const cause = laterVersionFault(json, VERSION);
  if (cause) throw new ProverError("INVALID_MANIFEST", `The key manifest ${file} ${cause}.`);
  const parsed = manifestSchema.safeParse(json);
  if (!parsed.success) {
    const where = parsed.error.issues[0]?.path.join(".") ?? "";
    throw new ProverError("INVALID_MANIFEST", `The key manifest ${file} is not valid at "${where}".`);
  }
  const { grade, circuits } = parsed.data;
  const weaker = Object.keys(circuits).find((name) => !circuits[name]?.ceremony);
  if (grade === "ceremony" && weaker !== undefined) {
    const message = `The key manifest ${file} claims the ceremony grade, but its ${weaker} key had no ceremony.`;
    throw new ProverError("INVALID_MANIFEST", message);
  }
  return parsed.data;
}

/** Replaces the file by one rename, so it is never seen half written. */
export function saveManifest(file: string, manifest: Manifest): void {
  const partial = `${file}.${process.pid}`;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(partial, `${JSON.stringify(manifest, null, 2)}\n`, { flush: true });
  renameSync(partial, file);
}

/** One key's own grade, which in a manifest of mixed grades may be above the manifest's. */
export function gradeOf({ grade }: Manifest, { ceremony }: ManifestEntry): Grade {
  return grade === "solo" && ceremony ? "ceremony" : grade;
}

/** One circuit's entry. It does not look at the circuit's source, so it may be stale. */
export function manifestEntry(circuit: string, manifest = loadManifest()): ManifestEntry {
  const entry = Object.hasOwn(manifest.circuits, circuit) ? manifest.circuits[circuit] : undefined;
  if (entry) return entry;
  throw new ProverError("STALE_MANIFEST", `The key manifest has no circuit ${circuit}: ${rebuildAdvice(circuit)}.`);
}

export function rebuildAdvice(circuit: string): string {
  return `run \`npm run keys:dev ${circuit}\``;
}
