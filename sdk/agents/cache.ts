import { LRUCache } from "lru-cache";
import { BackendError, positiveOption, refuseOption } from "../backend/errors";

export interface CacheOptions {
  /** How long an answer is used, from the moment that its read began. Default: a minute. */
  cacheMs?: number;
  /** How many agents are remembered, and apart from them as many unknown ones. Default: 50,000. */
  maxKeys?: number;
  now?: () => number;
}

export const CACHE_OPTIONS: (keyof CacheOptions)[] = ["cacheMs", "maxKeys", "now"];

export const DEFAULT_CACHE_MS = 60_000;

/** An answer that shuts an agent out is used for no longer than this, so that a registration or renewal counts soon. */
const REFUSAL_CACHE_MS = 10_000;

/** Anyone can name new keys. Those that were found before are read however many others wait. */
export const MAX_UNKNOWN_READS = 256;

export function clockOf({ now = (): number => Date.now() }: Pick<CacheOptions, "now">): () => number {
  return typeof now === "function" ? now : refuseOption("The option now must be a function.");
}

interface Answer<Value> {
  value: Value | undefined;
  startedAtMs: number;
}

export interface Cached<Key, Value> {
  (key: Key): Promise<Value | undefined>;
  /** Takes an answer that was read elsewhere, unless a later one is known. */
  keep(key: Key, value: Value, startedAtMs: number): void;
  /** The next question is answered by a read that begins after this. */
  forget(key: Key): void;
}

/**
 * Remembers what `read` gives, and has one read of a key under way at a time. A failure is never remembered, and an old
 * answer never stands in for it.
 */
export function cached<Key extends string | bigint, Value>(
  read: (key: Key) => Promise<Value | undefined>,
  options: CacheOptions,
  isGood: (value: Value, nowMs: number) => boolean = () => true,
): Cached<Key, Value> {
  const cacheMs = positiveOption("cacheMs", options.cacheMs ?? DEFAULT_CACHE_MS);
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

  const keptFor = (key: Key): Answer<Value> | undefined => found.get(key) ?? missing.get(key);

  function store(key: Key, answer: Answer<Value>): void {
    const [into, outOf] = answer.value === undefined ? [missing, found] : [found, missing];
    outOf.delete(key);
    into.set(key, answer);
  }

  function start(key: Key): Promise<Answer<Value>> {
    if (underWay.size >= MAX_UNKNOWN_READS && !found.has(key)) {
      throw new BackendError("RPC_FAILED", `${MAX_UNKNOWN_READS} reads about unknown agents are under way already.`);
    }
    const startedAtMs = now();
    /** False if the key was forgotten meanwhile. */
    const finish = (): boolean => underWay.get(key) === reading && underWay.delete(key);
    const reading: Promise<Answer<Value>> = read(key).then(
      (value) => {
        if (finish()) store(key, { value, startedAtMs });
        return { value, startedAtMs };
      },
      (error: unknown) => {
        finish();
        throw error;
      },
    );
    underWay.set(key, reading);
    return reading;
  }

  async function get(key: Key): Promise<Value | undefined> {
    const askedAtMs = now();
    const kept = keptFor(key);
    if (kept && isCurrent(kept, askedAtMs)) return kept.value;
    const earlier = underWay.get(key);
    if (earlier) {
      // A slow read may have begun too long ago for this caller. Any later one began after the question.
      const answer = await earlier;
      if (isCurrent(answer, askedAtMs)) return answer.value;
    }
    return (await (underWay.get(key) ?? start(key))).value;
  }

  return Object.assign(get, {
    keep(key: Key, value: Value, startedAtMs: number): void {
      if ((keptFor(key)?.startedAtMs ?? -Infinity) < startedAtMs) store(key, { value, startedAtMs });
    },
    forget(key: Key): void {
      for (const place of [found, missing, underWay]) place.delete(key);
    },
  });
}
