// The backend verifier at a gate's service. It is heavy, so providers load this file only when they need it.
import { CELO, ChainReader } from "../../backend/chain";
import { BackendError, ConfigMismatchError } from "../../backend/errors";
import type { SelfBackendVerifier } from "../../backend/verifier";
import type { VerificationResult } from "../../backend/types";
import { GateError } from "../errors";
import type { ProvenVisitor } from "../provider";
import { challengeOf } from "./callback";

/** Twice this is a request's limit, which stays under the gate's own for an offer. */
const NODE_TIMEOUT_MS = 5000;

export const readerOf = (rpcUrl: string): ChainReader => new ChainReader({ rpcUrl }, CELO, NODE_TIMEOUT_MS);

type Arguments = Parameters<SelfBackendVerifier["verify"]>;

/** Verifies a callback's body. A node's failure stays as it is, since it says nothing about the proof. */
export async function verifyBody(
  verifier: SelfBackendVerifier,
  body: unknown,
): Promise<{ visitor: ProvenVisitor; result: VerificationResult }> {
  const { attestationId, proof, publicSignals, userContextData } = Object(body) as Record<string, unknown>;
  try {
    // The verifier checks the type of each.
    const result = await verifier.verify(...([attestationId, proof, publicSignals, userContextData] as Arguments));
    // A user that is no UUID names no challenge.
    const challengeId = challengeOf(body) ?? result.userData.userIdentifier;
    return { visitor: { challengeId, uniqueId: result.discloseOutput.nullifier }, result };
  } catch (error) {
    if (error instanceof ConfigMismatchError) {
      throw new GateError("PROOF_REFUSED", error.issues.map(({ message }) => message).join(" "));
    }
    if (error instanceof BackendError && error.code === "MALFORMED_REQUEST") {
      throw new GateError("MALFORMED_REQUEST", error.message);
    }
    throw error;
  }
}
