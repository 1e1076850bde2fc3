import { LRUCache } from "lru-cache";
import { BackendError, positiveOption, refuseOption } from "../../backend/errors";

export interface CacheOptions {
  /** How long an answer is used, from the moment that its read began. Default: a minute. */
  cacheMs?: number;
  /** How many agents are remembered, and apart from them as many unknown ones. Default: 50,000. */
  maxKeys?: number;
  now?: () => number;
}

export const CACHE_OPTIONS: (keyof CacheOptions)[] = ["cacheMs", "maxKeys", "now"];

/** An answer that shuts an agent out is used for no longer than this, so that a registration or renewal counts soon. */
export const REFUSAL_CACHE_MS = 10_000;

/** Anyone can name new keys. Those that were found before are read however many others wait. */
export const MAX_UNKNOWN_READS = 256;

export function clockOf({ now = (): number => Date.now() }: Pick<CacheOptions, "now">): () => number {
  return typeof now === "function" ? now : refuseOption("The option now must be a function.");
}

interface Answer<Value> {
  value: Value | undefined;
  startedAtMs: number;
}

/**
 * Remembers what `read` gives, and has one read of a key under way at a time. A failure is never remembered, and an old
 * answer never stands in for it.
 */
export function cached<Key extends string | bigint, Value>(
  read: (key: Key) => Promise<Value | undefined>,
  options: CacheOptions,
  isGood: (value: Value, nowMs: number) => boolean = () => true,
): (key: Key) => Promise<Value | undefined> {
  const cacheMs = positiveOption("cacheMs", options.cacheMs ?? 60_000);
  // `max` would allocate all of its places at once.
  const bound = { maxSize: positiveOption("maxKeys", options.maxKeys ?? 50_000), sizeCalculation: (): number => 1 };
  const now = clockOf(options);
  const found = new LRUCache<Key, Answer<Value>>(bound);
  const missing = new LRUCache<Key, Answer<Value>>(bound);
  const underWay = new Map<Key, Promise<Answer<Value>>>();

  function isCurrent({ value, startedAtMs }: Answer<Value>, nowMs: number): boolean {
    const lifeMs = value !== undefined && isGood(value, nowMs) ? cacheMs : Math.min(cacheMs, REFUSAL_CACHE_MS);
    // A clock that was set back must not lengthen an answer's life.
    return nowMs >= startedAtMs && nowMs - startedAtMs < lifeMs;
  }

  async function fetchAnswer(key: Key): Promise<Answer<Value>> {
    const startedAtMs = now();
    const answer = { startedAtMs, value: await read(key) };
    const [into, outOf] = answer.value === undefined ? [missing, found] : [found, missing];
    outOf.delete(key);
    into.set(key, answer);
    return answer;
  }

  function start(key: Key): Promise<Answer<Value>> {
    if (underWay.size >= MAX_UNKNOWN_READS && !found.has(key)) {
      throw new BackendError("RPC_FAILED", `${MAX_UNKNOWN_READS} reads of the agent registry are under way already.`);
    }
    const reading = fetchAnswer(key).finally(() => underWay.delete(key));
    underWay.set(key, reading);
    return reading;
  }

  return async (key) => {
    const askedAtMs = now();
    const kept = found.get(key) ?? missing.get(key);
    if (kept && isCurrent(kept, askedAtMs)) return kept.value;
    const earlier = underWay.get(key);
    if (earlier) {
      // A slow read may have begun too long ago for this caller. Any later one began after the question.
      const answer = await earlier;
      if (isCurrent(answer, askedAtMs)) return answer.value;
    }
    return (await (underWay.get(key) ?? start(key))).value;
  };
}
