/** A request as it arrived. Nothing in it is decoded or tidied, since a signature covers the bytes. */
export interface SignedRequest {
  method: string;
  /** Such as `https://api.example`: from configuration, never the caller's word. Empty if no scheme signs it. */
  origin: string;
  /** The path and query, such as `/orders?page=2`. */
  target: string;
  /** Takes a lower-case name. The values of a repeated header are joined by `, `. A `Headers` fits. */
  headers: { get(name: string): string | null };
  /** Empty when there is none. */
  body: Uint8Array;
}

/**
 * A key under any scheme, as `0x` and 64 lower-case hex digits: an Ed25519 public key, an Ethereum address padded on
 * the left, or else the key's SHA-256 JWK thumbprint. The agent registry knows an agent by the same value.
 */
export type AgentKey = `0x${string}`;

/** What a signature that holds says. Whether it was seen before is not yet known. */
export interface Authenticated {
  ok: true;
  /** A name that only this key's holder can sign as. A policy file writes it as `<scheme>:<actor>`. */
  actor: string;
  key: AgentKey;
  /** Whether the key came from a source that the operator chose. If the request brought its own, anyone could have. */
  listed: boolean;
  /** The action that the agent declares, for `allowed_intents`. */
  intent?: string;
  /** The same for every copy and respelling of this request, and for no other request by this key. */
  nonce: string;
  /** After this time the scheme refuses the request anyway. */
  forgetAtMs: number;
  /** What else was signed, as JSON values. It is the agent's own word. */
  payload?: Record<string, unknown>;
}

export interface Refusal {
  ok: false;
  status: number;
  code: string;
  /** One sentence, which the caller is shown. */
  message: string;
  headers?: Record<string, string>;
}

/** A way of signing requests. It keeps no record of nonces: the pipeline does, once the signature holds. */
export interface Scheme {
  /** Lower-case letters, digits and hyphens. */
  name: string;
  /** Whether signatures cover the origin, which must then be configured. */
  signsOrigin: boolean;
  /** Whether the request has any header of this scheme. A request that two schemes claim is refused. */
  carries(headers: SignedRequest["headers"]): boolean;
  /** Bad input gives a refusal. It throws only when it cannot tell, as when its source of keys is down. */
  authenticate(request: SignedRequest, nowMs: number): Authenticated | Refusal | Promise<Authenticated | Refusal>;
  /** The answer to a nonce that was seen before, where the scheme's clients expect one of their own. */
  replayed?: Refusal;
}

export const refusal = (status: number, code: string, message: string): Refusal => ({
  ok: false,
  status,
  code,
  message,
});
