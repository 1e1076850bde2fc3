import type { PolicyFileError } from "../policy/errors";
import type { LimitStore, NonceStore } from "../stores/types";
import type { Human, HumanSource } from "./human";
import type { AgentKey, Refusal, Scheme, SignedRequest } from "./scheme";

/** Whose signature held. That alone is no reason for trust: anyone can make a key. */
export interface Signer {
  scheme: string;
  /** As a policy file names it. */
  actor: string;
  key: AgentKey;
  /** The agent's own word, as is `payload`. */
  intent?: string;
  payload?: Record<string, unknown>;
}

interface Caller {
  policy: string;
  /** The client's IP address, or empty if the server did not tell. */
  address: string;
}

/** What a handler may rely on. */
export type AgentFacts =
  | (Caller & { trust: "high"; actor: string; signer: Signer; human?: Human })
  | (Caller & { trust: "low"; actor?: undefined; signer?: Signer; human?: undefined });

export interface RateLimitEvent {
  policy: string;
  actor?: string;
  address: string;
  limit: number;
  resetAtMs: number;
  /** Whether this is the first refusal in its window. */
  first: boolean;
}

export interface PipelineOptions {
  /** A file's path, or its text. Default: `SUPELOCK_POLICY_PATH`, or else `supelock.yaml`. */
  policy?: string | { text: string };
  /** The signatures that are checked. The headers of any other scheme count for nothing. */
  schemes: readonly Scheme[];
  /** Where callers reach this service, such as `https://api.example`. Of several, `Host` picks one. */
  origin?: string | readonly string[];
  humans?: HumanSource;
  /** Asked under a policy with `approval_required`: has an owner approved this agent? */
  approve?: (signer: Signer, caller: { address: string }) => boolean | Promise<boolean>;
  /** Both are in memory by default. */
  nonces?: NonceStore;
  limits?: LimitStore;
  /** The addresses and CIDR ranges whose `X-Forwarded-For` is believed. Default: none. */
  trustedProxies?: readonly string[];
  /** Default: 1 MiB. */
  maxBodyBytes?: number;
  /** For all that one request asks of key sources, the registry and the stores. Default: 10 seconds. */
  timeoutMs?: number;
  /** Reloads the file when it changes. */
  watch?: boolean;
  // No hook is waited for, and none can change an answer.
  onReload?: (error?: PolicyFileError) => unknown;
  onRateLimited?: (event: RateLimitEvent) => unknown;
  /** Hears why a request got 503, which the caller is not told. */
  onError?: (error: unknown) => unknown;
  now?: () => number;
}

export interface IncomingRequest extends Pick<SignedRequest, "method" | "target" | "headers"> {
  /** The address at the other end of the socket. Requests without one share a single anonymous limit. */
  peer?: string;
  /** Called at most once. */
  readBody(maxBytes: number): Promise<Uint8Array | Refusal>;
}

/** `headers` belong on the response either way. */
export type Decision = { headers: Record<string, string> } & (
  { ok: true; facts: AgentFacts; body: Uint8Array; origin: string } | Refusal
);

export interface Pipeline {
  /** Authenticates a request and holds it to its policy. It never throws. */
  decide(request: IncomingRequest): Promise<Decision>;
  /** Reads the file again, or takes new text. Counters carry on. A bad policy throws, and the old one stays. */
  reload(policy?: { text: string }): void;
  /** In Prometheus's text format. */
  metrics(): Promise<string>;
  /** Stops watching the file. */
  close(): void;
}
