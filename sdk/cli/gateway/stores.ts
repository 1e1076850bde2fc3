import type { PipelineOptions } from "../../agents/pipeline/types";
import { RedisLimitStore, RedisNonceStore } from "../../agents/stores/redis";
import { PassrootError } from "../../encoding/errors";
import { createRedis } from "../../server/redis";

export interface SharedStores {
  stores: Pick<PipelineOptions, "nonces" | "limits">;
  /** Whether Redis may drop a live nonce or counter to make room. */
  evicts: boolean;
  close(): void;
}

export async function connectStores(url: string, prefix = "passroot"): Promise<SharedStores> {
  const { Redis } = await import("ioredis").catch((error: unknown) => {
    if (!(error as NodeJS.ErrnoException).code?.endsWith("MODULE_NOT_FOUND")) throw error;
    throw new PassrootError("PACKAGE_MISSING", "Redis needs one more package: run `npm install ioredis@5`.");
  });
  const redis = createRedis(Redis, url);
  try {
    await redis.connect();
    await redis.eval("return 1", 0);
  } catch {
    redis.disconnect();
    // No cause is kept: a client's error can hold its AUTH command, and so the password.
    throw new PassrootError("STORE_FAILED", "Redis does not answer, or refuses the password or the command EVAL.");
  }
  const memory = await redis.info("memory").catch(() => "");
  const options = { prefix: `${prefix}:` };
  return {
    stores: { nonces: new RedisNonceStore(redis, options), limits: new RedisLimitStore(redis, options) },
    evicts: /^maxmemory:[1-9]/m.test(memory) && !/^maxmemory_policy:noeviction/m.test(memory),
    close: () => redis.disconnect(),
  };
}
