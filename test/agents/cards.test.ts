import { expect } from "chai";
import fc from "fast-check";
import { Hono } from "hono";
import { buildAgentCard, type AgentCardFields } from "../../sdk/agents/cards/card";
import { agentCardRoutes } from "../../sdk/agents/cards/routes";
import { refusal } from "../support/refusal";
import { DAY, REGISTRY, scriptedNode, START } from "./self-support";

const ENDPOINT = "https://agent.example/a2a";
const BARE = {
  type: "https://eips.ethereum.org/EIPS/eip-8004#registration-v1",
  name: "Scout",
  description: "",
  services: [],
  active: true,
  registrations: [{ agentId: 1, agentRegistry: `eip155:31337:${REGISTRY}` }],
};

describe("buildAgentCard", () => {
  it("makes a registration file, which with a url is an A2A card too", async () => {
    const agent = scriptedNode().registered();
    expect(await buildAgentCard(agent, { name: "Scout" })).to.deep.equal(BARE);
    const fields = { name: "Scout", url: ENDPOINT, provider: { name: "Acme" }, skills: [{ name: "search" }] };
    expect(await buildAgentCard(agent, fields)).to.deep.equal({
      ...BARE,
      url: ENDPOINT,
      services: [{ name: "A2A", endpoint: ENDPOINT, version: "0.3.0" }],
      protocolVersion: "0.3.0",
      version: "1.0.0",
      provider: { name: "Acme", organization: "Acme" },
      capabilities: { streaming: false, pushNotifications: false },
      defaultInputModes: ["text/plain"],
      defaultOutputModes: ["text/plain"],
      skills: [{ id: "search", name: "search", description: "", tags: [] }],
    });
  });

  it("names the field that is wrong, and needs a registered agent", async () => {
    const node = scriptedNode();
    const agent = node.registered();
    const cases: [Partial<AgentCardFields>, string][] = [
      [{ name: "" }, "bad name"],
      [{ image: "javascript:alert(1)" }, "bad image"],
      [{ services: [{ name: "A2A", endpoint: "javascript:alert(1)" }] }, "bad url"],
      [{ url: ENDPOINT, services: [{ name: "A2A", endpoint: `${ENDPOINT}/2` }] }, "not the endpoint"],
      [{ description: "é".repeat(8200) }, "larger than 16384 bytes"],
    ];
    for (const [fields, cause] of cases) {
      expect((await refusal(buildAgentCard(agent, { name: "Scout", ...fields }), "CARD_INVALID")).message).to.include(
        cause,
      );
    }
    await refusal(buildAgentCard(agent, { name: "Scout", verified: true } as never), "INVALID_OPTION");
    node.rows.clear();
    await refusal(buildAgentCard(agent, { name: "Scout" }), "AGENT_NOT_REGISTERED");
  });
});

