import type { SignedRequest } from "../agents/pipeline/scheme";
import { checkSigilum } from "../agents/sigilum/check";
import type { ServiceContext } from "./context";
import { ApiError } from "./errors";
import { DatabaseNonceStore } from "./nonces";

/** The API's names for the SDK's codes. Any other is `SIGNATURE_INVALID`. */
const API_CODES: Partial<Record<string, string>> = {
  SIG_MISSING_SIGNATURE_HEADERS: "SIGNATURE_MISSING",
  SIG_TIMESTAMP_OUT_OF_RANGE: "SIGNATURE_EXPIRED",
  SIG_SIGNED_COMPONENTS_INVALID: "SIGNATURE_COMPONENTS_INVALID",
  SIG_CONTENT_DIGEST_MISMATCH: "SIGNATURE_DIGEST_MISMATCH",
};

/** `Host` may only choose between two spellings of the same port on this machine. */
const signedOrigin = (configured: string, asked: string): string =>
  asked === configured.replace(/^http:\/\/localhost:/, "http://127.0.0.1:") ? asked : configured;

export function signedRequestOf({ req, var: { parts, body } }: ServiceContext): SignedRequest {
  const { method, headers, url } = req.raw;
  const target = url.slice(url.indexOf("/", url.indexOf("//") + 2));
  return { method, origin: signedOrigin(parts.origin, new URL(url).origin), target, headers, body };
}

/** Sets `signer` or throws 401. It gives the step that spends the nonce, for when the other credentials hold too. */
export function checkSignature(c: ServiceContext): () => Promise<void> {
  const { parts } = c.var;
  const nowMs = parts.now().getTime();
  const checked = checkSigilum(signedRequestOf(c), nowMs);
  if (!checked.valid) throw new ApiError(401, API_CODES[checked.code] ?? "SIGNATURE_INVALID", checked.reason);

  const { namespace, publicKey, nonce, forgetAtMs } = checked;
  c.set("signer", { namespace, publicKey });
  return async () => {
    if ((await new DatabaseNonceStore(parts.db).spend({ key: publicKey, nonce, forgetAtMs }, nowMs)) !== "fresh") {
      throw new ApiError(409, "SIGNATURE_NONCE_REPLAY", "The signature's nonce has been used before.");
    }
  };
}

/** It catches a client's mix-up and keeps nobody out, since anyone can make a certificate for any namespace. */
export function assertSignedFor(c: ServiceContext, namespace: string): void {
  if (c.var.signer.namespace === namespace) return;
  throw new ApiError(403, "SIGNATURE_NAMESPACE_MISMATCH", "The certificate is for another namespace.");
}
