import type { Hex } from "viem";
import { assertKnownOptions, positiveOption } from "../../backend/errors";
import { refusal, type Authenticated, type Refusal, type Scheme, type SignedRequest } from "../pipeline/scheme";
import { ecdsaSignerOf, ed25519SignerOf, type KnownSigner } from "./keys";
import { digestOf, HEADERS, isSignable } from "./wire";

const NAMES = Object.values(HEADERS);

const malformed = (header: string, form: string): Refusal =>
  refusal(401, "SIGNATURE_MALFORMED", `The header ${header} must be ${form}.`);
const MISSING = refusal(401, "SIGNATURE_MISSING", `The request needs ${HEADERS.signature} and ${HEADERS.timestamp}.`);
const UNSIGNABLE = refusal(400, "MALFORMED_TARGET", "The method must be a word, and the target a path and query.");
const INVALID = refusal(401, "SIGNATURE_INVALID", "The signature is not the agent's for this request.");

function bytesIn(text: string | null, length: number): Buffer | undefined {
  const digits = text?.replace(/^0x/i, "") ?? "";
  return digits.length === 2 * length && /^[\da-f]+$/i.test(digits) ? Buffer.from(digits, "hex") : undefined;
}

/** Self's clients send milliseconds, and its reference says seconds. The length tells them apart. */
function timeOf(timestamp: string): number | undefined {
  if (!/^[1-9]\d{9}(\d{3})?$/.test(timestamp)) return undefined;
  return Number(timestamp.padEnd(13, "0"));
}

/** Checks a signature of a digest. */
type SignerOf = (digest: Hex) => KnownSigner | undefined;

function readSignature(headers: SignedRequest["headers"], text: string): SignerOf | Refusal {
  const keyType = headers.get(HEADERS.keytype)?.toLowerCase() ?? "ecdsa";
  if (keyType === "ecdsa") {
    const signature = bytesIn(text, 65);
    return signature ? (digest) => ecdsaSignerOf(digest, signature) : malformed(HEADERS.signature, "65 bytes of hex");
  }
  if (keyType !== "ed25519") return malformed(HEADERS.keytype, "ed25519, or left out for ECDSA");
  const [signature, keyBytes] = [bytesIn(text, 64), bytesIn(headers.get(HEADERS.key), 32)];
  if (!signature) return malformed(HEADERS.signature, "64 bytes of hex");
  if (!keyBytes) return malformed(HEADERS.key, "32 bytes of hex");
  return (digest) => ed25519SignerOf(digest, signature, keyBytes);
}

function authenticate(request: SignedRequest, nowMs: number, windowMs: number): Authenticated | Refusal {
  const { method, target, headers, body } = request;
  const [signature, timestamp] = [headers.get(HEADERS.signature), headers.get(HEADERS.timestamp)];
  if (signature === null || timestamp === null) return MISSING;
  if (!isSignable(request)) return UNSIGNABLE;
  const signedAtMs = timeOf(timestamp);
  if (signedAtMs === undefined) return malformed(HEADERS.timestamp, "Unix time in milliseconds or seconds");
  if (!(Math.abs(nowMs - signedAtMs) <= windowMs)) {
    return refusal(
      401,
      "SIGNATURE_EXPIRED",
      `The timestamp is more than ${windowMs / 1000} s from the server's clock.`,
    );
  }
  const signerOf = readSignature(headers, signature);
  if ("ok" in signerOf) return signerOf;

  const digest = digestOf({ timestamp, method, target, body });
  const signer = signerOf(digest);
  if (!signer) return INVALID;
  const { actor, agentKey: key, address } = signer;
  // The address proves nothing. But without it an altered request would pass as some stranger's, and cost a lookup.
  const claimed = headers.get(HEADERS.address)?.toLowerCase();
  if (claimed !== undefined && claimed !== actor && claimed !== address) return INVALID;
  // A signature has many spellings, and a request one digest.
  return { ok: true, actor, key, listed: false, nonce: digest, forgetAtMs: signedAtMs + windowMs };
}

/**
 * Self Agent ID's signatures, by ECDSA or Ed25519 keys. They cover no host: whoever receives one can present it elsewhere.
 * `windowMs` is how far a timestamp may be from the clock, either way: 5 minutes by default.
 */
export function selfAgentId(options: { windowMs?: number } = {}): Scheme {
  assertKnownOptions("selfAgentId", options, ["windowMs"]);
  const windowMs = positiveOption("windowMs", options.windowMs ?? 300_000);
  return {
    name: "self",
    signsOrigin: false,
    carries: (headers) => NAMES.some((name) => headers.get(name) !== null),
    authenticate: (request, nowMs) => authenticate(request, nowMs, windowMs),
  };
}
