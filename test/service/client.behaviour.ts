import { expect } from "chai";
import {
  AuthorizationCache,
  createPipeline,
  fetchAgents,
  sigilum,
  SigilumClient,
  signHttpRequest,
} from "../../sdk/agents";
import type { SigilumIdentity } from "../../sdk/agents/sigilum/identity";
import { refusal } from "../support/refusal";
import { serveOnLoopback } from "../support/rpc";
import { until } from "../support/until";
import { SECRET, startReceiver } from "./receiver";
import { startService, succeeded, type TestOwner, type TestService, type World } from "./support";

const CACHE_MS = 60_000;

export function clientBehaviour(current: () => World) {
  let world: World, owner: TestOwner, service: TestService, client: SigilumClient, agent: SigilumIdentity;
  let nowMs: number;
  const about = ({ namespace, publicKey } = agent) => ({ namespace, publicKey, service: service.slug });
  const submit = async () => (await client.submitClaim({ ...about(), agentIp: "203.0.113.45" })).claim_id;
  const cacheOf = (more = {}) => new AuthorizationCache(client, { service: service.slug, now: () => nowMs, ...more });
  const allows = async (cache: AuthorizationCache) => (await cache.verify(agent)).authorized;
  async function approve() {
    const id = await submit();
    succeeded(await owner.decide(id, "approve"));
    return id;
  }

  // An instance of their own, which a test can stop.
  beforeEach(async () => {
    world = await startService({ db: current().parts.db, allowPrivateWebhooks: true });
    owner = await world.owner();
    [service, agent, nowMs] = [await world.service(owner), world.agent(owner.namespace), 0];
    client = new SigilumClient({ baseUrl: world.url, apiKey: service.key });
  });
  afterEach(() => world.stop());

  it("submit, verify and list", async () => {
    const id = await submit();
    expect(await submit()).to.equal(id);
    expect(await client.verify(about())).to.include({ authorized: false });
    succeeded(await owner.decide(id, "approve"));
    expect(await new SigilumClient({ baseUrl: world.url }).verify(about())).to.include({
      authorized: true,
      claim_id: id,
    });
    const { claims, pagination } = await client.listApprovedClaims({ service: service.slug });
    expect([claims.map(({ public_key }) => public_key), pagination.total]).to.deep.equal([[agent.publicKey], 1]);
  });

  it("pass on the service's refusal, and believe no other server", async () => {
    const keyless = new SigilumClient({ baseUrl: world.url, apiKey: "sk_live_wrong" });
    const error = await refusal(keyless.listApprovedClaims({ service: service.slug }), "UNAUTHORIZED");
    expect(error).to.include({ status: 401 });
    expect(error.message).not.to.include("sk_live_wrong");
    const other = await serveOnLoopback((_, response) => response.end('{"authorized":"yes"}'));
    await refusal(new SigilumClient({ baseUrl: other.url }).verify(about()), "API_UNEXPECTED").finally(other.close);
  });

  it("answer from a bulk load for its lifetime, and never from an older one while the service is down", async () => {
    await approve();
    const cache = cacheOf();
    expect(await cache.load()).to.equal(1);
    await world.stop();
    nowMs = CACHE_MS - 1;
    expect(await allows(cache)).to.equal(true);
    nowMs = CACHE_MS;
    await refusal(allows(cache), "API_UNREACHABLE");
  });

  it("count only the owners that are named, loaded or not", async () => {
    await approve();
    const [own, foreign] = [owner.namespace, "another"].map((name) => cacheOf({ namespaces: [name] }));
    await foreign.load();
    expect([await allows(own), await allows(foreign)]).to.deep.equal([true, false]);
    expect(() => cacheOf({ namespaces: owner.namespace })).to.throw("namespaces");
  });

  it("learn of a change by webhook at once, which no replay or forgery undoes", async () => {
    const [cache, receiver] = [cacheOf({ webhookSecret: SECRET }), await startReceiver()];
    const handle = ({ raw, headers }) => cache.handleWebhook(raw, new Headers(headers));
    receiver.answer = (delivery) => (handle(delivery) ? 200 : 401);
    try {
      await receiver.subscribe(owner, service, { events: ["request.approved", "request.revoked"] });
      expect(await allows(cache)).to.equal(false);
      const id = await approve();
      await until(() => receiver.taken.length === 1);
      expect(await allows(cache)).to.equal(true);
      succeeded(await owner.decide(id, "revoke"));
      await until(() => receiver.taken.length === 2);
      expect(await allows(cache)).to.equal(false);

      const [approval] = receiver.taken;
      const forgeries = [
        { ...approval, raw: `${approval.raw} ` },
        { ...approval, headers: {} },
      ];
      expect([approval, ...forgeries].map(handle)).to.deep.equal([true, false, false]);
      expect(await allows(cache)).to.equal(false);
    } finally {
      receiver.close();
    }
  });

  it("ask the owner about a new agent for a pipeline, which grants nothing while the service is down", async () => {
    const origin = "https://orders.example";
    const policy = { text: "policies: { anonymous: { rate_limit: 100/minute, approval_required: true } }" };
    const pipeline = createPipeline({
      policy,
      origin,
      schemes: [sigilum()],
      approve: cacheOf({ requestApprovals: true }).approve,
    });
    const handler = fetchAgents(pipeline, () => new Response());
    const statusOf = async () => (await handler(new Request(origin, signHttpRequest(agent, { url: origin })))).status;

    expect([await statusOf(), await statusOf()]).to.deep.equal([403, 403]);
    const { claims } = succeeded(await owner.call("GET", `/v1/namespaces/${owner.namespace}/claims`));
    expect(claims.map(({ public_key }) => public_key)).to.deep.equal([agent.publicKey]);
    succeeded(await owner.decide(claims[0].claim_id, "approve"));
    nowMs += 10_000;
    expect(await statusOf()).to.equal(200);
    await world.stop();
    nowMs += CACHE_MS;
    expect(await statusOf()).to.equal(503);
  });
}
