import { expect } from "chai";
import { DatabaseNonceStore } from "../../sdk/service/nonces";
import type { ServiceOptions } from "../../sdk/service/start";
import { Passkey } from "./passkey";
import {
  callersOf,
  expectRefusal,
  startService,
  succeeded,
  uniqueName,
  type TestOwner,
  type TestService,
  type World,
} from "./support";

export function requestsBehaviour(current: () => World) {
  let world: World, owner: TestOwner, service: TestService, lookup: string;
  const agent = () => world.agent(owner.namespace);
  const others: World[] = [];
  const another = async (options: Partial<ServiceOptions>) => {
    others.push(await startService({ db: world.parts.db, ...options }));
    return others.at(-1)!;
  };

  before(async () => {
    world = current();
    owner = await world.owner();
    service = await world.service(owner);
    lookup = `/v1/namespaces/${owner.namespace}`;
  });
  afterEach(() => Promise.all(others.splice(0).map(({ stop }) => stop())));

  it("get a 400 that names the field", async () => {
    const submit = (fields: object) => service.submit(agent(), fields);
    const get = (target: string) => owner.call("GET", `${lookup}/${target}`);
    const put = (rule: object) => owner.call("PUT", `${lookup}/policy`, { auto_approve: [rule] });
    const hook = (fields: object) => {
      const sound = { url: world.url, events: ["request.revoked"], secret: "s".repeat(16) };
      return owner.call("POST", `/v1/services/${service.id}/webhooks`, { ...sound, ...fields });
    };
    const neutralPoint = `ed25519:${Buffer.from([1, ...Array(31).fill(0)]).toString("base64")}`;
    const cases = [
      ["namespace", submit({ namespace: "Not A Name" })],
      ["public_key", submit({ public_key: agent().publicKey.slice(0, -1) })],
      ["public_key", submit({ public_key: agent().publicKey.replace(/.=$/, "B=") })],
      ["public_key", submit({ public_key: neutralPoint })],
      ["agent_ip", submit({ agent_ip: undefined })],
      ["nonce", submit({ nonce: "short" })],
      ["subject", submit({ subject: 7 })],
      ...["a\0b", "a\ud800", "a\u202eb", "a".repeat(129)].map((name) => ["agent_name", submit({ agent_name: name })]),
      [
        "service",
        world.send("GET", `/v1/verify?namespace=abc&public_key=${agent().publicKey}`, undefined, { signer: agent() }),
      ],
      ["limit", get("claims?limit=0")],
      ["limit", get("claims?limit=1&limit=2")],
      ["offset", get("history?offset=99999999999999999999")],
      ["status", get("claims?status=all")],
      ["claimId", owner.decide("a%00b", "approve")],
      ["did", world.send("GET", "/.well-known/did/did:sigilum:a%00b")],
      ["body", owner.call("POST", "/v1/services", [])],
      ["slug", owner.call("PATCH", `/v1/services/${service.id}`, { slug: "renamed" })],
      ["auto_approve.0", put({})],
      ["auto_approve.0.from.0", put({ from: ["10.0.0.0/33"] })],
      ["auto_approve.0.service", put({ service: "not-yet-taken" })],
      ["auto_approve.0.form", put({ service: service.slug, form: ["10.0.0.0/8"] })],
      ["events.0", hook({ events: ["request.other"] })],
      ["secret", hook({ secret: "s".repeat(15) })],
      ["auth_header", hook({ auth_header: "Host", auth_value: "a" })],
      ["auth_value", hook({ auth_header: "X-Key", auth_value: "a\r\nHost: b" })],
      ["auth_value", hook({ auth_header: "X-Key" })],
      [
        "content-type",
        world.send("POST", "/v1/services", "{}", { bearer: owner.token, headers: { "content-type": "text/plain" } }),
      ],
    ] as [string, ReturnType<typeof get>][];
    for (const [field, pending] of cases) {
      const { status, body } = await pending;
      expect([status, body.code, body.details?.[0].field]).to.deep.equal([400, "VALIDATION_ERROR", field]);
      expect(body.error).to.include(field);
    }
  });

  it("may have a BOM, and may not be cut short or too large", async () => {
    const patch = (text: string) => owner.call("PATCH", `/v1/services/${service.id}`, text);
    expect(succeeded(await patch('\ufeff{\r\n"name": "Saved"\r\n}\r\n')).name).to.equal("Saved");
    expectRefusal(await patch('{"name":'), 400, "INVALID_JSON");
    succeeded(await patch("{}".padEnd(65_536)));
    expectRefusal(await patch("{}".padEnd(65_537)), 413, "BODY_TOO_LARGE");
    const streamed = { body: new Blob(["{}".padEnd(70_000)]).stream(), duplex: "half" };
    expectRefusal(await world.prepare("POST", "/v1/services", "", {})(world.url, streamed), 413, "BODY_TOO_LARGE");
    expectRefusal(await world.send("GET", "/v1/nothing"), 404, "NOT_FOUND");
  });

  it("may leave a key's plus signs unescaped, and be signed for 127.0.0.1", async () => {
    let who = agent();
    while (!who.publicKey.includes("+")) who = agent();
    const { claim_id } = succeeded(await service.submit(who), 201);
    succeeded(await owner.decide(claim_id, "approve"));
    const target = `/v1/verify?namespace=${who.namespace}&public_key=${who.publicKey}&service=${service.slug}`;
    const numeric = callersOf(world.url.replace("localhost", "127.0.0.1"), { now: world.parts.now });
    expect((await numeric.send("GET", target, undefined, { signer: who })).body.claim_id).to.equal(claim_id);
  });

  it("are accepted once, by one of two instances, for as long as their signature holds", async () => {
    const twin = await another({ origin: world.url, now: world.parts.now });
    const send = world.prepare("GET", lookup, undefined, { signer: agent() });
    const answers = await Promise.all(Array.from({ length: 12 }, (_, n) => send(n % 2 ? twin.url : world.url)));
    expect(answers.flatMap(({ body }) => body.code ?? [])).to.deep.equal(Array(11).fill("SIGNATURE_NONCE_REPLAY"));

    const sweep = () => new DatabaseNonceStore(world.parts.db).sweep(world.parts.now());
    world.travel(240_000);
    await sweep();
    expectRefusal(await send(), 409, "SIGNATURE_NONCE_REPLAY");
    world.travel(600_000);
    await sweep();
    expectRefusal(await send(), 401, "SIGNATURE_EXPIRED");
    expect(await world.parts.db.query("select * from nonces")).to.deep.equal([]);
  });

  it("spend no nonce when they were altered", async () => {
    const who = agent();
    const body = world.submission(who, service.slug);
    const send = world.prepare("POST", "/v1/claims", body, { signer: who, bearer: service.key });
    const altered = JSON.stringify({ ...body, agent_name: "Someone else" });
    expectRefusal(await send(world.url, { body: altered }), 401, "SIGNATURE_DIGEST_MISMATCH");
    succeeded(await send(), 201);
  });

  it("to sign up are refused once the service has its limit of owners, however they race", async () => {
    const { db, now } = world.parts;
    const [{ count }] = await db.query<{ count: number }>("select count(*) as count from owners");
    const closing = await startService({ db, now, limits: { owners: count + 1 } });
    const begin = async (fields = { email: "owner@example.com", namespace: uniqueName("owner") }) => {
      const options = await closing.send("GET", `/v1/auth/signup/options?${new URLSearchParams(fields)}`);
      return {
        options,
        body: options.status === 200 && { ...fields, credential: new Passkey(closing.url).create(options.body) },
      };
    };
    try {
      const begun = await Promise.all([begin(), begin(), begin()]);
      const answers = await Promise.all(begun.map(({ body }) => closing.send("POST", "/v1/auth/signup", body)));
      expect(answers.map(({ status }) => status).sort()).to.deep.equal([201, 403, 403]);
      expectRefusal((await begin()).options, 403, "OWNER_LIMIT_REACHED");
    } finally {
      await closing.stop();
    }
  });

  it("are limited by the minute, for each caller apart", async () => {
    const limits = { ownerPerMinute: 2, servicePerMinute: 2, verifyPerMinute: 2, anonymousPerMinute: 2 };
    let nowMs = world.parts.now().getTime();
    const tight = await another({ limits, now: () => new Date(nowMs), trustedProxies: ["127.0.0.1"] });
    const [second, secondKey] = [await world.owner(), await world.service(owner)];
    const from = (n: number) => ({ "x-forwarded-for": `198.51.100.${n}` });
    const callers = [
      (n: number) => tight.send("GET", "/v1/services", undefined, { bearer: [owner, second][n].token }),
      (n: number) => tight.serviceWith([service, secondKey][n]).list(),
      (n: number) => tight.send("GET", lookup, undefined, { signer: agent(), headers: from(n) }),
      (n: number) => tight.send("GET", lookup, undefined, { signer: agent(), bearer: [service, secondKey][n].key }),
      (n: number) => tight.send("GET", `/.well-known/did/${agent().did}`, undefined, { headers: from(n) }),
    ];
    for (const call of callers) {
      const answers = await Promise.all([call(0), call(0), call(0), call(1)]);
      expect([answers.map(({ status }) => status).sort(), answers[3].status]).to.deep.equal([
        [200, 200, 200, 429],
        200,
      ]);
      expect(answers.find(({ status }) => status === 429)!.headers.get("retry-after")).to.equal("60");
    }
    const guess = () => tight.serviceWith({ slug: service.slug, key: `sk_live_${"0".repeat(48)}` }).list();
    expect([await guess(), await guess(), await guess()].map(({ status }) => status)).to.deep.equal([401, 401, 429]);
    succeeded(await tight.send("GET", "/health"));
    nowMs += 60_000;
    for (const call of callers) succeeded(await call(0));
  });
}
