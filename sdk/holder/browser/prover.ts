import type { Hex } from "viem";
import type { Proof } from "../../encoding/proof";
import { discloseWith } from "../../prover/disclose-input";
import { ProverError } from "../../prover/errors";
import type { Prove } from "../../prover/keys/witness";
import { registerWith } from "../../prover/register-input";
import type { DeviceProofOptions, DeviceProver, WorkOptions } from "../ports";
import { BROWSER_CIRCUITS, WORKER_FILE, type ProofOrder, type WorkerReport } from "./protocol";

const canProve = (circuit: string): boolean => BROWSER_CIRCUITS.some((name) => name === circuit);

/** Each proof has a worker of its own. Ending it ends snarkjs's threads, and frees all memory that held the secret. */
async function proveInWorker(order: ProofOrder, { signal, onProgress }: WorkOptions): Promise<Proof> {
  signal?.throwIfAborted();
  const worker = new Worker(new URL(WORKER_FILE, document.baseURI));
  const done = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason as Error), { signal: done.signal });
      worker.onerror = () =>
        reject(new ProverError("PROVER_FAILED", "The wallet's prover could not be loaded, or has stopped."));
      worker.onmessage = ({ data }: MessageEvent<WorkerReport>) => {
        if (data.type === "progress") onProgress?.(data.message);
        else if (data.type === "proof") resolve(data.proof);
        else reject(new ProverError(data.code, data.message));
      };
      worker.postMessage(order);
    });
  } finally {
    done.abort();
    worker.terminate();
  }
}

/** Proves in the page of a built wallet. `keysUrl` is a folder of `<sha256>.zkey` files, which need not be trusted. */
export function createBrowserProver({ keysUrl }: { keysUrl: string }): DeviceProver {
  const proverFor =
    ({ keyHash, ...options }: DeviceProofOptions): Prove =>
    async (circuit, input) => {
      if (!canProve(circuit)) {
        throw new ProverError("CIRCUIT_TOO_LARGE", `A browser cannot prove ${circuit}: it takes a remote prover.`);
      }
      return proveInWorker({ circuit, input, keysUrl, keyHash: keyHash.toLowerCase() as Hex }, options);
    };
  return {
    canProve,
    proveRegistration: (job, options) => registerWith(proverFor(options), job),
    proveDisclosure: (job, options) => discloseWith(proverFor(options), job),
  };
}
