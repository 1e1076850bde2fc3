// What passroot() and self() share: the same body, with the challenge's id as the user that the proof is bound to.
import { isPlainObject } from "../../encoding/policy-shape";

/** The UUID that is the user in a body's context: 32 bytes of chain id, then 16 zero bytes and its own 16. */
export function challengeOf(body: unknown): string | undefined {
  if (!isPlainObject(body) || typeof body.userContextData !== "string") return undefined;
  const groups = /^(?:0x)?[\da-f]{64}0{32}([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})/i;
  return groups.exec(body.userContextData)?.slice(1).join("-").toLowerCase();
}

const RETRY_MS = 2000;

/** Runs `connect` when first needed. A failure stands for a moment, so that a flood of visitors is not passed on. */
export function whenNeeded<Connection>(connect: () => Promise<Connection>): () => Promise<Connection> {
  let attempt: Promise<Connection> | undefined;
  let retryAt = Infinity;
  return () => {
    if (attempt === undefined || performance.now() >= retryAt) {
      retryAt = Infinity;
      attempt = connect();
      attempt.catch(() => (retryAt = performance.now() + RETRY_MS));
    }
    return attempt;
  };
}
