import { expect } from "chai";
import express from "express";
import { toHex } from "viem";
import { createPipeline } from "../../sdk/agents/pipeline/pipeline";
import type { SelfAgent } from "../../sdk/agents/self/agent";
import type { SelfAgentVerifierOptions, VerifiedAgent } from "../../sdk/agents/self/judge";
import { selfAgentId } from "../../sdk/agents/self/scheme";
import { SelfAgentVerifier } from "../../sdk/agents/self/verifier";
import { MemoryNonceStore } from "../../sdk/agents/stores/memory";
import { serve, times, useCleanup } from "./pipeline-support";
import { DAY, REGISTRY, scriptedNode, START, type Row } from "./self-support";

type Builder = ReturnType<typeof SelfAgentVerifier.create>;

async function partsOf(agent: SelfAgent, body?: string) {
  const headers = await agent.signRequest("POST", "/api?a=1", body);
  const fields = Object.entries(headers).map(([name, value]) => [name.replace("x-self-agent-", ""), value]);
  return { ...(Object.fromEntries(fields) as Record<string, string>), method: "POST", url: "/api?a=1", body };
}

function start(rules = (builder: Builder) => builder, options: Partial<SelfAgentVerifierOptions> = {}) {
  const node = scriptedNode();
  const { client, now } = node;
  const verifier = rules(SelfAgentVerifier.create({ registryAddress: REGISTRY, client, now, ...options })).build();
  const agent = node.agent({ keyType: "ed25519" });
  node.register(agent.agentKey);
  async function outcome(parts?: Parameters<typeof verifier.verify>[0]) {
    const result = await verifier.verify(parts ?? (await partsOf(agent)));
    return result.valid ? "valid" : `${result.status} ${result.code}`;
  }
  return { node, verifier, agent, outcome };
}