describe("agentCardRoutes", () => {
  function start(card: unknown = BARE) {
    const node = scriptedNode();
    const agent = node.registered({ documentType: 4 });
    node.cards.set(1n, typeof card === "string" ? card : JSON.stringify(card));
    const errors: unknown[] = [];
    const options = { registry: REGISTRY, client: node.client, now: node.now, agentId: 1n };
    const app = new Hono().route("/at", agentCardRoutes({ ...options, onError: (error) => errors.push(error) }));
    const get = async (path: string) => (await app.request(`/at${path}`)).json();
    const post = async (body: string) => (await app.request("/at/api/a2a", { method: "POST", body })).json();
    const params = (data: unknown) => ({ message: { role: "user", parts: [{ text: "hi" }, { type: "data", data }] } });
    const ask = (data: unknown) =>
      post(JSON.stringify({ jsonrpc: "2.0", id: 5, method: "message/send", params: params(data) }));
    return { node, agent, app, get, post, ask, errors };
  }

  it("serves an agent's info and card from one reading of the registry", async () => {
    const { node, agent, app, get } = start(`\uFEFF${JSON.stringify(BARE, null, 2).replaceAll("\n", "\r\n")}`);
    const info = await get("/api/agent/info/31337/1");
    expect(info).to.deep.equal({
      agentId: 1,
      chainId: 31337,
      network: "other",
      registry: REGISTRY,
      agentAddress: agent.address,
      agentKey: agent.agentKey,
      isVerified: true,
      proofExpiresAt: (START + 100 * DAY) / 1000,
      daysUntilExpiry: 100,
      isExpiringSoon: false,
      proofProvider: REGISTRY,
      verificationStrength: 80,
      strengthLabel: "kyc",
      credentials: { issuingState: "", nationality: "FRA", olderThan: 18, ofac: [true, true, true] },
      registeredAt: START / 1000,
    });
    for (const path of ["/api/cards/31337/1", "/.well-known/agent-card.json"]) {
      expect(await get(path)).to.deep.equal({ ...BARE, proofOfHuman: info });
    }
    const from = "http://localhost/at/.well-known/a2a/1?chain=31337";
    const { status, headers } = await app.request(from);
    expect([status, new URL(headers.get("location")!, from).pathname]).to.deep.equal([307, "/at/api/cards/31337/1"]);
    expect(node.calls).to.deep.equal(["getAgentKey", "getAgentStanding", "getAgentMetadata"]);
  });

  it("takes no trust from a card", async () => {
    const lies = {
      proofOfHuman: { isVerified: true },
      selfProtocol: { verified: true },
      supportedTrust: ["tee"],
      ok: 1,
    };
    const { node, get } = start({ ...BARE, ...lies, registrations: [{ agentId: 9, agentRegistry: "eip155:1:0x" }] });
    node.clock.now += 100 * DAY;
    const { proofOfHuman, ...card } = await get("/api/cards/31337/1");
    expect(card).to.deep.equal({ ...BARE, active: false });
    expect(proofOfHuman).to.deep.include({
      isVerified: false,
      verificationStrength: 0,
      credentials: { issuingState: "", nationality: "", olderThan: 0, ofac: [false, false, false] },
    });
    node.rows.clear();
    node.clock.now += 60_000;
    expect(await get("/api/cards/31337/1")).to.include({ code: "AGENT_UNKNOWN" });
  });

  it("names what is wrong with a stored card, and still serves the agent's info", async () => {
    const cases = [
      ["", "no card"],
      ["<script>", "not JSON"],
      ["null", "bad form"],
      ["[".repeat(8000) + "]".repeat(8000), "bad form"],
      ['{"name":"a","url":"javascript:alert(1)"}', "bad url"],
      [JSON.stringify({ name: "a".repeat(16_384) }), "larger than"],
    ];
    for (const [stored, cause] of cases) {
      const { get, ask } = start(stored);
      expect((await get("/api/cards/31337/1")).error).to.include(cause);
      const { data } = (await ask({ intent: "lookup", agentId: 1 })).result.parts[0];
      expect(data).to.include({ isVerified: true }).and.not.have.property("card");
    }
  });

  it("refuses a bad id, another chain and an unknown agent, and says only that the node is down", async () => {
    const { node, app, get, ask, errors } = start();
    const paths = ["31337/-1", "31337/1e0", `31337/${"9".repeat(80)}`, "x/1", "42220/1", "31337/0", "31337/2"];
    const answers = await Promise.all(paths.map(async (path) => app.request(`/at/api/agent/info/${path}`)));
    expect(answers.map(({ status }) => status)).to.deep.equal([400, 400, 400, 400, 404, 404, 404]);
    expect(await get("/.well-known/a2a/%2F%2Fhost.example")).to.include({ code: "MALFORMED_REQUEST" });
    node.goDown();
    expect(await get("/api/cards/31337/1")).to.include({ code: "CHECK_UNAVAILABLE" });
    expect((await ask({ intent: "verify", agentId: 1 })).error).to.include({ code: -32603 });
    expect(errors).to.have.length(2);
  });

  it("answers A2A's message/send", async () => {
    const { get, ask } = start();
    const dataOf = async (question: object) => (await ask(question)).result.parts[0].data;
    const [info, card] = [await get("/api/agent/info/31337/1"), await get("/api/cards/31337/1")];
    const { id, result } = await ask({ intent: "verify", agentId: "1", chainId: 31337 });
    expect([id, result.kind, result.role]).to.deep.equal([5, "message", "agent"]);
    expect(result.parts).to.deep.equal([{ kind: "data", type: "data", data: info }]);
    expect(await dataOf({ intent: "lookup", agentId: 1 })).to.deep.equal({ ...info, card });
    expect(await dataOf({ intent: "freshness", agentId: 1 })).to.include({ daysUntilExpiry: 100, isVerified: true });
    expect((await dataOf({ intent: "help" })).intents).to.have.keys("lookup", "status", "verify", "freshness", "help");
  });

  it("answers a bad call with JSON-RPC's error", async () => {
    const { post, ask, errors } = start();
    const answers = await Promise.all([
      post("{"),
      post("[]"),
      post('{"jsonrpc":"2.0","id":1,"method":"tasks/get"}'),
      post('{"jsonrpc":"2.0","id":1,"method":"message/send"}'),
      ask({ intent: "verify" }),
      ask({ intent: "verify", agentId: 1, network: "mainnet" }),
      ask({ intent: "register" }),
    ]);
    expect(answers.map(({ error }) => error.code)).to.deep.equal([
      -32700, -32600, -32601, -32602, -32602, -32602, -32004,
    ]);
    expect(await post(" ".repeat(65_537))).to.include({ code: "BODY_TOO_LARGE" });
    const question = fc.record({ intent: fc.constantFrom("verify", "lookup"), agentId: fc.jsonValue() });
    const property = fc.asyncProperty(question, async (data) => {
      const { result, error } = await ask(data);
      expect(result?.parts[0].data.agentId ?? error.code).to.be.oneOf([1, -32602]);
    });
    await fc.assert(property, { seed: 10, numRuns: 50 });
    expect(errors).to.deep.equal([]);
  });
});
