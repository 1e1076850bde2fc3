import { RateLimiterMemory } from "rate-limiter-flexible";
import { wholeOption } from "../holder/pool/errors";

export interface Limits {
  connections: number;
  connectionsPerAddress: number;
  /** For all clients together. Each takes a token, of which Google gives a project only a few a second. */
  handshakesPerSecond: number;
  /** This and the next two are for one address. */
  handshakesPerMinute: number;
  /** Jobs and relays, those that are sent again included. */
  callsPerMinute: number;
  messagesPerMinute: number;
  /** That await an answer on one channel. */
  openCalls: number;
  /** From a socket's opening to the end of its handshake. */
  handshakeMs: number;
  /** How long a channel may have no open call. Heartbeats do not count as use. */
  idleMs: number;
  /** A socket that has not answered one ping by the next is ended. */
  heartbeatMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  connections: 512,
  connectionsPerAddress: 16,
  handshakesPerSecond: 4,
  handshakesPerMinute: 30,
  callsPerMinute: 20,
  messagesPerMinute: 240,
  openCalls: 2,
  handshakeMs: 15_000,
  idleMs: 300_000,
  heartbeatMs: 30_000,
};

export function limitsOf(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[])
    limits[name] = wholeOption(name, given[name] ?? limits[name]);
  return limits;
}

/** Counts one use, and tells whether it is within the rate. */
export type Rate = (key: string) => Promise<boolean>;

export function rateOf(points: number, seconds: number): Rate {
  const limiter = new RateLimiterMemory({ points, duration: seconds });
  return (key) =>
    limiter.consume(key).then(
      () => true,
      () => false,
    );
}
