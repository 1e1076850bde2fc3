import type { Hex } from "viem";
import type { Proof } from "../encoding/proof";
import { CIRCUITS, type CircuitName } from "./circuits";
import { ProverError } from "./errors";
import { pinnedDevKey } from "./keys/dev-key";
import type { KeySource } from "./keys/download";
import { loadKey } from "./keys/load";
import { manifestEntry } from "./keys/manifest";
import { withProgress, type ProgressOptions } from "./keys/progress";
import { loadPublishedKey, type ProveFunction } from "./keys/published-key";
import { proveWithKey, verifyWithKey } from "./keys/snark";
import type { CircuitInput } from "./keys/witness";

export type { CircuitInput, KeySource, ProgressOptions };

export interface ProveOptions extends ProgressOptions {
  /** The key that the chain's verifier names. By default the dev key, which only a local chain accepts. */
  key?: KeySource;
}

/** The key that each circuit used last. With no hash, it is the dev key. */
const provers = new Map<CircuitName, { hash?: Hex; ready: Promise<ProveFunction> }>();

/** Gets a circuit's key ready ahead of its first proof: fetches or builds what the cache lacks, checks it and loads it. */
export async function prepareKey(circuit: CircuitName, options: ProveOptions = {}): Promise<void> {
  await proverOf(circuit, options);
}

/**
 * Proves a circuit's statement. The witness never leaves memory.
 * @throws ProverError `UNSATISFIED` when the input breaks a constraint.
 */
export async function prove(circuit: CircuitName, input: CircuitInput, options: ProveOptions = {}): Promise<Proof> {
  const prover = await proverOf(circuit, options);
  return withProgress(`Proving ${circuit}`, options, (tick) => prover(input, tick));
}

/** Checks a proof against the manifest's dev key, for which anyone can forge one. Needs no proving key. */
export async function verifyProof(circuit: CircuitName, proof: Proof): Promise<boolean> {
  return verifyWithKey(manifestEntry(circuit).verificationKey, proof);
}

/** The key to fetch, or nothing for the dev key. */
function publishedKeyOf(circuit: CircuitName, key: KeySource | undefined): KeySource | undefined {
  if (!key) return undefined;
  if (!/^0x[\da-f]{64}$/i.test(key.hash)) {
    throw new ProverError("KEY_SOURCE_INVALID", "A key's hash must be 64 hex digits after 0x.");
  }
  const hash = key.hash.toLowerCase() as Hex;
  return hash === manifestEntry(circuit).provingKeyHash ? undefined : { ...key, hash };
}

async function loadDevKey(circuit: CircuitName, options: ProgressOptions): Promise<ProveFunction> {
  const key = await loadKey(await pinnedDevKey(circuit, CIRCUITS[circuit], manifestEntry(circuit), options));
  return (input, onStep) => proveWithKey(key, input, onStep);
}

function proverOf(circuit: CircuitName, options: ProveOptions): Promise<ProveFunction> {
  const source = publishedKeyOf(circuit, options.key);
  const last = provers.get(circuit);
  if (last && last.hash === source?.hash) return last.ready;
  const ready = source ? loadPublishedKey(circuit, CIRCUITS[circuit], source, options) : loadDevKey(circuit, options);
  provers.set(circuit, { hash: source?.hash, ready });
  ready.catch(() => provers.get(circuit)?.ready === ready && provers.delete(circuit));
  return ready;
}
