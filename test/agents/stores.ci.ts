import { randomUUID } from "node:crypto";
import { expect } from "chai";
import { Redis } from "ioredis";
import { createClient } from "redis";
import { startGateway } from "../../sdk/agents/gateway/gateway";
import { RedisLimitStore, RedisNonceStore } from "../../sdk/agents/stores/redis";
import type { RedisClient } from "../../sdk/backend/stores/redis";
import { startRedis, type TestRedis } from "../support/redis";
import { createAgent, createWorld, LIFE, send, serve, times, until, useCleanup, type Call } from "./pipeline-support";
import { behavesAsStores } from "./stores-behaviour";

describe("the agents' stores in Redis", () => {
  const later = useCleanup();
  const bot = createAgent("bot");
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

  /** Two gateways that share nothing but Redis. It sends all calls at once, to each in turn, and tallies the answers. */
  async function tally(calls: Call[], prefix = randomUUID()) {
    let reached = 0;
    const upstream = await serve((_, response) => (reached++, response.end("ok")));
    later(upstream.close);
    const ports: number[] = [];
    const rate = { rate_limit: "100/hour" };
    for (const client of [io, node]) {
      const options = { ...storesOf(client, prefix), timeoutMs: 120_000 };
      const { pipeline } = createWorld({ agent: rate, anonymous: rate }, options);
      const { port, close } = await startGateway({ pipeline, upstream: upstream.url, port: 0 });
      later(close);
      ports.push(port);
    }
    const counts: Record<string, number> = {};
    for (const { json, body } of await Promise.all(calls.map((call, n) => send(ports[n % 2], call)))) {
      counts[json?.code ?? body] = (counts[json?.code ?? body] ?? 0) + 1;
    }
    expect(reached).to.equal(counts.ok ?? 0);
    return counts;
  }

  it("accepts one of 200 parallel copies of a request, across two instances", async () => {
    const call = bot.sign();
    expect(await tally(times(200, () => call))).to.deep.equal({ ok: 1, REPLAY_DETECTED: 199 });
  });

  it("lets exactly 100 of 200 through a limit of 100, across two instances", async () => {
    expect(await tally(times(200, () => bot.sign()))).to.deep.equal({ ok: 100, RATE_LIMITED: 100 });
  });

  it("gives every key an end, and a nonce one after its signature's", async () => {
    const prefix = randomUUID();
    await tally([bot.sign()], prefix);
    const lives = await Promise.all((await io.keys(`${prefix}*`)).map((key) => io.pttl(key)));
    expect(lives.map((life) => life > LIFE)).to.deep.equal([true, true, true]);
  });

  it("opens a new window when the old one ends", async () => {
    const { limits } = storesOf(io, randomUUID());
    const count = () => limits.count({ name: "a", windowMs: 30, anonymous: true }, 0);
    await count();
    await until(async () => (await count()).count === 1);
  });

  it("lets nobody in once Redis is gone", async () => {
    await server!.stop();
    expect(await tally([bot.sign(), bot.sign(), {}, {}])).to.deep.equal({ CHECK_UNAVAILABLE: 4 });
  });
});
