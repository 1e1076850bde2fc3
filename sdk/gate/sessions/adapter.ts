/**
 * Where a gate keeps its challenges, proofs and sessions. No key or value lets its reader in. Each value holds its own
 * expiry, so an adapter may ignore `ttlSeconds`, and then only wastes space.
 */
export interface SessionAdapter {
  has(key: string): Promise<boolean>;
  get(key: string): Promise<string | undefined>;
  set(key: string, value?: string, ttlSeconds?: number): Promise<void>;
  /** Gives the value and deletes it in one step: of many calls at once, only one may get it. */
  consume(key: string): Promise<string | undefined>;
}

/** Anyone can make a challenge, so challenges are all that a store may drop to make room. */
export const isChallengeKey = (key: string): boolean => key.startsWith("challenge:");

export const DEFAULT_MAX_CHALLENGES = 50_000;
