import { z } from "zod";
import { copyConfig } from "../config";
import { assertKnownOptions, BackendError, positiveOption, refuseOption } from "../errors";
import type { IConfigStorage, NullifierStore, VerificationConfig } from "../types";
import { configNotFound, type ActionIdFunction } from "./memory";

/** A connected client of ioredis or of node-redis (`createClient`), for Redis 6.2 or later. */
export type RedisClient =
  { call(command: string, ...args: string[]): Promise<unknown> } | { sendCommand(command: string[]): Promise<unknown> };

const DEFAULT_PREFIX = "passroot:";
const VERSION = 1;

const storedConfig = z.object({ version: z.literal(VERSION), config: z.record(z.string(), z.unknown()) });

export type Send = (command: string, ...args: string[]) => Promise<unknown>;

export function senderOf(client: RedisClient): Send {
  if (!("call" in Object(client) || "sendCommand" in Object(client))) {
    refuseOption("A Redis store needs a client of ioredis or node-redis.");
  }
  return async (command, ...args) => {
    try {
      // ioredis has a `sendCommand` too, which takes something else.
      return await ("call" in client ? client.call(command, ...args) : client.sendCommand([command, ...args]));
    } catch {
      // No cause is kept: a client's error can hold its AUTH command, and so the password.
      throw new BackendError("STORE_FAILED", `Redis did not carry out a ${command}.`);
    }
  };
}

function parseStored(text: unknown): VerificationConfig {
  try {
    return storedConfig.parse(JSON.parse(String(text))).config;
  } catch {
    throw new BackendError("STORE_FAILED", `A config in Redis is damaged, or is not of version ${VERSION}.`);
  }
}

/** Configs by id, shared by every process, under `<prefix>config:<id>`. */
export class RedisConfigStore implements IConfigStorage {
  readonly #send: Send;
  readonly #prefix: string;

  constructor(
    client: RedisClient,
    private readonly actionIdOf: ActionIdFunction,
    options: { prefix?: string } = {},
  ) {
    assertKnownOptions("RedisConfigStore", options, ["prefix"]);
    this.#send = senderOf(client);
    this.#prefix = `${options.prefix ?? DEFAULT_PREFIX}config:`;
  }

  async getConfig(configId: string): Promise<VerificationConfig> {
    return copyConfig(parseStored((await this.#send("GET", this.#prefix + configId)) ?? configNotFound()));
  }

  async setConfig(configId: string, config: VerificationConfig): Promise<boolean> {
    const value = JSON.stringify({ version: VERSION, config: copyConfig(config) });
    return (await this.#send("SET", this.#prefix + configId, value, "GET")) !== null;
  }

  async getActionId(userIdentifier: string, userDefinedData: string): Promise<string> {
    return this.actionIdOf(userIdentifier, userDefinedData);
  }
}

/** Nullifiers shared by every process, under `<prefix>nullifier:<nullifier>`. Redis must neither evict nor lose them. */
export class RedisNullifierStore implements NullifierStore {
  readonly #send: Send;
  readonly #prefix: string;
  readonly #expiry: string[];

  /** After `ttlSeconds` a holder may pass again; by default never. */
  constructor(client: RedisClient, options: { prefix?: string; ttlSeconds?: number } = {}) {
    assertKnownOptions("RedisNullifierStore", options, ["prefix", "ttlSeconds"]);
    const { prefix = DEFAULT_PREFIX, ttlSeconds } = options;
    this.#send = senderOf(client);
    this.#prefix = `${prefix}nullifier:`;
    this.#expiry = ttlSeconds === undefined ? [] : ["EX", String(positiveOption("ttlSeconds", ttlSeconds))];
  }

  async consume(nullifier: string): Promise<boolean> {
    const value = JSON.stringify({ version: VERSION });
    return (await this.#send("SET", this.#prefix + nullifier, value, "NX", ...this.#expiry)) === "OK";
  }
}
