import { createHash } from "node:crypto";
import { assertKnownOptions, refuseOption } from "../../../backend/errors";
import { refusal, type Authenticated, type Refusal, type Scheme, type SignedRequest } from "../../pipeline/scheme";
import { carriesSigilum } from "../../sigilum/profile";
import { lifetimeOption, skewOption, timeFault } from "../clock";
import { digestMatches } from "../digest";
import { SignatureError } from "../errors";
import { isSignedBy } from "../public-key";
import { whenKnown } from "../remote";
import { claimOf, type Claim, type Coverage } from "./claim";
import { keyFinder, type FoundKey, type KeySources } from "./sources";

export interface WebBotAuthOptions extends KeySources {
  /** Default: `request`. With `authority`, whoever sees a signature first can use it for any request to the host. */
  coverage?: Coverage;
  /** From `created` to `expires`. Default: 24 hours. */
  maxLifetimeSeconds?: number;
  /** How far a signer's clock may run ahead. Default: 30. */
  clockSkewSeconds?: number;
}

const KNOWN: (keyof WebBotAuthOptions)[] = [
  "keys",
  "keysFile",
  "directories",
  "directoriesFile",
  "coverage",
  "maxLifetimeSeconds",
  "clockSkewSeconds",
  "cacheMs",
  "timeoutMs",
];

const UNKNOWN_KEY = refusal(403, "UNKNOWN_KEY", "No key that this server accepts has that keyid as its thumbprint.");
const INVALID = refusal(403, "SIGNATURE_INVALID", "The signature does not hold for this request.");
const WRONG_DIGEST = refusal(403, "CONTENT_DIGEST_MISMATCH", "The content-digest is not that of the body.");

function readClaim(request: SignedRequest, coverage: Coverage): Claim | Refusal {
  try {
    return claimOf(request, coverage);
  } catch (error) {
    if (error instanceof SignatureError) return refusal(400, error.code, error.message);
    throw error;
  }
}

function judge({ headers, body }: SignedRequest, claim: Claim, found: FoundKey | undefined): Authenticated | Refusal {
  if (!found) return UNKNOWN_KEY;
  const { key, directory } = found;
  if ((claim.algorithm ?? key.algorithm) !== key.algorithm || !isSignedBy(key, claim.base, claim.signature)) {
    return INVALID;
  }
  if (claim.coversDigest && !digestMatches(headers.get("content-digest"), body)) return WRONG_DIGEST;
  return {
    ok: true,
    actor: key.thumbprint,
    key: key.agentKey,
    listed: true,
    // Without a nonce, what was signed stands in. The signature cannot: RSA-PSS has many for one message.
    nonce: claim.nonce ? `nonce:${claim.nonce}` : `base:${createHash("sha256").update(claim.base).digest("base64")}`,
    forgetAtMs: claim.expires * 1000,
    ...(directory !== undefined && { payload: { directory } }),
  };
}

/** Checks RFC 9421 signatures with the tag `web-bot-auth`, by keys that the operator lists or whose directories they do. */
export function webBotAuth(options: WebBotAuthOptions): Scheme {
  assertKnownOptions("webBotAuth", options, KNOWN);
  const { coverage = "request" } = options;
  if (!["request", "authority"].includes(coverage)) refuseOption('The option coverage is "request" or "authority".');
  const maxLifetime = lifetimeOption(options.maxLifetimeSeconds ?? 86_400);
  const skew = skewOption(options.clockSkewSeconds);
  const findKey = keyFinder(options);
  return {
    name: "web-bot-auth",
    signsOrigin: true,
    carries: (headers) => headers.get("signature-input") !== null && !carriesSigilum(headers),
    replayed: refusal(429, "REPLAY_DETECTED", "This signature was used before."),
    authenticate(request, nowMs) {
      const claim = readClaim(request, coverage);
      if (!claim.ok) return claim;
      const untimely = timeFault(claim, nowMs, { skew, maxLifetime });
      if (untimely) return refusal(403, "SIGNATURE_TIME_INVALID", untimely);
      return whenKnown(findKey(claim.keyId, claim.agent, nowMs), (found) => judge(request, claim, found));
    },
  };
}
