import { assertKnownOptions } from "../../backend/errors";
import { refusal, type Authenticated, type Refusal, type Scheme, type SignedRequest } from "../pipeline/scheme";
import { lifetimeOption, skewOption, timeFault } from "../signatures/clock";
import { isSignedBy, type PublicKey } from "../signatures/public-key";
import { whenKnown } from "../signatures/remote";
import { actorKeys, type SupelockKeys } from "./keys";
import { ACTOR_HEADER, openToken, TOKEN_HEADER, type OpenedToken, type TokenPayload } from "./token";

export interface SupelockOptions extends SupelockKeys {
  /** From `iat` to `exp`. Default: 300. */
  maxLifetimeSeconds?: number;
  /** How far a signer's clock may run ahead. Default: 30. */
  clockSkewSeconds?: number;
}

const KNOWN: (keyof SupelockOptions)[] = [
  "keys",
  "keysFile",
  "registryUrl",
  "maxLifetimeSeconds",
  "clockSkewSeconds",
  "cacheMs",
  "timeoutMs",
];

const HALF = refusal(400, "MALFORMED_TOKEN", `The headers ${ACTOR_HEADER} and ${TOKEN_HEADER} must come together.`);
const OTHER_ACTOR = refusal(401, "ACTOR_MISMATCH", `The token's actor_id is not the header ${ACTOR_HEADER}.`);
const OTHER_REQUEST = refusal(401, "REQUEST_MISMATCH", "The token is for another method or path.");
const UNKNOWN_ACTOR = refusal(401, "UNKNOWN_ACTOR", "This server has no key for that actor.");
const INVALID = refusal(401, "SIGNATURE_INVALID", "The token is not signed by that actor's key.");

/** The original signs a path as its user wrote it, and its HTTP client then encodes what cannot be sent. */
const asSent = (path: string): string =>
  path.replace(/[^!-~]+/g, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&")) || "/";

const isFor = ({ method, path }: TokenPayload, request: SignedRequest): boolean =>
  method === request.method && asSent(path) === request.target.split("?", 1)[0];

function judge({ signature, signed, payload }: OpenedToken, key: PublicKey | undefined): Authenticated | Refusal {
  if (!key) return UNKNOWN_ACTOR;
  if (!isSignedBy(key, signed, signature)) return INVALID;
  const { actor_id: actor, nonce, exp } = payload;
  const intent = typeof payload.intent.action === "string" ? payload.intent.action : undefined;
  return { ok: true, actor, key: key.agentKey, listed: true, intent, nonce, forgetAtMs: exp * 1000, payload };
}

/** Checks Supelock's intent tokens. A token covers neither the host, nor the query, nor the body. */
export function supelock(options: SupelockOptions = {}): Scheme {
  assertKnownOptions("supelock", options, KNOWN);
  const maxLifetime = lifetimeOption(options.maxLifetimeSeconds ?? 300);
  const skew = skewOption(options.clockSkewSeconds);
  const keyOf = actorKeys(options);
  return {
    name: "supelock",
    signsOrigin: false,
    carries: (headers) => headers.get(TOKEN_HEADER) !== null || headers.get(ACTOR_HEADER) !== null,
    authenticate(request, nowMs) {
      const [actor, header] = [request.headers.get(ACTOR_HEADER), request.headers.get(TOKEN_HEADER)];
      if (actor === null || header === null) return HALF;
      const token = openToken(header);
      if (typeof token === "string") return refusal(400, "MALFORMED_TOKEN", `The token ${token}.`);
      // All that costs nothing comes before the key is looked up.
      const { payload } = token;
      if (payload.actor_id !== actor) return OTHER_ACTOR;
      if (!isFor(payload, request)) return OTHER_REQUEST;
      const untimely = timeFault({ created: payload.iat, expires: payload.exp }, nowMs, { skew, maxLifetime });
      if (untimely) return refusal(401, "SIGNATURE_TIME_INVALID", untimely);
      return whenKnown(keyOf(actor, nowMs), (key) => judge(token, key));
    },
  };
}
