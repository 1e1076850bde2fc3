// From a person's proof on a local chain to an answer through `passroot gateway`. The steps build on each other.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { privateKeyToAccount } from "viem/accounts";
import {
  agentCardRoutes,
  agentRegistryAbi,
  buildAgentCard,
  SelfAgent,
  SelfAgentVerifier,
  type SelfAgentInfo,
} from "../../sdk/agents";
import type { AgentStanding } from "../../sdk/agents/registry/types";
import { createIdentity } from "../../sdk/agents/sigilum/identity";
import { sigilumFetch } from "../../sdk/agents/sigilum/sign";
import { webBotAuthSigner } from "../../sdk/agents/signatures/web-bot-auth/signer";
import { deployPassroot, type TestPerson, type TestStack } from "../../sdk/testing";
import { deployAgentRegistry, type TestAgentRegistry } from "../support/agent-registry";
import { runGateway } from "../support/gateway";
import { serveOnLoopback, serveRpc, type LoopbackRpc } from "../support/rpc";

const POLICY = `
human_policy: accountable
policies:
  accountable:
    rate_limit: 12/hour
    rate_limit_per: human
    human: { min_age: 18, sanctions_clear: true }
  anonymous:
    rate_limit: 2/hour
    allowed_paths: ["/public"]
`;
const CACHE_SECONDS = 1;
const TERMS = { minAge: 18, sanctions: true } as const;
const SHUT_OUT = "403 anonymous PATH_NOT_ALLOWED";

