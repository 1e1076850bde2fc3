import { expect } from "chai";
import { base58 } from "@scure/base";
import { expireClaims } from "../../sdk/service/claims/expire";
import { expectRefusal, succeeded, type TestOwner, type TestService, type World } from "./support";

export const DAY_MS = 24 * 3600 * 1000;
export const UNBOUND = { "x-sigilum-claim-binding": "namespace-only" };

/** The world has room for 2 agents at each of 2 services, and for 4 pending claims. */
export function claimsBehaviour(current: () => World) {
  let world: World, owner: TestOwner, vendor: TestOwner, service: TestService;
  const agent = () => world.agent(owner.namespace);
  const claimOf = async (id: string) => succeeded(await owner.call("GET", `/v1/claims/${id}`));
  const pending = async (at = service, who = agent()) => succeeded(await at.submit(who), 201).claim_id as string;
  const approved = async (at = service, who = agent()) =>
    succeeded(await owner.decide(await pending(at, who), "approve")).claim_id as string;
  const setPolicy = (policy: object) => owner.call("PUT", `/v1/namespaces/${owner.namespace}/policy`, policy);
  const history = async () => succeeded(await owner.call("GET", `/v1/namespaces/${owner.namespace}/history`)).events;

  beforeEach(async () => {
    world = current();
    [owner, vendor] = [await world.owner(), await world.owner()];
    service = await world.service(vendor);
  });

  it("authorize an agent from approval to revocation, and leave a history", async () => {
    const who = agent();
    const fields = { subject: "customer-1", agent_name: `Zoë's "bot"; --` };
    const { claim_id, status } = succeeded(await service.submit(who, fields), 201);
    expect([claim_id, status]).to.deep.equal([/^cl_[\da-f]{24}$/.exec(claim_id)?.[0], "pending"]);
    const refused = { authorized: false, reason: "no_approved_claim" };
    expect(succeeded(await service.verify(who))).to.deep.equal(refused);

    expect(succeeded(await owner.decide(claim_id, "approve"))).to.deep.equal({
      ...{ claim_id, status: "approved", agents_approved: 1, agents_limit: 2, blockchain_tx_status: "disabled" },
    });
    const claim = await claimOf(claim_id);
    expect(claim).to.include({ ...fields, agent_id: null, revoked_at: null, key_proven: true, service: service.slug });
    const verdict = await service.verify(who);
    expect(verdict.body).to.deep.equal({ authorized: true, claim_id, approved_at: claim.approved_at });
    expect(verdict.headers.get("cache-control")).to.equal("no-store");
    expect((await (await world.service(vendor)).verify(who)).body).to.deep.equal(refused);
    const namespace = await world.send("GET", `/v1/namespaces/${owner.namespace}`, undefined, { signer: who });
    expect(namespace.body).to.include({ did: who.did, owner: owner.id, active: true, active_claims: 1 });

    expect(succeeded(await owner.decide(claim_id, "revoke")).status).to.equal("revoked");
    expect((await service.verify(who)).body).to.deep.equal(refused);
    expect((await history()).map(({ actor, action, target }) => [actor, action, target])).to.deep.equal([
      ["owner", "request.revoked", claim_id],
      ["owner", "request.approved", claim_id],
      [`service:${service.slug}`, "request.submitted", claim_id],
      ["owner", "namespace.created", owner.namespace],
    ]);
  });

  it("are made once by parallel submissions", async () => {
    const who = agent();
    const answers = await Promise.all(Array.from({ length: 6 }, () => service.submit(who)));
    expect(answers.map(({ status }) => status).sort()).to.deep.equal([200, 200, 200, 200, 200, 201]);
    expect(new Set(answers.map(({ body }) => body.claim_id)).size).to.equal(1);
  });

  it("have one outcome when approvals and rejections race", async () => {
    for (let round = 0; round < 4; round++) {
      const id = await pending();
      const actions = round % 2 ? ["approve", "reject", "approve", "reject"] : ["reject", "approve", "reject"];
      const answers = await Promise.all(actions.map((action) => owner.decide(id, action)));
      const [winner, ...losers] = answers.sort((a, b) => a.status - b.status);
      const { status } = succeeded(winner);
      for (const loser of losers) expectRefusal(loser, 409, "CONFLICT");
      expect(await claimOf(id)).to.include({ status, sequence: 2 });
      const entries = (await history()).filter(({ target }) => target === id).map(({ action }) => action);
      expect(entries).to.deep.equal([`request.${status}`, "request.submitted"]);
      if (status === "approved") succeeded(await owner.decide(id, "revoke"));
    }
  });

  it("stay within the limit of agents when approvals race", async () => {
    const ids = [await pending(), await pending(), await pending(), await pending()];
    const answers = await Promise.all(ids.map((id) => owner.decide(id, "approve")));
    expect(answers.map(({ body }) => body.agents_approved ?? body.code).sort()).to.deep.equal([
      ...[1, 2, "AGENT_LIMIT_REACHED", "AGENT_LIMIT_REACHED"],
    ]);
    expect(await claimOf(ids[answers.findIndex(({ status }) => status === 409)])).to.include({ status: "pending" });

    const late = agent();
    const { claim_id } = succeeded(await service.submit(late), 201);
    expect(await claimOf(claim_id)).to.include({ status: "rejected", reason: "agent_limit_reached" });
    expect(succeeded(await service.submit(late), 201)).to.include({ claim_id, status: "rejected" });
  });

  it("stay within the limits of pending claims and of services", async () => {
    const [second, third] = [await world.service(vendor), await world.service(vendor)];
    const early = await pending(third);
    await Promise.all([approved(), approved(second)]);
    expectRefusal(await owner.decide(early, "approve"), 403, "SERVICE_LIMIT_REACHED");
    expect(await claimOf(await pending(third))).to.include({ status: "rejected", reason: "service_limit_reached" });

    const claims = await Promise.all(Array.from({ length: 5 }, async () => claimOf(await pending())));
    expect(claims.map(({ status, reason }) => reason ?? status).sort()).to.deep.equal([
      ...["max_pending_reached", "max_pending_reached", "pending", "pending", "pending"],
    ]);
  });

  it("expire after a day, with nobody asking, unless they were approved", async () => {
    const who = agent();
    const [waiting, kept] = [await pending(), await approved(service, who)];
    world.travel(DAY_MS - 600_000);
    expect((await claimOf(waiting)).status).to.equal("pending");
    world.travel(600_000);
    await expireClaims(world.parts, world.parts.now());
    const rows = await world.parts.db.query("select status from claims where claim_id = $1", [waiting]);
    expect(rows).to.deep.equal([{ status: "expired" }]);
    expect((await service.verify(who)).body.claim_id).to.equal(kept);
  });

  it("refuse a body's nonce twice from one service, and take it from another", async () => {
    const nonce = { nonce: "the same nonce" };
    succeeded(await service.submit(agent(), nonce), 201);
    expectRefusal(await service.submit(agent(), nonce), 409, "NONCE_REPLAY");
    succeeded(await (await world.service(vendor)).submit(agent(), nonce), 201);
  });

  it("need a namespace that exists", async () => {
    expectRefusal(await service.submit(world.agent("nobody-here")), 404, "NOT_FOUND");
  });

  it("say so when another key than the agent's signed", async () => {
    const other = { public_key: agent().publicKey };
    expectRefusal(await service.submit(agent(), other), 403, "SIGNATURE_KEY_MISMATCH");
    const { claim_id } = succeeded(await service.submit(agent(), other, UNBOUND), 201);
    expect(await claimOf(claim_id)).to.include({ ...other, key_proven: false });
  });

  it("are approved by a rule only for its service, and for proven keys unless it says otherwise", async () => {
    const statusOf = async (at: TestService, fields = {}) => (await at.submit(agent(), fields, UNBOUND)).body.status;
    succeeded(await setPolicy({ auto_approve: [{ service: service.slug }] }));
    expect(await statusOf(await world.service(vendor))).to.equal("pending");
    expect(await statusOf(service, { public_key: agent().publicKey })).to.equal("pending");
    expect(await statusOf(service)).to.equal("approved");
    expect((await history())[0]).to.include({ actor: "policy", action: "request.approved" });

    succeeded(await setPolicy({ auto_approve: [{ service: service.slug, unproven_keys: true }] }));
    expect(await statusOf(service, { public_key: agent().publicKey })).to.equal("approved");
    expect(await statusOf(service), "past the limit").to.equal("rejected");
  });

  it("are approved by the address that they come from, not by one that they name", async () => {
    succeeded(await setPolicy({ auto_approve: [{ from: ["203.0.113.0/24"] }] }));
    const named = await service.submit(agent(), { agent_ip: "203.0.113.45" }, { "x-forwarded-for": "203.0.113.45" });
    expect(named.body.status).to.equal("pending");
    succeeded(await setPolicy({ auto_approve: [{ from: ["127.0.0.0/8"] }] }));
    expect((await service.submit(agent())).body.status).to.equal("approved");
  });

  it("are not approved by any rule once the owner has refused the key", async () => {
    const [second, revoked, rejected] = [await world.service(vendor), agent(), agent()];
    const first = await approved(service, revoked);
    succeeded(await owner.decide(first, "revoke"));
    succeeded(await owner.decide(await pending(service, rejected), "reject"));
    succeeded(await setPolicy({ auto_approve: [{ service: service.slug }, { service: second.slug }] }));
    for (const [at, who] of [
      [service, revoked],
      [second, revoked],
      [service, rejected],
    ] as const) {
      expect(succeeded(await at.submit(who), 201).status).to.equal("pending");
    }
    expect((await claimOf(first)).status).to.equal("revoked");
  });

  it("are not taken from a service that the owner has blocked", async () => {
    succeeded(await setPolicy({ blocked_services: [service.slug] }));
    expectRefusal(await service.submit(agent()), 403, "FORBIDDEN");
    const policy = await owner.call("GET", `/v1/namespaces/${owner.namespace}/policy`);
    expect(policy.body).to.deep.equal({ auto_approve: [], blocked_services: [service.slug] });
  });

  it("are listed in pages, to each owner and each service their own", async () => {
    const second = await world.service(vendor);
    const ids = [await approved(), await pending(), await approved(second)];
    const foreign = await pending(service, world.agent(vendor.namespace));
    succeeded(await vendor.decide(foreign, "approve"));
    const idsOf = ({ claims }) => claims.map(({ claim_id }) => claim_id);
    const mine = async (query: string) =>
      succeeded(await owner.call("GET", `/v1/namespaces/${owner.namespace}/claims${query}`));

    expect(idsOf(await mine(""))).to.deep.equal(ids.toReversed());
    expect(idsOf(await mine(`?status=approved&service=${service.slug}`))).to.deep.equal([ids[0]]);
    const page = await mine("?limit=1&offset=1");
    expect([idsOf(page), page.pagination]).to.deep.equal([[ids[1]], { limit: 1, offset: 1, total: 3, has_more: true }]);
    expect((await mine("?limit=999&offset=9")).pagination).to.include({ limit: 200, total: 3, has_more: false });

    const bulk = succeeded(await service.list());
    expect([idsOf(bulk), bulk.pagination.limit]).to.deep.equal([[ids[0], foreign], 500]);
    expect((await service.list("?limit=9999")).body.pagination.limit).to.equal(2000);
    expectRefusal(await service.list(`?service=${second.slug}`), 403, "FORBIDDEN");
  });

  it("put each approved key, once, into the DID document", async () => {
    const who = agent();
    await Promise.all([approved(service, who), approved(await world.service(vendor), who), pending()]);
    succeeded(await owner.decide(await approved(), "revoke"));
    const document = succeeded(await world.send("GET", `/.well-known/did/${who.did}`));
    const raw = Buffer.from(who.publicKey.slice("ed25519:".length), "base64");
    const publicKeyMultibase = `z${base58.encode(Uint8Array.of(0xed, 0x01, ...raw))}`;
    expect(publicKeyMultibase).to.match(/^z6Mk/);
    expect(document.verificationMethod).to.deep.equal([
      { id: who.keyId, type: "Ed25519VerificationKey2020", controller: who.did, publicKeyMultibase },
    ]);

    const resolve = (did: string) => world.send("GET", `/1.0/identifiers/${encodeURIComponent(did)}`);
    expect(succeeded(await resolve(who.did)).didDocument).to.deep.equal(document);
    expect(succeeded(await resolve("did:sigilum:nobody"), 404).didResolutionMetadata.error).to.equal("notFound");
    expect(succeeded(await resolve("did:web:a.example"), 400).didResolutionMetadata.error).to.equal("invalidDid");
  });

  it("end with their service", async () => {
    const who = agent();
    const ids = [await pending(), await approved(service, who)];
    succeeded(await vendor.call("DELETE", `/v1/services/${service.id}`));
    const ended = (await Promise.all(ids.map(claimOf))).map(({ status, reason }) => `${status} ${reason}`);
    expect(ended).to.deep.equal(["rejected service_deleted", "revoked service_deleted"]);
    await world.service(vendor, service.slug);
    expect((await service.verify(who)).body.authorized).to.equal(false);
    expectRefusal(await service.submit(who), 403, "FORBIDDEN");
  });

  it("do not outlive a service that is deleted while they arrive", async () => {
    succeeded(await setPolicy({ auto_approve: [{ service: service.slug }] }));
    const submit = () => service.submit(agent());
    const answers = await Promise.all([
      submit(),
      submit(),
      vendor.call("DELETE", `/v1/services/${service.id}`),
      submit(),
    ]);
    for (const { status } of answers) expect(status).to.be.oneOf([200, 201, 403]);
    const live = "select 1 from claims where service = $1 and status in ('pending', 'approved')";
    expect(await world.parts.db.query(live, [service.slug])).to.deep.equal([]);
  });
}
