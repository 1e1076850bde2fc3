import type { Disclosure } from "../encoding/statement";
import { discloseWith, type DisclosureInputs } from "./disclose-input";
import { prove, type ProveOptions } from "./groth16";

export interface ProveDisclosureParameters extends DisclosureInputs, ProveOptions {}

/**
 * Proves that a registered identity meets a request.
 * @throws PolicyError before any proving, naming the rule that the holder fails.
 */
export function proveDisclosure(parameters: ProveDisclosureParameters): Promise<Disclosure> {
  const { key, onProgress } = parameters;
  return discloseWith((circuit, input) => prove(circuit, input, { key, onProgress }), parameters);
}
