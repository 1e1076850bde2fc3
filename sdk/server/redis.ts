import type { Redis } from "ioredis";

/** How long Redis gets to answer. */
const PATIENCE_MS = 3000;

export const isRedisAddress = (url: string): boolean =>
  url.startsWith("/") || (/^rediss?:\/\/[^/]/.test(url) && URL.canParse(url));

/** A client, yet to `connect()`, whose commands fail at once while Redis is away, and which comes back by itself. */
export function createRedis(Client: typeof Redis, url: string): Redis {
  const redis = new Client(url, {
    lazyConnect: true,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    connectTimeout: PATIENCE_MS,
    commandTimeout: PATIENCE_MS,
  });
  // Each command reports its own failure. With no listener, the client would print.
  return redis.on("error", () => undefined);
}
