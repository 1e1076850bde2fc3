import type { Redis } from "ioredis";
import { createRedis, isRedisAddress } from "../../server/redis";
import { Cipher } from "./cipher";
import { JobError } from "../../holder/pool/errors";

/** The same for every server and worker of one prover. */
export interface RedisOptions {
  /** `redis://…`, `rediss://…`, or the absolute path of a Unix socket. */
  url: string;
  /** From `loadQueueKey`. */
  key: Uint8Array;
  /** What each name in Redis starts with. By default `passroot`. */
  prefix?: string;
}

export interface Connection {
  redis: Redis;
  cipher: Cipher;
  prefix: string;
}

/** No cause is kept: a client's error can hold its AUTH command, and so the password. */
const unavailable = (): JobError =>
  new JobError("QUEUE_UNAVAILABLE", "The prover's Redis does not answer, or refuses its commands: try again later.");

export function onRedis<Result>(command: Promise<Result>): Promise<Result> {
  return command.catch(() => Promise.reject(unavailable()));
}

/** Loads an optional peer. */
export function loadPeer<Module>(load: () => Promise<Module>): Promise<Module> {
  return load().catch((error: unknown) => {
    if (!(error as NodeJS.ErrnoException).code?.endsWith("MODULE_NOT_FOUND")) throw error;
    throw new JobError("PACKAGE_MISSING", "Redis needs two more packages: run `npm install bullmq@5 ioredis@5`.");
  });
}

/**
 * Opens a connection whose commands fail at once while Redis is away, and which comes back by itself. It refuses a key
 * other than the one that the prefix was first used with, as such a process could read no job.
 */
export async function connect({ url, key, prefix = "passroot" }: RedisOptions): Promise<Connection> {
  if (!isRedisAddress(url)) {
    throw new JobError("INVALID_OPTION", "Redis's address must be redis://, rediss://, or a socket's absolute path.");
  }
  if (!/^[\w.-]{1,64}$/.test(prefix)) {
    throw new JobError("INVALID_OPTION", "A prefix for Redis must be 1 to 64 letters, digits, dots or dashes.");
  }
  const cipher = new Cipher(key);
  const { Redis } = await loadPeer(() => import("ioredis"));
  const redis = createRedis(Redis, url);
  try {
    await onRedis(redis.connect());
    const [name, mark] = [`${prefix}:key-mark`, cipher.nameOf("key", "")];
    await onRedis(redis.set(name, mark, "NX"));
    if ((await onRedis(redis.get(name))) === mark) return { redis, cipher, prefix };
    const advice = "give every server and worker the same key, or take a new prefix for a new key";
    throw new JobError("QUEUE_KEY_MISMATCH", `This Redis prefix is in use with another key: ${advice}.`);
  } catch (error) {
    redis.disconnect();
    throw error;
  }
}
