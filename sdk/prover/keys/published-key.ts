// Proving with a key that someone else made. The witness calculator is always compiled here, since it sees the secrets.
import type { Proof } from "../../encoding/proof";
import { wrongCircuit } from "../errors";
import { compiledCircuit } from "./compiled";
import { downloadKey, type KeySource } from "./download";
import { loadKey } from "./load";
import type { ProgressOptions } from "./progress";
import { proveWithKey, verifyWithKey } from "./snark";
import type { CircuitSpec } from "./sources";
import type { CircuitInput } from "./witness";
import { assertKeyFits, readKeyHeader } from "./zkey";

export type ProveFunction = (input: CircuitInput, onStep?: () => void) => Promise<Proof>;

/** Fetches and loads a key, and gives the function that proves with it. */
export async function loadPublishedKey(
  name: string,
  row: CircuitSpec,
  source: KeySource,
  options: ProgressOptions = {},
): Promise<ProveFunction> {
  const zkeyFile = await downloadKey(name, source, options);
  const header = await readKeyHeader(zkeyFile);
  const circuit = await compiledCircuit(name, row, options);
  assertKeyFits(name, header, circuit);
  const key = await loadKey({ wasmFile: circuit.wasmFile, zkeyFile });
  return async (input, onStep) => {
    const proof = await proveWithKey(key, input, onStep);
    // A key does not name its circuit. One for other constraints of the same counts shows only by a proof that fails.
    if (!(await verifyWithKey(header.verificationKey, proof))) throw wrongCircuit(name);
    return proof;
  };
}
