import { assertKnownOptions, BackendError, positiveOption } from "../../backend/errors";
import { senderOf, type RedisClient, type Send } from "../../backend/stores/redis";
import { nonceId } from "./memory";
import type { Count, Counter, LimitStore, Nonce, NonceStore } from "./types";

const DEFAULT_PREFIX = "passroot:";
const NAMESPACE = "agents:v1:";

/** A nonce outlives its signature by this much, since another instance's clock may be behind. */
const CLOCK_MARGIN_MS = 60_000;

// KEYS: the nonce, its owner's nonces by their end. ARGV: now, life, end, the most that an owner holds.
const SPEND = `
if redis.call("EXISTS", KEYS[1]) == 1 then return "replayed" end
redis.call("ZREMRANGEBYSCORE", KEYS[2], "-inf", "(" .. ARGV[1])
if redis.call("ZCARD", KEYS[2]) >= tonumber(ARGV[4]) then return "full" end
redis.call("SET", KEYS[1], "", "PX", ARGV[2])
redis.call("ZADD", KEYS[2], ARGV[3], KEYS[1])
if redis.call("PTTL", KEYS[2]) < tonumber(ARGV[2]) then redis.call("PEXPIRE", KEYS[2], ARGV[2]) end
return "fresh"`;

const COUNT = `
local count = redis.call("INCR", KEYS[1])
if count == 1 then redis.call("PEXPIRE", KEYS[1], ARGV[1]) end
return { count, redis.call("PTTL", KEYS[1]) }`;

const strangeAnswer = (): BackendError => new BackendError("STORE_FAILED", "Redis gave an answer of another shape.");

/** Nonces shared by every process. Redis must neither evict nor lose them. */
export class RedisNonceStore implements NonceStore {
  readonly #send: Send;
  readonly #prefix: string;
  readonly #maxPerOwner: number;

  /** `maxPerOwner` is 200,000 by default. */
  constructor(client: RedisClient, options: { prefix?: string; maxPerOwner?: number } = {}) {
    assertKnownOptions("RedisNonceStore", options, ["prefix", "maxPerOwner"]);
    this.#send = senderOf(client);
    this.#prefix = (options.prefix ?? DEFAULT_PREFIX) + NAMESPACE;
    this.#maxPerOwner = positiveOption("maxPerOwner", options.maxPerOwner ?? 200_000);
  }

  async spend(nonce: Nonce, nowMs: number): Promise<"fresh" | "replayed" | "full"> {
    const keys = [`${this.#prefix}nonce:${nonceId(nonce)}`, `${this.#prefix}owner:${nonce.owner ?? nonce.key}`];
    const lifeMs = Math.ceil(Math.max(0, nonce.forgetAtMs - nowMs)) + CLOCK_MARGIN_MS;
    const values = [nowMs, lifeMs, nonce.forgetAtMs, this.#maxPerOwner].map(String);
    const answer = await this.#send("EVAL", SPEND, "2", ...keys, ...values);
    if (answer === "fresh" || answer === "replayed" || answer === "full") return answer;
    throw strangeAnswer();
  }
}

/** Counters shared by every process. Their windows run on Redis's clock. */
export class RedisLimitStore implements LimitStore {
  readonly #send: Send;
  readonly #prefix: string;

  constructor(client: RedisClient, options: { prefix?: string } = {}) {
    assertKnownOptions("RedisLimitStore", options, ["prefix"]);
    this.#send = senderOf(client);
    this.#prefix = `${options.prefix ?? DEFAULT_PREFIX}${NAMESPACE}limit:`;
  }

  async count({ name, windowMs }: Counter, nowMs: number): Promise<Count> {
    const answer = await this.#send("EVAL", COUNT, "1", this.#prefix + name, String(windowMs));
    const [count = NaN, leftMs = NaN] = Array.isArray(answer) ? answer.map(Number) : [];
    if (count >= 1 && leftMs >= 0) return { count, resetAtMs: nowMs + leftMs };
    throw strangeAnswer();
  }
}
