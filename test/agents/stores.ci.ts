import { randomUUID } from "node:crypto";
import { expect } from "chai";
import { Redis } from "ioredis";
import { createClient } from "redis";
import { RedisLimitStore, RedisNonceStore } from "../../sdk/agents/stores/redis";
import type { RedisClient } from "../../sdk/backend/stores/redis";
import { startRedis, type TestRedis } from "../support/redis";
import { until } from "../support/until";
import { createAgent, createWorld, LIFE } from "./pipeline-support";
import { behavesAsStores } from "./stores-behaviour";

describe("the agents' stores in Redis", () => {
  let server: TestRedis | undefined;
  let io: Redis;
  let node: ReturnType<typeof createClient>;

  before(async function () {
    server = await startRedis(this);
    io = new Redis(server.socket, { maxRetriesPerRequest: 0 }).on("error", () => undefined);
    node = createClient({ socket: { path: server.socket, tls: false }, disableOfflineQueue: true });
    await node.on("error", () => undefined).connect();
  });
  after(async () => {
    if (!server) return;
    io.disconnect();
    node.destroy();
    await server.stop();
  });

  const storesOf = (client: RedisClient, prefix: string, maxPerOwner?: number) => ({
    nonces: new RedisNonceStore(client, { prefix, maxPerOwner }),
    limits: new RedisLimitStore(client, { prefix }),
  });
  describe("through ioredis", () => behavesAsStores(() => storesOf(io, randomUUID(), 2)));
  describe("through node-redis", () => behavesAsStores(() => storesOf(node, randomUUID(), 2)));

  it("gives every key an end, and a nonce one after its signature's", async () => {
    const prefix = randomUUID();
    await createWorld({ agent: { rate_limit: "1/hour" } }, storesOf(io, prefix)).decide(createAgent("bot").sign());
    const lives = await Promise.all((await io.keys(`${prefix}*`)).map((key) => io.pttl(key)));
    expect(lives.map((life) => life > LIFE)).to.deep.equal([true, true, true]);
  });

  it("opens a new window when the old one ends", async () => {
    const { limits } = storesOf(io, randomUUID());
    const count = () => limits.count({ name: "a", windowMs: 30, anonymous: true }, 0);
    await count();
    await until(async () => (await count()).count === 1);
  });
});
