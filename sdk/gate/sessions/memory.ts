import { assertKnownOptions, GateError, positiveOption } from "../errors";
import { DEFAULT_MAX_CHALLENGES, isChallengeKey, type SessionAdapter } from "./adapter";

interface Entry {
  value: string | undefined;
  expiresAtMs: number;
}

const SWEEP_EVERY_MS = 5000;

/** The gate's own way to read this store, which needs no promise. */
export const GET_AT = Symbol("get at");

/** A store in this process. It has no timer: what has expired goes when something is written. */
export class MemorySessionAdapter implements SessionAdapter {
  readonly #challenges = new Map<string, Entry>();
  readonly #sessions = new Map<string, Entry>();
  readonly #maxChallenges: number;
  readonly #maxSessions: number;
  #sweptAtMs = 0;

  /**
   * Past `maxChallenges` (50,000) the oldest open challenges go. Past `maxSessions` (100,000), which also counts proofs
   * that await their claim, new ones are refused.
   */
  constructor(options: { maxChallenges?: number; maxSessions?: number } = {}) {
    assertKnownOptions("MemorySessionAdapter", options, ["maxChallenges", "maxSessions"]);
    this.#maxChallenges = positiveOption("maxChallenges", options.maxChallenges ?? DEFAULT_MAX_CHALLENGES);
    this.#maxSessions = positiveOption("maxSessions", options.maxSessions ?? 100_000);
  }

  /** How many entries it holds. */
  get size(): number {
    return this.#challenges.size + this.#sessions.size;
  }

  has(key: string): Promise<boolean> {
    return Promise.resolve(this.#live(key) !== undefined);
  }

  get(key: string): Promise<string | undefined> {
    return Promise.resolve(this.#live(key)?.value);
  }

  [GET_AT](key: string, nowMs: number): string | undefined {
    return this.#live(key, nowMs)?.value;
  }

  set(key: string, value?: string, ttlSeconds = Infinity): Promise<void> {
    const now = Date.now();
    this.#sweep(now);
    if (isChallengeKey(key)) this.#makeRoomForChallenge();
    else if (this.#sessions.size >= this.#maxSessions && !this.#sessions.has(key)) {
      return Promise.reject(new GateError("STORE_FAILED", `The store is full, at ${this.#maxSessions} sessions.`));
    }
    this.#entriesFor(key).set(key, { value, expiresAtMs: now + 1000 * ttlSeconds });
    return Promise.resolve();
  }

  consume(key: string): Promise<string | undefined> {
    const entry = this.#live(key);
    this.#entriesFor(key).delete(key);
    return Promise.resolve(entry?.value);
  }

  #entriesFor(key: string): Map<string, Entry> {
    return isChallengeKey(key) ? this.#challenges : this.#sessions;
  }

  #live(key: string, nowMs = Date.now()): Entry | undefined {
    const entry = this.#entriesFor(key).get(key);
    return entry && entry.expiresAtMs > nowMs ? entry : undefined;
  }

  #sweep(now: number): void {
    if (Math.abs(now - this.#sweptAtMs) < SWEEP_EVERY_MS) return;
    this.#sweptAtMs = now;
    for (const entries of [this.#challenges, this.#sessions]) {
      for (const [key, { expiresAtMs }] of entries) if (expiresAtMs <= now) entries.delete(key);
    }
  }

  /** Drops a hundredth at once, since finding a map's first key means stepping over those deleted before it. */
  #makeRoomForChallenge(): void {
    if (this.#challenges.size < this.#maxChallenges) return;
    for (const oldest of this.#challenges.keys()) {
      this.#challenges.delete(oldest);
      if (this.#challenges.size <= 0.99 * this.#maxChallenges) break;
    }
  }
}
