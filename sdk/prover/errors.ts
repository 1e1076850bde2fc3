import { PassrootError } from "../encoding/errors";

/** A circuit that cannot be compiled, a key that cannot be made or trusted, or an input that cannot be proved. */
export class ProverError extends PassrootError<
  | "UNSATISFIED"
  | "INVALID_INPUT"
  | "COMPILE_FAILED"
  | "INVALID_R1CS"
  | "CIRCUIT_TOO_LARGE"
  | "INVALID_MANIFEST"
  | "STALE_MANIFEST"
  | "KEY_MISMATCH"
  | "KEY_SOURCE_INVALID"
  | "KEY_NOT_FOUND"
  | "KEY_FETCH_FAILED"
  | "KEY_DAMAGED"
  | "KEY_WRONG_CIRCUIT"
  | "KEY_UNWRITABLE"
  | "SETUP_FAILED"
  | "INVALID_ZKEY"
  | "INVALID_PTAU"
  | "PTAU_UNKNOWN"
  | "PTAU_TOO_SMALL"
  | "CEREMONY_INVALID"
  | "CEREMONY_TOO_SHORT"
  | "CACHE_UNWRITABLE"
  | "PROVER_FAILED"
> {}

export function wrongCircuit(circuit: string): ProverError {
  const cause = `The key is for another circuit than ${circuit}, or another version of it`;
  return new ProverError("KEY_WRONG_CIRCUIT", `${cause}: use the release of passroot that the key was made with.`);
}