describe("SelfAgentVerifier", () => {
  const later = useCleanup();

  it("verifies a request from its signature and timestamp alone, once", async () => {
    const { node, verifier, outcome } = start();
    const agent = node.agent();
    node.register(agent.agentKey);
    const parts = { ...(await partsOf(agent, "{}")), address: undefined };
    expect(await outcome({ ...parts, body: "{ }" })).to.equal("403 HUMAN_REQUIRED");
    expect(await verifier.verify(parts)).to.deep.include({
      valid: true,
      agentId: 2n,
      agentAddress: agent.address,
      credentials: { issuingState: "", nationality: "FRA", olderThan: 18, ofac: [true, true, true] },
    });
    expect(await outcome(parts)).to.equal("401 REPLAY_DETECTED");
  });

  const other = { provider: `0x${"3".repeat(40)}` } as const;
  const cases: [string, ((builder: Builder) => Builder) | undefined, Partial<Row>, string][] = [
    ["an expired proof", undefined, { expiresAt: START / 1000 }, "403 HUMAN_PROOF_EXPIRED"],
    ["a second agent", undefined, { agentCount: 2 }, "403 TOO_MANY_AGENTS"],
    ["a second agent of two", (b) => b.maxAgentsPerHuman(2), { agentCount: 2 }, "valid"],
    ["agents with no limit", (b) => b.sybilLimit(0), { agentCount: 64 }, "valid"],
    ["another provider", undefined, other, "403 PROVIDER_NOT_ALLOWED"],
    ["another provider where any will do", (b) => b.requireSelfProvider(false), other, "valid"],
    ["no age and no sanctions check", undefined, { olderThan: 0, sanctionsClear: false }, "valid"],
    ["the age", (b) => b.requireAge(18).requireOFAC(), {}, "valid"],
    ["a lower age", (b) => b.requireAge(21), {}, "403 HUMAN_AGE_NOT_PROVEN"],
    ["an old sanctions check", (b) => b.requireOFAC(), { sanctionsClearUntil: 1 }, "403 HUMAN_SANCTIONS_NOT_PROVEN"],
    ["the nationality", (b) => b.requireNationality("ITA", "D<<"), { nationality: toHex("DEU") }, "valid"],
    ["another nationality", (b) => b.requireNationality("ITA"), {}, "403 NATIONALITY_NOT_ALLOWED"],
    ["a hidden one", (b) => b.requireNationality("FRA"), { nationality: "0x000000" }, "403 NATIONALITY_NOT_ALLOWED"],
  ];
  for (const [name, rules, changes, expected] of cases) {
    it(`answers ${name} with ${expected}`, async () => {
      const { node, agent, outcome } = start(rules);
      node.register(agent.agentKey, changes);
      expect(await outcome()).to.equal(expected);
    });
  }

  it("holds to its window and its cache time", async () => {
    const { node, agent, outcome } = start((builder) => builder.maxAge(1000).cacheTtl(2000));
    const old = await partsOf(agent);
    expect(await outcome()).to.equal("valid");
    node.rows.clear();
    node.clock.now += 1999;
    expect([await outcome(old), await outcome()]).to.deep.equal(["401 SIGNATURE_EXPIRED", "valid"]);
    node.clock.now += 1;
    expect(await outcome()).to.equal("403 HUMAN_REQUIRED");
  });

  it("counts both rates, and no replay", async () => {
    const { node, verifier, agent, outcome } = start((builder) => builder.rateLimit({ perMinute: 2, perHour: 3 }));
    const first = await partsOf(agent);
    const early = [await outcome(first), await outcome(first), await outcome(), await outcome()];
    expect(early).to.deep.equal(["valid", "401 REPLAY_DETECTED", "valid", "429 RATE_LIMITED"]);
    node.clock.now += 60_000;
    expect(await outcome()).to.equal("valid");
    expect(await verifier.verify(await partsOf(agent))).to.deep.include({ headers: { "retry-after": "3540" } });
  });

  it("shares a nonce store with a pipeline", async () => {
    const nonces = new MemoryNonceStore();
    const { node, verifier, agent } = start(undefined, { nonces });
    const policy = { text: "policies: { anonymous: { rate_limit: 9/minute } }" };
    const pipeline = createPipeline({ policy, schemes: [selfAgentId()], nonces, now: node.now });
    const headers = new Headers(await agent.signRequest("POST", "/", "é"));
    const request = new Request("http://api.example/", { method: "POST", headers, body: "é" });
    expect(await verifier.verifyRequest(request)).to.include({ valid: true });
    const readBody = async () => Buffer.from(await request.text());
    expect(await pipeline.decide({ method: "POST", target: "/", headers, readBody })).to.include({
      code: "REPLAY_DETECTED",
    });
    expect(await verifier.verifyRequest(request)).to.include({ code: "BODY_ALREADY_READ" });
  });

  it("admits nobody while the node or a store is down", async () => {
    const errors: unknown[] = [];
    const [onError, fail] = [(error: unknown) => errors.push(error), () => Promise.reject(new Error("down"))];
    const worlds = [{}, { nonces: { spend: fail } }, { limits: { count: fail } }].map((stores) =>
      start((builder) => builder.rateLimit({ perHour: 9 }), { ...stores, onError }),
    );
    worlds[0].node.goDown();
    for (const { outcome } of worlds) expect(await outcome()).to.equal("503 CHECK_UNAVAILABLE");
    expect(errors).to.have.length(3);
  });

  it("limits the unknown keys of an address, and lets no caller without one shut out another", async () => {
    const { node, outcome } = start();
    const strangers = await Promise.all(times(31, () => partsOf(node.agent({ keyType: "ed25519" }))));
    const outcomes = (peer?: string) => Promise.all(strangers.map((parts) => outcome({ ...parts, peer })));
    expect((await outcomes("192.0.2.1")).filter((code) => code === "429 TOO_MANY_KEYS")).to.have.length(1);
    expect(new Set(await outcomes())).to.deep.equal(new Set(["403 HUMAN_REQUIRED"]));
    expect(await outcome()).to.equal("valid");
  });

  it("names the cause of bad input", async () => {
    const { agent, outcome } = start(undefined, { maxBodyBytes: 4 });
    const parts = await partsOf(agent, "{}");
    expect(await outcome({ ...parts, body: {} as never })).to.equal("500 BODY_ALREADY_READ");
    expect(await outcome({ ...parts, body: "12345" })).to.equal("413 BODY_TOO_LARGE");
    expect(await outcome({ ...parts, url: "api" })).to.equal("400 MALFORMED_TARGET");
    expect(await outcome({ ...parts, timestamp: [`${START}`, `${START}`] })).to.equal("401 SIGNATURE_MALFORMED");
    expect(await outcome({ method: "GET", url: "/" })).to.equal("401 SIGNATURE_MISSING");
  });

  it("guards an Express mount, whose parser still gets the body", async () => {
    const { node, verifier, agent } = start();
    const app = express().use("/api", verifier.auth(), express.json(), (request, response) => {
      response.json([(request as { agent?: VerifiedAgent }).agent?.address, request.body]);
    });
    const server = await serve(app);
    later(server.close);
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: '{ "a": 1.0 }' };
    const call = async (send: typeof fetch) => (await send(`${server.url}/api/data?x=1`, init)).json();
    expect(await call(agent.fetch)).to.deep.equal([agent.address, { a: 1 }]);
    expect(await call(fetch)).to.include({ code: "SIGNATURE_MISSING" });
    node.clock.now += 100 * DAY;
    expect(await call(agent.fetch)).to.include({ code: "HUMAN_PROOF_EXPIRED" });
  });

  it("refuses a rule that could not work, and assumes no network", () => {
    const cases: [(builder: Builder) => Builder, string][] = [
      [(builder) => builder.requireAge(25), "0 to 21"],
      [(builder) => builder.requireAge(NaN), "0 to 21"],
      [(builder) => builder.requireNationality("US"), "did you mean USA"],
      [(builder) => builder.requireNationality(), "one or more"],
      [(builder) => builder.requireSelfProvider("false" as never), "true or false"],
      [(builder) => builder.maxAgentsPerHuman(-1), "whole number"],
      [(builder) => builder.rateLimit({ perSecond: 1 } as never), "perSecond"],
      [(builder) => builder.rateLimit({}), "perMinute, perHour or both"],
    ];
    for (const [rules, cause] of cases) expect(() => start(rules)).to.throw(cause);
    expect(() => SelfAgentVerifier.create(undefined as never).build()).to.throw("registry's address is needed");
    expect(() => SelfAgentVerifier.create({ registryAddress: REGISTRY }).build()).to.throw("no default node");
  });
});
