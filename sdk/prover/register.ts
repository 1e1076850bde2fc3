import type { Registration } from "../encoding/statement";
import { prove, type ProveOptions } from "./groth16";
import { registerWith, type RegistrationInputs } from "./register-input";

export interface ProveRegistrationParameters extends RegistrationInputs, ProveOptions {}

/**
 * Proves that a trusted signer signed a document, and commits it to the holder's secret.
 * @throws DocumentError before any proving, for a document that is altered or that no circuit covers.
 */
export function proveRegistration(parameters: ProveRegistrationParameters): Promise<Registration> {
  const { key, onProgress } = parameters;
  return registerWith((circuit, input) => prove(circuit, input, { key, onProgress }), parameters);
}
