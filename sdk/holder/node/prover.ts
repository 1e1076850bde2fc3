import { totalmem } from "node:os";
import { CIRCUITS } from "../../prover/circuits";
import { proveDisclosure } from "../../prover/disclose";
import { ProverPool } from "../pool/pool";
import { unlessAborted } from "../machine/abort";
import type { DeviceProver } from "../ports";
import { encodeJob } from "../wire";

/** What a chip's or an Aadhaar's proof may take, with the building of its key. */
const LARGE_CIRCUIT_BYTES = 3 * 2 ** 30;
/** Only a process that hangs takes this long. */
const MAX_PROVING_MS = 6 * 3_600_000;

export interface NodeProverOptions {
  /** A folder of proving keys, as an address or a path. A local chain's dev keys need none. */
  keysFrom?: string | URL;
  /** The memory that proofs may use. By default the machine's, or its container's. */
  memoryBytes?: number;
}

/**
 * Proves a registration in a process of its own, which a cancellation ends. A disclosure takes seconds and is proved in
 * this one, which keeps its key loaded: if cancelled, it runs to its end and is dropped.
 */
export function createNodeProver({ keysFrom, memoryBytes }: NodeProverOptions = {}): DeviceProver {
  const memory = memoryBytes ?? Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return {
    canProve: (circuit) =>
      circuit === "registerKyc" || (Object.hasOwn(CIRCUITS, circuit) && memory >= LARGE_CIRCUIT_BYTES),
    async proveRegistration(job, { keyHash, signal, onProgress = () => undefined }) {
      const pool = new ProverPool({ keys: keysFrom?.toString() });
      const order = { job: encodeJob(job), keyHash, deadline: Date.now() + MAX_PROVING_MS };
      return unlessAborted(signal, () => pool.prove(order, onProgress)).finally(() => pool.close());
    },
    proveDisclosure: (job, { keyHash, signal, onProgress }) =>
      unlessAborted(signal, () => proveDisclosure({ ...job, key: { hash: keyHash, from: keysFrom }, onProgress })),
  };
}
