import { senderOf, type RedisClient, type Send } from "../../backend/stores/redis";
import { asOption, assertKnownOptions, positiveOption, refuseOption } from "../errors";
import { DEFAULT_MAX_CHALLENGES, isChallengeKey, type SessionAdapter } from "./adapter";

const valueOf = (reply: unknown): string | undefined => (typeof reply === "string" && reply !== "" ? reply : undefined);

/** A store that every instance shares, in Redis 6.2 or later. */
export class RedisSessionAdapter implements SessionAdapter {
  readonly #send: Send;
  readonly #prefix: string;
  readonly #maxChallenges: number;

  /** `client` is a connected client of ioredis or node-redis. Only the newest `maxChallenges` (50,000) stay open. */
  constructor(client: RedisClient, options: { prefix?: string; maxChallenges?: number } = {}) {
    assertKnownOptions("RedisSessionAdapter", options, ["prefix", "maxChallenges"]);
    const { prefix = "passroot:gate:", maxChallenges = DEFAULT_MAX_CHALLENGES } = options;
    if (typeof prefix !== "string") refuseOption("The option prefix must be text.");
    this.#send = asOption(() => senderOf(client));
    this.#prefix = prefix;
    this.#maxChallenges = positiveOption("maxChallenges", maxChallenges);
  }

  async has(key: string): Promise<boolean> {
    return Number(await this.#send("EXISTS", this.#prefix + key)) === 1;
  }

  async get(key: string): Promise<string | undefined> {
    return valueOf(await this.#send("GET", this.#prefix + key));
  }

  async set(key: string, value = "", ttlSeconds?: number): Promise<void> {
    const expiry = ttlSeconds === undefined ? [] : ["EX", String(ttlSeconds)];
    await Promise.all([
      this.#send("SET", this.#prefix + key, value, ...expiry),
      isChallengeKey(key) && this.#queueChallenge(key, ttlSeconds),
    ]);
  }

  async consume(key: string): Promise<string | undefined> {
    return valueOf(await this.#send("GETDEL", this.#prefix + key));
  }

  /** Without a bound, a flood of challenges would fill Redis, which would then evict sessions or refuse writes. */
  async #queueChallenge(key: string, ttlSeconds: number | undefined): Promise<void> {
    const queue = `${this.#prefix}challenges`;
    const [length] = await Promise.all([
      this.#send("LPUSH", queue, key),
      ttlSeconds !== undefined && this.#send("EXPIRE", queue, String(ttlSeconds)),
    ]);
    if (Number(length) <= this.#maxChallenges) return;
    const oldest = valueOf(await this.#send("RPOP", queue));
    if (oldest !== undefined) await this.#send("DEL", this.#prefix + oldest);
  }
}
