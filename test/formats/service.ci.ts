import { createHmac } from "node:crypto";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { dueAnchors } from "../../sdk/service/anchors/rows";
import { openEmbedded } from "../../sdk/service/database/embedded";
import { migrate } from "../../sdk/service/database/migrate";
import { MIGRATIONS } from "../../sdk/service/database/schema";
import type { Database } from "../../sdk/service/database/types";
import { deliverWebhooks } from "../../sdk/service/outbox/webhooks";
import { dataFolder, expectRefusal, onLost, startService, succeeded, type World } from "../service/support";
import { refusal } from "../support/refusal";
import { fixture, jsonOf, textOf } from "./support";

describe("the authorization service's database of version 1", function () {
  this.timeout(120_000);
  const { origin, at, ownerToken, apiKey, revokedApiKey, signIn, spentRequest } = jsonOf(
    "service-v1/throwaway-credentials.json",
  );
  let folder: string, db: Database, world: World;

  const ask = async (target: string) => succeeded(await world.send("GET", target, undefined, { bearer: ownerToken }));
  const ofService = async (what: string) => ask(`/v1/services/${(await ask("/v1/services")).services[0].id}/${what}`);
  // The dump's keys are kept without their prefix, which a scanner for secrets would take for a live one's.
  const serviceWith = (key: string) => world.serviceWith({ slug: "orders", key: `sk_live_${key}` });
  const agent = (number: number) => world.agent("throwaway", { seed: Buffer.alloc(32, number) });

  before(async () => {
    folder = await dataFolder();
    db = await openEmbedded(folder, onLost);
    await db.script(textOf("service-v1/migration-1.sql"));
    await db.script(textOf("service-v1/rows.sql"));
    await migrate(db);
    world = await startService({ db, origin, now: () => new Date(at) });
  });
  after(async () => {
    await world?.stop();
    await db?.close();
    if (folder) rmSync(folder, { recursive: true, force: true });
  });

  it("was made by migrations whose text has not changed", () => {
    const released = readdirSync(fixture("service-v1")).filter((name) => name.startsWith("migration-"));
    expect(MIGRATIONS.slice(0, released.length)).to.deep.equal(
      released.map((_, i) => textOf(`service-v1/migration-${i + 1}.sql`)),
    );
  });

  it("lies in a data folder of the embedded Postgres's major version, as no other opens it", async () => {
    const [{ server_version }] = await db.query<{ server_version: string }>("show server_version");
    expect(parseInt(server_version)).to.equal(19);
  });

  it("keeps the owner's session, settings and policy", async () => {
    const me = await ask("/v1/auth/me");
    expect(me).to.deep.include({ email: "owner@example.com", namespace: "throwaway", settings: { theme: "dark" } });
    expect(await ask("/v1/namespaces/throwaway/policy")).to.deep.include({
      auto_approve: [{ service: "orders", from: ["203.0.113.0/24"] }],
      blocked_services: ["spam"],
    });
  });

  it("keeps the history", async () => {
    const { events } = await ask("/v1/namespaces/throwaway/history");
    expect(events.map(({ action }) => action).reverse()).to.deep.equal([
      ...["namespace.created", "passkey.added", "service.created", "key.created", "policy.updated"],
      ...["key.created", "key.revoked", "webhook.created", "request.submitted", "request.approved"],
      ...["request.submitted", "request.submitted", "request.rejected"],
      ...["request.submitted", "request.approved", "request.revoked"],
    ]);
    expect(events[0]).to.nested.include({ at, actor: "owner", "details.agent_name": "Agent 4" });
  });

  it("signs the owner in with their passkey, on an open challenge", async () => {
    const { user } = succeeded(await world.send("POST", "/v1/auth/login", signIn));
    expect(user.namespace).to.equal("throwaway");
    expect(user.passkeys.map(({ id }) => id)).to.deep.equal([signIn.credential.id]);
  });

  it("keeps the service, its live key and its revoked one", async () => {
    expect((await ask("/v1/services")).services[0]).to.include({ slug: "orders", domain: "orders.example" });
    expect((await ofService("keys")).keys.map(({ name }) => name)).to.have.members(["Default", "Old"]);
    const { claims } = succeeded(await serviceWith(apiKey).list("?service=orders"));
    expect(claims.map(({ public_key }) => public_key)).to.deep.equal([agent(1).publicKey]);
    expectRefusal(await serviceWith(revokedApiKey).list("?service=orders"), 401, "UNAUTHORIZED");
  });

  it("keeps a claim in each state, and authorizes the approved agent alone", async () => {
    const { claims } = await ask("/v1/namespaces/throwaway/claims");
    expect(claims).to.have.length(4);
    for (const [i, status] of ["approved", "pending", "rejected", "revoked"].entries()) {
      const signer = agent(i + 1);
      const claim = claims.find(({ public_key }) => public_key === signer.publicKey);
      expect(claim).to.include({ service: "orders", agent_name: `Agent ${i + 1}`, key_proven: true, status });
      expect(succeeded(await serviceWith(apiKey).verify(signer)).authorized).to.equal(status === "approved");
    }
  });

  it("keeps a signature's nonce spent", async () => {
    const { target, headers } = spentRequest;
    expectRefusal(await world.send("GET", target, undefined, { headers }), 409, "SIGNATURE_NONCE_REPLAY");
  });

  it("keeps a Supelock actor's key", async () => {
    const public_key = agent(1).publicKey.replace("ed25519:", "");
    expect(succeeded(await world.send("GET", "/actors/orders-bot"))).to.include({ public_key, label: "Orders" });
  });

  it("keeps what is yet to be anchored", async () => {
    expect(
      (await dueAnchors(world.parts)).map(({ payload }) => `${payload.data.agent_name}: ${payload.event}`),
    ).to.have.members(["Agent 1: request.approved", "Agent 4: request.approved", "Agent 4: request.revoked"]);
  });

  it("keeps the webhook, and delivers the event that it missed under its secret", async () => {
    const [webhook] = (await ofService("webhooks")).webhooks;
    expect(webhook).to.deep.include({ events: ["request.revoked"], active: true, last_error: "it answered 503" });
    expect(webhook.url).to.match(/^http:\/\/127\.0\.0\.1:\d+\/hook$/);

    const received: { headers: IncomingHttpHeaders; body: string }[] = [];
    const receiver = createServer(async (request, response) => {
      received.push({ headers: request.headers, body: await text(request) });
      response.end();
    });
    await once(receiver.listen(0, "127.0.0.1"), "listening");
    try {
      await db.query("update webhooks set url = $1", [`http://127.0.0.1:${(receiver.address() as AddressInfo).port}`]);
      const now = () => new Date(Date.parse(at) + 3_600_000);
      await deliverWebhooks({ ...world.parts, now, allowPrivateWebhooks: true }, new AbortController().signal);
    } finally {
      receiver.close();
    }
    expect(received).to.have.length(1);
    const [{ headers, body }] = received;
    const signature = createHmac("sha256", "throwaway-webhook-secret").update(body).digest("hex");
    expect(headers).to.include({ "x-token": "throwaway", "x-sigilum-signature": `sha256=${signature}` });
    expect(JSON.parse(body)).to.nested.include({ event: "request.revoked", "data.agent_name": "Agent 4" });
  });

  it("takes new rows after the old ones", async () => {
    const { claim_id } = succeeded(await serviceWith(apiKey).submit(agent(5)), 201);
    expect((await ask("/v1/namespaces/throwaway/claims")).claims[0]).to.include({ claim_id });
    expect((await ask("/v1/namespaces/throwaway/history")).events[0]).to.include({ target: claim_id });
  });

  it("is refused under a later version", async () => {
    await db.query("insert into migrations (version) values (99)");
    await refusal(migrate(db), "DB_TOO_NEW");
  });
});
