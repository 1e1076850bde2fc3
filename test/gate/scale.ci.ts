import { execFile } from "node:child_process";
import { once } from "node:events";
import { get, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { promisify } from "node:util";
import { serve } from "@hono/node-server";
import { expect } from "chai";
import { Redis } from "ioredis";
import { createClient } from "redis";
import { RedisSessionAdapter } from "../../sdk/gate";
import { startRedis, type TestRedis } from "../support/redis";
import { appWith, outcome, statesOf, Visitor } from "./support";

describe("two instances of a gate on Redis", () => {
  let redis: TestRedis | undefined;
  let io: Redis;
  let nodeRedis: ReturnType<typeof createClient>;
  const instances = (options = {}) =>
    [io, nodeRedis].map((client) => appWith({ sessionAdapter: new RedisSessionAdapter(client, options) }));

  before(async function () {
    redis = await startRedis(this);
    io = new Redis(redis.socket).on("error", () => {});
    nodeRedis = createClient({ socket: { path: redis.socket, tls: false } }).on("error", () => {});
    await nodeRedis.connect();
  });
  after(async () => {
    io?.disconnect();
    nodeRedis?.destroy();
    await redis?.stop();
  });

  it("may each take a part of one visit, and give every key a lifetime", async () => {
    const [here, there] = instances().map((app) => new Visitor(app));
    const view = await here.challenge();
    const states = statesOf(await here.fetch(view.eventsUrl));
    await there.prove(view);
    expect(await states.afterPending()).to.equal("verified");
    await here.claim(view);
    expect(await Object.assign(there, { cookie: here.cookie }).status()).to.equal(200);
    const lifetimes = await Promise.all((await io.keys("*")).map((key) => io.ttl(key)));
    expect(lifetimes.map((seconds) => Math.ceil(seconds / 600))).to.have.members([1, 3]);
  });

  it("let one of 100 parallel claims win", async () => {
    const apps = instances();
    const view = await new Visitor(apps[0]).proven();
    const rivals = Array.from({ length: 100 }, (_, index) => new Visitor(apps[index % 2]));
    const outcomes = await Promise.all(rivals.map((rival) => outcome(rival.claim(view))));
    expect(outcomes.sort()).to.deep.equal(["200 success", ...Array(99).fill("409 NOTHING_TO_CLAIM")]);
    expect(rivals.filter(({ cookie }) => cookie)).to.have.length(1);
  });

  it("let one of 20 parallel proofs count", async () => {
    const apps = instances();
    const view = await new Visitor(apps[0]).challenge();
    const rivals = Array.from({ length: 20 }, (_, index) => new Visitor(apps[index % 2], `person ${index}`));
    const outcomes = await Promise.all(rivals.map((rival) => outcome(rival.prove(view))));
    expect(outcomes.sort()).to.deep.equal(["200 success", ...Array(19).fill("410 CHALLENGE_CLOSED")]);
  });

  it("keep only the newest challenges in a flood, and every session and proof", async () => {
    const apps = instances({ prefix: "flood:", maxChallenges: 10 });
    const [alice, bob] = [await new Visitor(apps[0]).enter(), new Visitor(apps[1])];
    const proven = await bob.proven();
    await Promise.all(Array.from({ length: 200 }, (_, index) => new Visitor(apps[index % 2]).challenge()));
    expect(await io.keys("flood:challenge:*")).to.have.length(10);
    expect([await alice.status(), (await bob.claim(proven)).status]).to.deep.equal([200, 200]);
  });

  it("tell an entry with no value from none", async () => {
    for (const [index, store] of [io, nodeRedis].map((client) => new RedisSessionAdapter(client)).entries()) {
      await store.set(`bare ${index}`);
      const answers = [store.has(`bare ${index}`), store.get(`bare ${index}`), store.has("none")];
      expect(await Promise.all(answers)).to.deep.equal([true, undefined, false]);
    }
  });

  it("answer a verified visitor 503 once Redis has stopped", async () => {
    const visitors = await Promise.all(instances().map((app) => new Visitor(app).enter()));
    await redis!.stop();
    const outcomes = await Promise.all(visitors.map((visitor) => outcome(visitor.fetch("/adults"))));
    expect(outcomes).to.deep.equal(["503 STORE_FAILED", "503 STORE_FAILED"]);
  });
});

describe("a gate under load", () => {
  it("holds no more memory after 100,000 abandoned challenges than after 50,000", async () => {
    const args = ["--expose-gc", "--require", "tsx/cjs", path.join(__dirname, "flood.child.ts")];
    const { grownMb, entries, statuses, timers } = JSON.parse(
      (await promisify(execFile)(process.execPath, args)).stdout,
    );
    console.log(`      the heap grew by ${grownMb.join(" MB, then ")} MB`);
    expect(entries).to.be.within(49_000, 50_002);
    expect(grownMb[0]).to.be.below(40);
    expect(grownMb[1] - grownMb[0]).to.be.below(4);
    expect({ statuses, timers }).to.deep.equal({ statuses: [200, 200], timers: 0 });
  });

  it("frees the places of streams whose sockets close", async () => {
    const alice = new Visitor(appWith({ limits: { streams: 20 } }));
    const server = serve({ fetch: alice.send, hostname: "127.0.0.1", port: 0, overrideGlobalObjects: false }) as Server;
    await once(server, "listening");
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${(await alice.challenge()).eventsUrl}`;
    const open = () => new Promise<IncomingMessage>((resolve, reject) => get(url, resolve).on("error", reject));
    const openAll = () => Promise.all(Array.from({ length: 20 }, open));
    try {
      const streams = await openAll();
      expect((await open()).resume().statusCode).to.equal(429);
      for (const stream of streams) stream.destroy();
      while ((await promisify(server.getConnections.bind(server))()) > 1) await pause(10);
      const again = await openAll();
      for (const stream of again) stream.destroy();
      expect(again.map(({ statusCode }) => statusCode)).to.deep.equal(Array(20).fill(200));
    } finally {
      server.close().closeAllConnections();
    }
  });
});
