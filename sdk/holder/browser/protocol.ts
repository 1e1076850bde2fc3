// What the page, its proving worker and the build agree on.
import type { Hex } from "viem";
import type { Proof } from "../../encoding/proof";
import type { ProverError } from "../../prover/errors";
import type { CircuitInput } from "../../prover/keys/witness";

/** The others take gigabytes, which a browser's tab cannot count on. */
export const BROWSER_CIRCUITS = ["disclose", "registerKyc"] as const;

/** Both lie beside the wallet's page. They see the secret, so they never come from the keys' host. */
export const WORKER_FILE = "prover.js";
export const calculatorFile = (circuit: string): string => `${circuit}.wasm`;

export interface ProofOrder {
  circuit: string;
  input: CircuitInput;
  keyHash: Hex;
  keysUrl: string;
}

export type WorkerReport =
  | { type: "progress"; message: string }
  | { type: "proof"; proof: Proof }
  | { type: "failure"; code: ProverError["code"]; message: string };
