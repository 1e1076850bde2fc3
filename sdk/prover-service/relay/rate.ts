import { RateLimiterMemory, RateLimiterRedis, RateLimiterRes } from "rate-limiter-flexible";
import type { Connection } from "../jobs/redis";
import { redisFailed, RelayError } from "./errors";

/** Counts a proof against its client's hour. Redis is shown no client's address. */
export function createRateLimit(maxPerHour: number, connection?: Connection): (address: string) => Promise<void> {
  const limit = { points: maxPerHour, duration: 3600 };
  const limiter = connection
    ? new RateLimiterRedis({ ...limit, storeClient: connection.redis, keyPrefix: `${connection.prefix}:relay:rate` })
    : new RateLimiterMemory(limit);
  return async (address) => {
    await limiter.consume(connection?.cipher.nameOf("client", address) ?? address).catch((refusal: unknown) => {
      if (!(refusal instanceof RateLimiterRes)) throw redisFailed();
      const advice = `try again in ${Math.ceil(refusal.msBeforeNext / 60_000)} min`;
      throw new RelayError("RELAY_RATE_LIMIT", `The relay takes ${maxPerHour} an hour from one client: ${advice}.`);
    });
  };
}
