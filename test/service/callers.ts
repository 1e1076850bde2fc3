import { expect } from "chai";
import { actorOf } from "./actors.behaviour";
import { Passkey } from "./passkey";
import { callersOf, expectRefusal, succeeded, type Credentials, type World } from "./support";

/**
 * Who may call each route. A route that is not here fails the test. `self` is any owner, about their own things;
 * a number is what another owner gets for the things in the path.
 */
const ROUTES: Record<string, "anyone" | "signer" | "service" | "actor" | "self" | 403 | 404> = {
  "GET /health": "anyone",
  "GET /openapi.json": "anyone",
  "GET /.well-known/did/:did": "anyone",
  "GET /1.0/identifiers/:did": "anyone",
  "GET /actors/:actorId": "anyone",
  "POST /actors": "actor",
  "DELETE /actors/:actorId": "actor",
  "GET /v1/auth/signup/options": "anyone",
  "POST /v1/auth/signup": "anyone",
  "GET /v1/auth/login/options": "anyone",
  "POST /v1/auth/login": "anyone",
  "POST /v1/auth/logout": "self",
  "GET /v1/auth/me": "self",
  "PATCH /v1/auth/settings": "self",
  "GET /v1/auth/passkeys": "self",
  "GET /v1/auth/passkeys/options": "self",
  "POST /v1/auth/passkeys": "self",
  "PATCH /v1/auth/passkeys/:id": 404,
  "DELETE /v1/auth/passkeys/:id": 404,
  "GET /v1/verify": "signer",
  "GET /v1/namespaces/:namespace": "signer",
  "POST /v1/claims": "service",
  "GET /v1/namespaces/claims": "service",
  "GET /v1/claims/:claimId": 403,
  "POST /v1/claims/:claimId/approve": 403,
  "POST /v1/claims/:claimId/reject": 403,
  "POST /v1/claims/:claimId/revoke": 403,
  "GET /v1/namespaces/:namespace/claims": 403,
  "GET /v1/namespaces/:namespace/history": 403,
  "GET /v1/namespaces/:namespace/policy": 403,
  "PUT /v1/namespaces/:namespace/policy": 403,
  "GET /v1/services": "self",
  "POST /v1/services": "self",
  "GET /v1/services/:serviceId": 404,
  "PATCH /v1/services/:serviceId": 404,
  "GET /v1/services/:serviceId/keys": 404,
  "POST /v1/services/:serviceId/keys": 404,
  "DELETE /v1/services/:serviceId/keys/:keyId": 404,
  "GET /v1/services/:serviceId/webhooks": 404,
  "POST /v1/services/:serviceId/webhooks": 404,
  "DELETE /v1/services/:serviceId/webhooks/:webhookId": 404,
  "DELETE /v1/services/:serviceId": 404,
};

/** Any request or chore changes these. */
const BUSY_TABLES = ["nonces", "challenges", "leases"];

/** An owner with one of everything, and a sound request for each route about those things. */
async function furnish(world: World) {
  const owner = await world.owner();
  const [service, agent] = [await world.service(owner), world.agent(owner.namespace)];
  const claimOf = async (who: typeof agent) => succeeded(await service.submit(who), 201).claim_id as string;
  const [approved, pending] = [await claimOf(agent), await claimOf(world.agent(owner.namespace))];
  succeeded(await owner.decide(approved, "approve"));
  const webhook = { url: `${world.url}/health`, events: ["request.expired"], secret: "s".repeat(16) };
  const hooked = succeeded(await owner.call("POST", `/v1/services/${service.id}/webhooks`, webhook), 201);
  const passkeys = [new Passkey(world.url), new Passkey(world.url)];
  for (const passkey of passkeys) {
    const credential = passkey.create(succeeded(await owner.call("GET", "/v1/auth/passkeys/options")));
    succeeded(await owner.call("POST", "/v1/auth/passkeys", { name: "Key", credential }), 201);
  }
  const actor = actorOf(world);
  succeeded(await actor.register(), 201);

  const requestOf = (route: string, replaced = {}) => {
    const [method, pattern] = route.split(" ");
    const params = {
      ...{ namespace: owner.namespace, did: agent.did, id: passkeys[0].id, actorId: actor.id },
      ...{ serviceId: service.id, keyId: service.keyId, webhookId: hooked.id },
      claimId: pattern.endsWith("revoke") ? approved : pending,
      ...replaced,
    };
    const query = new URLSearchParams({
      namespace: owner.namespace,
      public_key: agent.publicKey,
      service: service.slug,
    });
    const search = /^\/v1\/(verify|namespaces\/claims)$/.test(pattern) ? `?${query}` : "";
    const body = {
      "POST /v1/claims": world.submission(agent, service.slug),
      "POST /actors": actor.fields,
      "PUT /v1/namespaces/:namespace/policy": { blocked_services: ["another"] },
      "POST /v1/services/:serviceId/webhooks": webhook,
    }[route];
    const target = pattern.replace(/:(\w+)/g, (_, name) => params[name] ?? expect.fail(`No ${name} for ${route}.`));
    return [method, target + search, method === "GET" ? undefined : (body ?? { name: "Changed" })] as const;
  };
  return { owner, service, agent, actor, requestOf, passkeyId: passkeys[0].id };
}

