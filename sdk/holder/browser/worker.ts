// Makes one proof, off the page's thread. This is the only part of a wallet that holds snarkjs.
import { groth16, zKey } from "snarkjs";
import type { Proof } from "../../encoding/proof";
import { ProverError, wrongCircuit } from "../../prover/errors";
import { proveWithKey, toSnarkjsProof } from "../../prover/keys/snark";
import { download } from "../../sanctions/http";
import { provingKey } from "./keys";
import { calculatorFile, type ProofOrder, type WorkerReport } from "./protocol";

const report = (message: WorkerReport): void => self.postMessage(message);
const say = (message: string): void => report({ type: "progress", message });

async function loadCalculator(circuit: string): Promise<WebAssembly.Module> {
  const file = await download(new URL(calculatorFile(circuit), self.location.href), {});
  if (!("fault" in file)) return WebAssembly.compile(file as Uint8Array<ArrayBuffer>);
  throw new ProverError("PROVER_FAILED", `Cannot load the wallet's ${calculatorFile(circuit)}: ${file.fault}.`);
}

async function prove({ input, ...order }: ProofOrder): Promise<Proof> {
  const [calculator, zkey] = await Promise.all([loadCalculator(order.circuit), provingKey(order, say)]);
  say("Making the proof");
  const proof = await proveWithKey({ calculator, zkey }, input).catch((error: unknown) => {
    throw String(error).includes("Invalid witness length") ? wrongCircuit(order.circuit) : error;
  });
  // A key does not name its circuit. One for other constraints of the same counts shows only by a proof that fails.
  const verificationKey: unknown = await zKey.exportVerificationKey(zkey);
  if (await groth16.verify(verificationKey, proof.pubSignals.map(String), toSnarkjsProof(proof))) return proof;
  throw wrongCircuit(order.circuit);
}

self.onmessage = ({ data }: MessageEvent<ProofOrder>) => {
  prove(data).then(
    (proof) => report({ type: "proof", proof }),
    (error: unknown) => {
      // Another's message could quote the input.
      const { code, message } =
        error instanceof ProverError
          ? error
          : new ProverError("PROVER_FAILED", "The browser could not finish the proof: it may be short of memory.");
      report({ type: "failure", code, message });
    },
  );
};