describe("an agent's journey", function () {
  this.timeout(600_000);
  const privateKey = `0x${"11".repeat(32)}` as const;
  const account = privateKeyToAccount(privateKey);
  const first = new SelfAgent({ privateKey });
  // The second agent has one Ed25519 key, and signs under three schemes.
  const seed = new Uint8Array(32).fill(2);
  const bot = webBotAuthSigner({ privateKey: seed });
  const second = {
    self: new SelfAgent({ privateKey: seed, keyType: "ed25519" }).fetch,
    sigilum: sigilumFetch(createIdentity("acme", { seed })),
    "web-bot-auth": bot.fetch,
  };

  const cleanup: (() => unknown)[] = [];
  const upstreamSaw: Record<string, unknown>[] = [];
  let stack: TestStack, agents: TestAgentRegistry, person: TestPerson, rpc: LoopbackRpc, url: string;
  let firstStanding: AgentStanding, secondStanding: AgentStanding;

  /** The status, the policy, and the refusal's code or else how many requests are left. */
  async function call(send: typeof fetch, target = "/orders") {
    const response = await send(url + target, { method: "POST", body: "{}" });
    const { code } = await response.json();
    const [policy, left] = ["policy", "ratelimit-remaining"].map((name) => response.headers.get(`x-supelock-${name}`));
    return `${response.status} ${policy} ${code ?? left}`;
  }
  /** The manual's longest delay, and not a wait for the outcome. */
  const outwaitCache = () => sleep(CACHE_SECONDS * 1000 + 20);
  const cardRoute = async () => {
    const routes = agentCardRoutes({ registry: agents.registry, rpcUrl: rpc.url, timeoutMs: 60_000 });
    return (await routes.request(`/api/cards/31337/${firstStanding.agentId}`)).json();
  };

  before(async () => {
    stack = await deployPassroot();
    agents = await deployAgentRegistry(stack, { maxAgentsPerHuman: 2, proofLifetime: 7200, sanctionsLifetime: 7200 });
    person = await stack.createPerson({ nationality: "FRA" });
    rpc = await serveRpc(stack.provider);
    const upstream = await serveOnLoopback(({ headers }, response) => (upstreamSaw.push(headers), response.end("{}")));
    const folder = mkdtempSync(path.join(tmpdir(), "passroot-journey-"));
    cleanup.push(rpc.close, upstream.close, () => rmSync(folder, { recursive: true }));

    const [policy, keys] = [path.join(folder, "policy.yaml"), path.join(folder, "keys.json")];
    writeFileSync(policy, POLICY);
    writeFileSync(keys, JSON.stringify(bot.jwks));
    const gateway = await runGateway([
      ...["--policy", policy, "--upstream", upstream.url, "--bot-keys", keys],
      ...["--agent-registry", agents.registry, "--rpc", rpc.url, "--cache-seconds", String(CACHE_SECONDS)],
    ]);
    cleanup.push(gateway.stop);
    url = gateway.url;
  });
  after(async () => {
    for (const step of cleanup.reverse()) await step();
  });

  it("treats an agent with no human as anonymous", async () => {
    expect([await call(first.fetch), await call(first.fetch, "/public")]).to.deep.equal([SHUT_OUT, "200 anonymous 1"]);
    expect(await call(fetch, "/public")).to.equal("200 anonymous 0");
    expect(await call(first.fetch, "/public")).to.equal("429 anonymous RATE_LIMITED");
  });

  it("gives it the higher limit once a person has proved, and tells the service who", async () => {
    firstStanding = await agents.register(person, account, { ...TERMS, reveal: ["nationality"] });
    await outwaitCache();
    for (const left of [11, 10, 9]) expect(await call(first.fetch)).to.equal(`200 accountable ${left}`);
    expect(upstreamSaw.at(-1)).to.include({
      "x-passroot-trust": "high",
      "x-passroot-actor": `self:${account.address.toLowerCase()}`,
      "x-passroot-agent-id": "1",
      "x-passroot-human": String(firstStanding.nullifier),
      "x-passroot-older-than": "18",
      "x-passroot-sanctions-clear": "true",
    });
  });

  it("shows the same to the agent, to a verifier and in its card", async () => {
    const node = { registryAddress: agents.registry, rpcUrl: rpc.url, chainId: 31337, timeoutMs: 60_000 };
    const warnings: SelfAgentInfo[] = [];
    const agent = new SelfAgent({ privateKey, ...node, onExpiring: (info) => warnings.push(info) });
    expect(await agent.getInfo()).to.include({ isVerified: true, proofExpiresAt: firstStanding.expiresAt });
    expect(warnings).to.have.length(1);

    const verifier = SelfAgentVerifier.create(node).requireAge(18).requireOFAC().requireNationality("FRA").build();
    const request = new Request(url, { headers: await agent.signRequest("GET", "/") });
    expect(await verifier.verifyRequest(request)).to.include({ valid: true, agentId: 1n, address: account.address });

    const card = await buildAgentCard(agent, { name: "Scout", url: "https://agent.example/a2a" });
    const write = { address: agents.registry, abi: agentRegistryAbi, functionName: "updateAgentMetadata" } as const;
    const hash = await stack.client.writeContract({ ...write, args: [1n, JSON.stringify(card)] });
    await stack.client.waitForTransactionReceipt({ hash });
    const { proofOfHuman, ...served } = await cardRoute();
    expect(served).to.deep.equal(card);
    expect(proofOfHuman).to.include({ isVerified: true, verificationStrength: 100 });
  });

  it("counts the person's second agent against the same limit, under any scheme", async () => {
    await agents.travelTo(firstStanding.provenAt + 3600);
    secondStanding = await agents.register(person, { ed25519PrivateKey: seed }, TERMS);
    let left = 9;
    for (const [scheme, send] of Object.entries(second)) {
      expect(await call(send)).to.equal(`200 accountable ${--left}`);
      const facts = { "x-passroot-agent-id": "2", "x-passroot-human": String(firstStanding.nullifier) };
      expect(upstreamSaw.at(-1)).to.include({ "x-passroot-scheme": scheme, ...facts });
    }
  });

  it("admits nobody while the node is down", async () => {
    rpc.down = true;
    await outwaitCache();
    const answer = await call(first.fetch).finally(() => (rpc.down = false));
    expect(answer).to.equal("503 anonymous CHECK_UNAVAILABLE");
  });

  it("shuts out the agent whose proof has expired, and no other", async () => {
    await agents.travelTo(firstStanding.expiresAt);
    await outwaitCache();
    expect([await call(first.fetch), await call(second.sigilum)]).to.deep.equal([SHUT_OUT, "200 accountable 5"]);
    expect(await cardRoute()).to.include({ name: "Scout", active: false });
  });

  it("lets it back once it is renewed, with its id and its card", async () => {
    await agents.register(person, account, TERMS);
    await outwaitCache();
    expect(await call(first.fetch)).to.equal("200 accountable 4");
    expect(upstreamSaw.at(-1)).to.include({ "x-passroot-agent-id": "1" });
    expect(await cardRoute()).to.include({ name: "Scout", active: true });
  });

  it("stops both agents at the one limit", async () => {
    const burst = await Promise.all([first.fetch, second.self].flatMap((send) => [1, 2, 3].map(() => call(send))));
    expect(burst.filter((answer) => answer.startsWith("200 accountable"))).to.have.length(4);
    for (const send of [first.fetch, second.sigilum]) expect(await call(send)).to.equal("429 accountable RATE_LIMITED");
  });

  it("shuts out each agent that is deregistered, under every scheme", async () => {
    await agents.deregister(secondStanding.agentId);
    await outwaitCache();
    for (const send of Object.values(second)) expect(await call(send)).to.equal(SHUT_OUT);
    expect(await call(first.fetch)).to.equal("429 accountable RATE_LIMITED");
    await agents.deregister(firstStanding.agentId);
    await outwaitCache();
    expect(await call(first.fetch)).to.equal(SHUT_OUT);
    expect(await cardRoute()).to.include({ code: "AGENT_UNKNOWN" });
    expect(upstreamSaw).to.have.length(2 + 12);
  });
});
