import { LRUCache } from "lru-cache";
import type { SignedRequest } from "../pipeline/scheme";
import { signatureBase } from "../signatures/base";
import { DEFAULT_SKEW_SECONDS, timeFault } from "../signatures/clock";
import { digestMatches } from "../signatures/digest";
import { decodeExactly, jsonObjectOf } from "../signatures/encodings";
import { SignatureError } from "../signatures/errors";
import { isSignedBy, type Ed25519Key } from "../signatures/public-key";
import { requestComponents } from "../signatures/sign";
import { checkCertificate, type CheckedCertificate } from "./certificate";
import { identityHeaders, innerListOf, LABEL, parseInput, type SigilumInput } from "./profile";

export type SigilumCode =
  | "SIG_MISSING_SIGNATURE_HEADERS"
  | "SIG_SIGNATURE_INPUT_INVALID"
  | "SIG_SIGNED_COMPONENTS_INVALID"
  | "SIG_TIMESTAMP_OUT_OF_RANGE"
  | "SIG_CERT_INVALID"
  | "SIG_CERT_EXPIRED"
  | "SIG_NAMESPACE_MISMATCH"
  | "SIG_SUBJECT_MISSING"
  | "SIG_KEY_MISMATCH"
  | "SIG_KEY_ID_MISMATCH"
  | "SIG_CONTENT_DIGEST_MISMATCH"
  | "SIG_VERIFICATION_FAILED"
  | "SIG_EXPECTED_NAMESPACE_MISMATCH"
  | "SIG_EXPECTED_SUBJECT_MISMATCH"
  | "SIG_REPLAY_DETECTED";

export interface SigilumFailure {
  valid: false;
  code: SigilumCode;
  reason: string;
}

/** The key is proven. The namespace, the subject and the agent's id are only its holder's word. */
export interface SigilumSigner {
  valid: true;
  namespace: string;
  subject: string;
  keyId: string;
  publicKey: string;
  agentId?: string;
}

export interface SigilumSuccess extends SigilumSigner {
  key: Ed25519Key;
  nonce: string;
  forgetAtMs: number;
}

export interface SigilumOptions {
  /** Default: 300. */
  maxAgeSeconds?: number;
  /** How far a signer's clock may run ahead. Default: 30. */
  clockSkewSeconds?: number;
}

export const DEFAULT_MAX_AGE_SECONDS = 300;
const MAX_CERTIFICATE_LENGTH = 4096;
const SIGNATURE = new RegExp(`^${LABEL}=:([A-Za-z\\d+/]{86}==):$`);

export const failure = (code: SigilumCode, reason: string): SigilumFailure => ({ valid: false, code, reason });

export const REPLAYED = failure("SIG_REPLAY_DETECTED", "This key has used this nonce before.");

/** By header. It spares every request but an agent's first a second signature check. */
const certificates = new LRUCache<string, CheckedCertificate>({
  max: 10_000,
  maxSize: 8 * 2 ** 20,
  sizeCalculation: (_, header) => header.length,
});

function certificateIn(header: string): CheckedCertificate | string {
  const known = certificates.get(header);
  if (known) return known;
  if (header.length > MAX_CERTIFICATE_LENGTH) return `is longer than ${MAX_CERTIFICATE_LENGTH} characters`;
  const bytes = decodeExactly(header, "base64url");
  const checked = bytes?.length ? checkCertificate(jsonObjectOf(bytes.toString())) : "is missing, or not in base64url";
  if (typeof checked !== "string") certificates.set(header, checked);
  return checked;
}

function coverageFault({ headers, body }: SignedRequest, { components }: SigilumInput): SigilumFailure | undefined {
  // A signed body that was taken away is a wrong digest, not a wrong list.
  const hasDigest = body.length > 0 || components.includes("content-digest");
  const wanted = [...requestComponents(hasDigest), ...identityHeaders(headers.get("sigilum-agent-id") !== null)];
  if (components.join() !== wanted.join()) {
    return failure("SIG_SIGNED_COMPONENTS_INVALID", `The signature must cover ${wanted.join(", ")}, in that order.`);
  }
  if (!hasDigest || digestMatches(headers.get("content-digest"), body)) return undefined;
  return failure("SIG_CONTENT_DIGEST_MISMATCH", "The content-digest is not that of the body.");
}

function signatureFault(
  request: SignedRequest,
  input: SigilumInput,
  key: Ed25519Key,
  signature: Buffer,
): SigilumFailure | undefined {
  try {
    if (isSignedBy(key, signatureBase(request, innerListOf(input), "sigilum"), signature)) return undefined;
    return failure("SIG_VERIFICATION_FAILED", "The signature does not hold for this request.");
  } catch (error) {
    if (error instanceof SignatureError) return failure("SIG_VERIFICATION_FAILED", error.message);
    throw error;
  }
}

/** Checks everything but replay: the caller records `nonce` under the key until `forgetAtMs`. */
export function checkSigilum(
  request: SignedRequest,
  nowMs: number,
  { maxAgeSeconds = DEFAULT_MAX_AGE_SECONDS, clockSkewSeconds = DEFAULT_SKEW_SECONDS }: SigilumOptions = {},
): SigilumSuccess | SigilumFailure {
  const { headers } = request;
  const [inputHeader, signatureHeader] = [headers.get("signature-input"), headers.get("signature")];
  if (!inputHeader || !signatureHeader) {
    return failure("SIG_MISSING_SIGNATURE_HEADERS", "The request lacks the header signature or signature-input.");
  }
  const input = parseInput(inputHeader);
  if (!input) return failure("SIG_SIGNATURE_INPUT_INVALID", "The header signature-input is not in Sigilum's form.");
  const signature = decodeExactly(SIGNATURE.exec(signatureHeader)?.[1], "base64");
  if (!signature) return failure("SIG_VERIFICATION_FAILED", "The header signature is not in Sigilum's form.");
  const expires = input.created + maxAgeSeconds;
  const untimely = timeFault({ created: input.created, expires }, nowMs, { skew: clockSkewSeconds });
  if (untimely) return failure("SIG_TIMESTAMP_OUT_OF_RANGE", untimely);

  const checked = certificateIn(headers.get("sigilum-agent-cert") ?? "");
  if (typeof checked === "string") return failure("SIG_CERT_INVALID", `The certificate ${checked}.`);
  if (nowMs >= checked.expiresAtMs) return failure("SIG_CERT_EXPIRED", "The certificate has expired.");
  const { key } = checked;
  const { namespace, keyId, publicKey } = checked.certificate;
  if (headers.get("sigilum-namespace") !== namespace) {
    return failure("SIG_NAMESPACE_MISMATCH", "The header sigilum-namespace is not the certificate's namespace.");
  }
  if (headers.get("sigilum-agent-key") !== publicKey) {
    return failure("SIG_KEY_MISMATCH", "The header sigilum-agent-key is not the certificate's key.");
  }
  if (input.keyId !== keyId) return failure("SIG_KEY_ID_MISMATCH", "The keyid is not the certificate's.");
  const subject = headers.get("sigilum-subject");
  if (!subject) return failure("SIG_SUBJECT_MISSING", "The request lacks the header sigilum-subject.");

  const fault = coverageFault(request, input) ?? signatureFault(request, input, key, signature);
  if (fault) return fault;
  const agentId = headers.get("sigilum-agent-id") ?? undefined;
  const forgetAtMs = expires * 1000;
  return { valid: true, namespace, subject, keyId, publicKey, agentId, key, nonce: input.nonce, forgetAtMs };
}
