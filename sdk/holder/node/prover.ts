import { totalmem } from "node:os";
import { CIRCUITS } from "../../prover/circuits";
import { proveDisclosure } from "../../prover/disclose";
import type { ProveOptions } from "../../prover/groth16";
import { proveRegistration } from "../../prover/register";
import { unlessAborted } from "../machine/abort";
import type { DeviceProofOptions, DeviceProver } from "../ports";

/** What a chip's or an Aadhaar's proof may take, with the building of its key. */
const LARGE_CIRCUIT_BYTES = 3 * 2 ** 30;

export interface NodeProverOptions {
  /** A folder of proving keys, as an address or a path. A local chain's dev keys need none. */
  keysFrom?: string | URL;
  /** The memory that proofs may use. By default the machine's, or its container's. */
  memoryBytes?: number;
}

/** Proves in this process. snarkjs cannot be interrupted: a proof that is cancelled runs to its end and is dropped. */
export function createNodeProver({ keysFrom, memoryBytes }: NodeProverOptions = {}): DeviceProver {
  const memory = memoryBytes ?? Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const optionsOf = ({ keyHash, onProgress }: DeviceProofOptions): ProveOptions => ({
    key: { hash: keyHash, from: keysFrom },
    onProgress,
  });
  return {
    canProve: (circuit) =>
      circuit === "registerKyc" || (Object.hasOwn(CIRCUITS, circuit) && memory >= LARGE_CIRCUIT_BYTES),
    proveRegistration: (job, options) =>
      unlessAborted(options.signal, () => proveRegistration({ ...job, ...optionsOf(options) })),
    proveDisclosure: (job, options) =>
      unlessAborted(options.signal, () => proveDisclosure({ ...job, ...optionsOf(options) })),
  };
}
