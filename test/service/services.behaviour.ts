import { createHash } from "node:crypto";
import { expect } from "chai";
import { EVENTS, type ClaimEvent } from "../../sdk/service/outbox/events";
import { DAY_MS } from "./claims.behaviour";
import { SECRET, startReceiver, type Receiver } from "./receiver";
import {
  expectRefusal,
  startService,
  succeeded,
  uniqueName,
  type TestOwner,
  type TestService,
  type World,
} from "./support";

export function servicesBehaviour(current: () => World) {
  let world: World, owner: TestOwner, service: TestService, home: string, sink: Receiver;
  const sinkUrl = (host = "127.0.0.1") => `http://${host}:${new URL(sink.url).port}/hook`;
  const hook = (events: readonly string[] = EVENTS) => ({ url: sinkUrl(), events, secret: SECRET });
  const register = (by: TestOwner, slug: string, more = {}) =>
    by.call("POST", "/v1/services", { name: "Orders", slug, domain: "orders.example", ...more });

  before(async () => void (sink = await startReceiver()));
  after(() => sink.close());
  beforeEach(async () => {
    world = current();
    owner = await world.owner();
    service = await world.service(owner);
    home = `/v1/services/${service.id}`;
  });

  it("are listed, changed and deleted by their owner", async () => {
    await world.service(await world.owner());
    const changed = succeeded(await owner.call("PATCH", home, { description: "Takes orders." }));
    expect(changed).to.include({ name: "Orders", slug: service.slug, description: "Takes orders." });
    expect((await owner.call("GET", "/v1/services")).body).to.deep.equal({ services: [changed] });
    succeeded(await owner.call("DELETE", home));
    expectRefusal(await owner.call("GET", home), 404, "NOT_FOUND");
    expect((await owner.call("GET", "/v1/services")).body).to.deep.equal({ services: [] });
  });

  it("never share a slug with another owner's, even once deleted", async () => {
    const other = await world.owner();
    for (const by of [owner, other]) expectRefusal(await register(by, service.slug), 409, "CONFLICT");
    succeeded(await owner.call("DELETE", home));
    expectRefusal(await register(other, service.slug), 409, "CONFLICT");
    succeeded(await register(owner, service.slug), 201);
  });

  it("keep to the limits of services, keys and webhooks under parallel requests", async () => {
    const codes = async (count: number, request: () => ReturnType<TestOwner["call"]>) =>
      (await Promise.all(Array.from({ length: count }, request))).flatMap(({ body }) => body.code ?? []);
    expect(await codes(4, () => register(owner, uniqueName("more")))).to.deep.equal(["SERVICE_LIMIT_REACHED"]);
    expect(await codes(2, () => owner.call("POST", `${home}/keys`))).to.deep.equal(["KEY_LIMIT_REACHED"]);
    expect(await codes(6, () => owner.call("POST", `${home}/webhooks`, hook()))).to.deep.equal([
      "WEBHOOK_LIMIT_REACHED",
    ]);
  });

  it("show a key once, store its hash, and refuse it once it is revoked", async () => {
    expect(service.key).to.match(/^sk_live_[\da-f]{48}$/);
    const [row] = await world.parts.db.query("select * from api_keys where id = $1", [service.keyId]);
    expect(row.key_hash).to.equal(createHash("sha256").update(service.key).digest("hex"));
    succeeded(await service.list());
    succeeded(await owner.call("DELETE", `${home}/keys/${service.keyId}`));
    expectRefusal(await service.list(), 401, "UNAUTHORIZED");

    const { keys } = succeeded(await owner.call("GET", `${home}/keys`));
    expect(keys[0].revoked_at).to.be.a("string");
    const { events } = succeeded(await owner.call("GET", `/v1/namespaces/${owner.namespace}/history`));
    expect(events.slice(0, 3).map(({ action }) => action)).to.deep.equal([
      "key.revoked",
      "key.created",
      "service.created",
    ]);
    expect(JSON.stringify([row, keys, events])).not.to.include(service.key.slice(12));
  });

  it("never show a webhook's secrets again", async () => {
    const secrets = { auth_header: "Authorization", auth_value: `Bearer ${SECRET}` };
    const made = succeeded(await owner.call("POST", `${home}/webhooks`, { ...hook(), ...secrets }), 201);
    expect(made).to.deep.include({ url: sinkUrl(), events: EVENTS, active: true });
    expect((await owner.call("GET", `${home}/webhooks`)).body).to.deep.equal({ webhooks: [made] });
    const history = await owner.call("GET", `/v1/namespaces/${owner.namespace}/history`);
    expect(JSON.stringify([made, history.body])).not.to.include(SECRET);
    succeeded(await owner.call("DELETE", `${home}/webhooks/${made.id}`));
    expect((await owner.call("GET", `${home}/webhooks`)).body).to.deep.equal({ webhooks: [] });
  });

  it("get no webhook to a private address unless the operator allows it", async () => {
    const strict = await startService({ db: world.parts.db });
    try {
      const careful = await strict.owner();
      const { id } = await strict.service(careful);
      for (const host of ["127.0.0.1", "localhost", "LOCALHOST.", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"]) {
        const webhook = { ...hook(), url: sinkUrl(host).replace("http", "https") };
        const answer = await careful.call("POST", `/v1/services/${id}/webhooks`, webhook);
        expectRefusal(answer, 400, "INVALID_WEBHOOK_URL");
        expect(answer.body.error).to.include("private address");
      }
      const refused = await register(careful, uniqueName("whole"), { webhook: hook() });
      expect(refused.body.details[0].field).to.equal("webhook.url");
      expect((await careful.call("GET", "/v1/services")).body.services).to.have.length(1);
    } finally {
      await strict.stop();
    }
  });

  it("have each event that they asked for queued, in its claim's order, and none of another service", async () => {
    const subscribe = async (id: string, events?: string[]) =>
      succeeded(await owner.call("POST", `/v1/services/${id}/webhooks`, hook(events)), 201).id as string;
    const [all, some] = [await subscribe(service.id), await subscribe(service.id, ["request.revoked"])];
    const other = await subscribe((await world.service(owner)).id);
    const submit = async () => succeeded(await service.submit(world.agent(owner.namespace)), 201).claim_id;
    const [first, second, third] = [await submit(), await submit(), await submit()];
    for (const action of ["approve", "revoke"]) succeeded(await owner.decide(first, action));
    succeeded(await owner.decide(second, "reject"));
    world.travel(DAY_MS);
    expectRefusal(await owner.decide(third, "approve"), 409, "CONFLICT");

    const queued = async (webhook: string) => {
      const sql = "select payload from outbox where webhook_id = $1 order by position";
      const rows = await world.parts.db.query<{ payload: ClaimEvent }>(sql, [webhook]);
      return rows.map(({ payload: { event, data } }) => [data.claim_id, data.sequence, event]);
    };
    expect(await queued(all)).to.deep.equal([
      ...[first, second, third].map((id) => [id, 1, "request.submitted"]),
      [first, 2, "request.approved"],
      [first, 3, "request.revoked"],
      [second, 2, "request.rejected"],
      [third, 2, "request.expired"],
    ]);
    expect(await queued(some)).to.deep.equal([[first, 3, "request.revoked"]]);
    expect(await queued(other)).to.deep.equal([]);
  });

  it("keep nothing of a change whose event cannot be queued", async () => {
    const { db } = world.parts;
    succeeded(await owner.call("POST", `${home}/webhooks`, hook(["request.approved"])), 201);
    const { claim_id } = succeeded(await service.submit(world.agent(owner.namespace)), 201);
    await db.script(`alter table outbox add constraint jam check (claim_id <> '${claim_id}') not valid`);
    const answer = await owner
      .decide(claim_id, "approve")
      .finally(() => db.script("alter table outbox drop constraint jam"));
    expectRefusal(answer, 500, "INTERNAL_ERROR");
    expect(world.logged.pop()).to.include("23514").and.not.include(claim_id);
    expect((await owner.call("GET", `/v1/claims/${claim_id}`)).body).to.include({ status: "pending", sequence: 1 });
    expect(await db.query("select action from audit_log where target = $1", [claim_id])).to.have.length(1);
  });
}