const routesFor = (...kinds: unknown[]) => Object.keys(ROUTES).filter((route) => kinds.includes(ROUTES[route]));

async function dump({ parts: { db } }: World) {
  const tables = await db.query<{ tablename: string }>("select tablename from pg_tables where schemaname = 'public'");
  const digests = tables
    .filter(({ tablename }) => !BUSY_TABLES.includes(tablename))
    .map(
      ({ tablename }) => `(select md5(string_agg(t::text, '' order by t::text)) from ${tablename} t) as ${tablename}`,
    );
  return db.query(`select ${digests.join(", ")}`);
}

/** It needs a database in which nothing else is going on. */
export function callersBehaviour(current: () => World) {
  let world: World, victim: Awaited<ReturnType<typeof furnish>>, other: typeof victim, before: unknown;

  async function refuses(route: string, callers: Record<string, [Credentials, number, string]>, via = world.send) {
    for (const [who, [credentials, status, code]] of Object.entries(callers)) {
      const answer = await via(...victim.requestOf(route), credentials);
      expect([answer.status, answer.body.code], `${route} as ${who}`).to.deep.equal([status, code]);
      expect(answer.body).to.have.all.keys("error", "code");
    }
  }

  it("is in the table and in the OpenAPI document, with the same guard", async () => {
    world = current();
    [victim, other] = [await furnish(world), await furnish(world)];
    const routes = new Set(world.app.routes.map(({ method, path }) => `${method} ${path}`));
    expect([...routes]).to.have.members(["ALL /*", ...Object.keys(ROUTES)]);

    const { paths } = succeeded(await world.send("GET", "/openapi.json"));
    const schemes = { anyone: "", signer: "signature", service: "signature,apiKey", actor: "actorToken" };
    for (const [route, kind] of Object.entries(ROUTES)) {
      const [method, path] = route.split(" ");
      const { security } = paths[path.replace(/:(\w+)/g, "{$1}")][method.toLowerCase()];
      expect(security.flatMap(Object.keys).join(), route).to.equal(schemes[kind] ?? "ownerToken,ownerCookie");
    }
  });

  it("of an owner's refuses all but an owner", async () => {
    const { owner, service, agent } = victim;
    const gone = await world.owner();
    succeeded(await gone.call("POST", "/v1/auth/logout"));
    const [head, claims] = owner.token.split(".");
    const unsigned = `${Buffer.from('{"alg":"none"}').toString("base64url")}.${claims}.`;
    const crossSite = { cookie: `sigilum_token=${owner.token}`, origin: "https://elsewhere.example" };
    before = await dump(world);
    for (const route of routesFor("self", 403, 404)) {
      await refuses(route, {
        nobody: [{}, 401, "UNAUTHORIZED"],
        "its agent": [{ signer: agent }, 401, "UNAUTHORIZED"],
        "its service": [{ signer: agent, bearer: service.key }, 401, "UNAUTHORIZED"],
        "an unsigned token": [{ bearer: unsigned }, 401, "UNAUTHORIZED"],
        "a spliced token": [{ bearer: [head, claims, other.owner.token.split(".")[2]].join(".") }, 401, "UNAUTHORIZED"],
        "an ended session": [{ bearer: gone.token }, 401, "TOKEN_EXPIRED"],
        "another site's page": [{ headers: crossSite }, 403, "CROSS_ORIGIN"],
      });
    }
  });

  it("about one owner's things refuses another owner", async () => {
    const bearer = other.owner.token;
    for (const route of routesFor(403)) await refuses(route, { "another owner": [{ bearer }, 403, "FORBIDDEN"] });
    for (const route of routesFor(404)) await refuses(route, { "another owner": [{ bearer }, 404, "NOT_FOUND"] });
    for (const route of routesFor(404).filter((route) => /:serviceId.*:/.test(route))) {
      const underOwnService = victim.requestOf(route, { serviceId: other.service.id });
      expectRefusal(await world.send(...underOwnService, { bearer }), 404, "NOT_FOUND");
    }
    for (const route of routesFor("self").filter((route) => route.startsWith("GET"))) {
      const shown = JSON.stringify(succeeded(await world.send(...victim.requestOf(route), { bearer })));
      for (const name of [victim.owner.id, victim.owner.namespace, victim.service.slug, victim.passkeyId]) {
        expect(shown, route).not.to.include(name);
      }
    }
  });

  it("that is signed refuses all but a fresh signature for this service", async () => {
    const { owner, service, agent } = victim;
    const sound = { signer: agent, bearer: service.key };
    const { now } = world.parts;
    const late = callersOf(world.url, { now: () => new Date(now().getTime() - 400_000) });
    const elsewhere = callersOf(world.url, { now, origin: "https://elsewhere.example" });
    const impostor = { ...agent, privateKey: other.agent.privateKey };
    for (const route of routesFor("signer", "service")) {
      await refuses(route, {
        nobody: [{}, 401, "SIGNATURE_MISSING"],
        "its owner": [{ bearer: owner.token }, 401, "SIGNATURE_MISSING"],
        "a key alone": [{ bearer: service.key }, 401, "SIGNATURE_MISSING"],
        "an impostor": [{ ...sound, signer: impostor }, 401, "SIGNATURE_INVALID"],
      });
      await refuses(route, { "a late caller": [sound, 401, "SIGNATURE_EXPIRED"] }, late.send);
      await refuses(route, { "another host's caller": [sound, 401, "SIGNATURE_INVALID"] }, elsewhere.send);
      if (route === "GET /v1/namespaces/claims") continue;
      const stranger = { ...sound, signer: other.agent };
      await refuses(route, { "another namespace's agent": [stranger, 403, "SIGNATURE_NAMESPACE_MISMATCH"] });
    }
  });

  it("of a service's refuses all but that service", async () => {
    const signer = victim.agent;
    for (const route of routesFor("service")) {
      const bad = route.startsWith("POST") ? ([403, "FORBIDDEN"] as const) : ([401, "UNAUTHORIZED"] as const);
      await refuses(route, {
        "an agent alone": [{ signer }, 401, "UNAUTHORIZED"],
        "its owner": [{ signer, bearer: victim.owner.token }, ...bad],
        "a guessed key": [{ signer, bearer: victim.service.key.slice(0, 12).padEnd(56, "0") }, ...bad],
        "another service": [{ signer, bearer: other.service.key }, 403, "FORBIDDEN"],
      });
    }
  });

  it("of an actor's refuses all but that actor's token for this registry", async () => {
    const { owner, service, agent, actor } = victim;
    for (const route of routesFor("actor")) {
      const [method, target] = victim.requestOf(route);
      const tokenOf = (who: typeof actor, registry?: string) => ({ headers: who.headers(method, target, registry) });
      await refuses(route, {
        nobody: [{}, 401, "UNAUTHORIZED"],
        "an owner": [{ bearer: owner.token }, 401, "UNAUTHORIZED"],
        "a service": [{ signer: agent, bearer: service.key }, 401, "UNAUTHORIZED"],
        "another actor": [tokenOf(other.actor), 401, "UNKNOWN_ACTOR"],
        "an impostor": [tokenOf(actorOf(world, actor.id)), 401, "SIGNATURE_INVALID"],
        "another registry": [tokenOf(actor, "https://elsewhere.example"), 403, "FORBIDDEN"],
      });
    }
  });

  it("has changed nothing for any of them", async () => {
    expect(await dump(world)).to.deep.equal(before);
  });

  it("takes the same request from the right caller", async () => {
    const { owner, service, agent, requestOf } = victim;
    for (const route of routesFor("signer", "service")) {
      succeeded(await world.send(...requestOf(route), { signer: agent, bearer: service.key }));
    }
    // The one pending claim cannot be both approved and rejected.
    for (const route of routesFor(403, 404)) {
      const { status } = await world.send(...requestOf(route), { bearer: owner.token });
      expect(status, route).to.be.oneOf(route.endsWith("reject") ? [409] : [200, 201]);
    }
  });
}
