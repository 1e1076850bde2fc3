import { inspect } from "node:util";
import { expect } from "chai";
import fc from "fast-check";
import { createPublicClient, custom, encodeErrorResult, offchainLookupAbiItem, toHex } from "viem";
import { cached, MAX_UNKNOWN_READS } from "../../sdk/agents/cache";
import { registryHumans, type RegistryHumansOptions } from "../../sdk/agents/humans/registry-humans";
import { prepareAgentConsent } from "../../sdk/agents/registry/consent";
import { readAgent } from "../../sdk/agents/registry/read";
import { failureOf, refusal } from "../support/refusal";
import { serveOnLoopback } from "../support/rpc";
import { until } from "../support/until";
import { times, useCleanup } from "./pipeline-support";
import { DAY, REGISTRY, scriptedNode, settle, START } from "./self-support";

const keyOf = (index: number) => toHex(index + 1, { size: 32 });
const KEY = keyOf(0);

describe("registryHumans", () => {
  const later = useCleanup();

  function start(options: Partial<RegistryHumansOptions> = {}) {
    const node = scriptedNode();
    node.register(KEY);
    const { humanOf } = registryHumans({ registry: REGISTRY, client: node.client, now: node.now, ...options });
    return { node, humanOf, clock: node.clock };
  }

  it("reads once for any number of requests, and sees a deregistration after a minute exactly", async () => {
    const { node, humanOf, clock } = start();
    const human = { agentId: 1n, nullifier: 7n, olderThan: 18, sanctionsClear: true, agentCount: 1 };
    const expected = { ...human, expiresAtMs: START + 100 * DAY };
    expect(await Promise.all(times(50, () => humanOf(KEY)))).to.deep.equal(times(50, () => expected));
    node.rows.clear();
    clock.now += 59_999;
    expect(await humanOf(KEY)).to.deep.equal(expected);
    expect(node.calls).to.have.length(1);
    clock.now += 1;
    expect(await humanOf(KEY)).to.equal(undefined);
  });

  it("sees a registration, and the renewal of a proof that expired in the cache, after ten seconds", async () => {
    const { node, humanOf, clock } = start();
    node.register(KEY, { expiresAt: START / 1000 + 1 });
    const expiries = () => Promise.all([KEY, keyOf(1)].map(async (key) => (await humanOf(key))?.expiresAtMs));
    await expiries();
    for (const key of [KEY, keyOf(1)]) node.register(key);
    clock.now += 9999;
    expect(await expiries()).to.deep.equal([START + 1000, undefined]);
    clock.now += 1;
    expect(await expiries()).to.deep.equal([START + 100 * DAY, START + 100 * DAY]);
  });

  it("ends a proof or a sanctions check when either clock says so", async () => {
    const { node, humanOf, clock } = start();
    node.register(keyOf(1), { fresh: false, sanctionsClear: false });
    expect(await humanOf(keyOf(1))).to.include({ expiresAtMs: 0, sanctionsClear: false });
    clock.now = START + 10 * DAY - 1;
    expect(await humanOf(KEY)).to.include({ sanctionsClear: true });
    clock.now += 1;
    expect(await humanOf(KEY)).to.include({ sanctionsClear: false });
    expect(node.calls).to.have.length(2);
  });

  it("reads again when the clock is set back", async () => {
    const { node, humanOf, clock } = start();
    await humanOf(KEY);
    node.rows.clear();
    clock.now -= DAY;
    expect(await humanOf(KEY)).to.equal(undefined);
  });

  it("uses no old answer while the node is down, and remembers no failure", async () => {
    const { node, humanOf, clock } = start();
    await humanOf(KEY);
    node.goDown();
    clock.now += 60_000;
    await refusal(humanOf(KEY), "RPC_FAILED");
    node.delay = undefined;
    expect(await humanOf(KEY)).to.include({ agentId: 1n });
  });

  it("keeps agents when unknown keys fill the cache, and no more agents than maxKeys", async () => {
    const { node, humanOf } = start({ maxKeys: 2 });
    for (const index of [0, 5, 6, 7, 8, 0]) await humanOf(keyOf(index));
    expect(node.calls).to.have.length(5);
    for (const index of [1, 2]) node.register(keyOf(index));
    for (const index of [1, 2, 0]) await humanOf(keyOf(index));
    expect(node.calls).to.have.length(8);
  });

  it("bounds the reads of unknown keys, and still reads a known one", async () => {
    let [nowMs, wait] = [0, Promise.resolve()];
    const lookUp = cached(async (id: bigint) => (await wait, id === 0n ? "known" : undefined), { now: () => nowMs });
    await lookUp(0n);
    let release!: () => void;
    [nowMs, wait] = [60_000, new Promise((resolve) => (release = resolve))];
    const flood = times(MAX_UNKNOWN_READS, (index) => lookUp(BigInt(index + 1)));
    await refusal(lookUp(-1n), "RPC_FAILED");
    const known = lookUp(0n);
    release();
    expect(await known).to.equal("known");
    await Promise.all(flood);
    expect(await lookUp(-1n)).to.equal(undefined);
  });

  it("gives no answer that was read cacheMs before its question, however slow the reads", async () => {
    const steps = fc.array(fc.oneof(fc.constantFrom("ask", "answer"), fc.integer({ min: 1, max: 120 })), {
      maxLength: 30,
      size: "max",
    });
    const property = fc.asyncProperty(steps, async (script) => {
      let nowMs = 0;
      const reads: (() => void)[] = [];
      const read = (_key: string, at = nowMs) => new Promise<number>((resolve) => reads.push(() => resolve(at)));
      const readAt = cached(read, { cacheMs: 100, now: () => nowMs });
      const ages: Promise<number>[] = [];
      for (const step of [...script, "answer", "answer"]) {
        const askedAt = nowMs;
        if (step === "ask") ages.push(readAt("key").then((at) => askedAt - at!));
        else if (step === "answer") reads.shift()?.();
        else nowMs += step as number;
        await settle();
        expect(reads).to.have.length.below(2);
      }
      for (const age of await Promise.all(ages)) expect(age).to.be.below(100);
    });
    await fc.assert(property, { seed: 10, numRuns: 100 });
  });

  it("names a wrong chain, a wrong address and a silent node", async () => {
    const causeOf = async ({ humanOf }: ReturnType<typeof start>) =>
      (await refusal(humanOf(KEY), "RPC_FAILED")).message;
    expect(await causeOf(start({ chainId: 42220 }))).to.include("on chain 31337, not 42220");
    expect(await causeOf(start({ registry: `0x${"3".repeat(40)}` }))).to.include("no passroot agent registry");
    const silent = start({ timeoutMs: 1 });
    silent.node.delay = () => new Promise(() => undefined);
    expect(await causeOf(silent)).to.include("did not answer in time");
    expect(await start({ chainId: 31337 }).humanOf(KEY)).to.include({ agentId: 1n });
  });

  it("keeps the node's key out of its errors, and fetches no URL that a revert names", async () => {
    const seen: string[] = [];
    const echo = (url?: string) => ({ code: -32000, message: `bad key in ${url}` });
    const answers: ((url?: string) => [number, unknown])[] = [
      (url) => [401, `no such key: ${url}`],
      (url) => [200, { error: echo(url) }],
      (url) => [200, { result: url }],
      () => {
        const args = [REGISTRY, [`${server.url}/lookup`], "0x", "0x00000000", "0x"] as const;
        const data = encodeErrorResult({ abi: [offchainLookupAbiItem], args });
        return [200, { error: { code: 3, message: "execution reverted", data } }];
      },
    ];
    const server = await serveOnLoopback(({ url }, response) => {
      const [status, body] = answers[seen.push(url!) - 1](url);
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    });
    later(server.close);
    const rpcUrl = `${server.url.replace("//", "//user:SECRET@")}/v2/SECRET?key=SECRET`;
    const { humanOf } = registryHumans({ registry: REGISTRY, rpcUrl, timeoutMs: 60_000 });
    await until(async () => {
      expect(inspect(await refusal(humanOf(KEY), "RPC_FAILED"), { depth: 9 })).not.to.include("SECRET");
      return seen.length >= answers.length;
    });
    expect(seen).to.deep.equal(answers.map(() => "/v2/SECRET?key=SECRET"));
  });

  it("reads a registry without following its lookups, as do readAgent and prepareAgentConsent", async () => {
    const fetched: string[] = [];
    const server = await serveOnLoopback(({ url }, response) => (fetched.push(url!), response.end()));
    later(server.close);
    const args = [REGISTRY, [`${server.url}/lookup`], "0x", "0x00000000", "0x"] as const;
    const data = encodeErrorResult({ abi: [offchainLookupAbiItem], args });
    const request = () => Promise.reject(Object.assign(new Error("execution reverted"), { code: 3, data }));
    const client = createPublicClient({ transport: custom({ request }, { retryCount: 0 }) });
    const terms = { registry: REGISTRY, agentKey: KEY, owner: REGISTRY };
    const reads = [readAgent(client, terms), prepareAgentConsent(client, terms)];
    await Promise.all([...reads, registryHumans({ registry: REGISTRY, client }).humanOf(KEY)].map(failureOf));
    expect(fetched).to.deep.equal([]);
    await failureOf(client.call({ to: REGISTRY }));
    expect(fetched).to.deep.equal(["/lookup"]);
  });

  it("refuses bad options at once", () => {
    const cases: [object, string][] = [
      [{ client: undefined }, "no default node"],
      [{ rpcUrl: "http://127.0.0.1:1" }, "not both"],
      [{ client: undefined, rpcUrl: "ws://127.0.0.1:1/SECRET" }, "An rpcUrl must be an HTTP or HTTPS URL."],
      [{ registry: "0x12" }, "address"],
      [{ cacheMs: 0 }, "cacheMs"],
      [{ chainId: "42220" }, "chainId"],
      [{ cacheMS: 5 }, 'no option "cacheMS"'],
    ];
    for (const [options, cause] of cases) expect(() => start(options)).to.throw(cause);
  });
});
