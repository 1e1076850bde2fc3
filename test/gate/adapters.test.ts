import { createHash } from "node:crypto";
import { expect } from "chai";
import { Elysia } from "elysia";
import { Hono } from "hono";
import { MemorySessionAdapter, type X511Config } from "../../sdk/gate";
import { x511 as forElysia } from "../../sdk/gate/elysia";
import { x511 as forHono } from "../../sdk/gate/hono";
import { configWith, DOMAIN, plainAdapter, Visitor, type Send } from "./support";

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");
const CACHED = {
  "Cache-Control": "public, max-age=60",
  "CDN-Cache-Control": "max-age=60",
  "X-Verification-Id": "mine",
};

interface Context {
  request: Request;
  uniqueId(): string;
  setHeaders(headers: Record<string, string>): void;
}
type Handler = (context: Context) => string | Response | Promise<string>;

/** Each gates /adults, and leaves /open to echo the request's X-Verification-Id. */
const APPS: Record<string, (config: X511Config, handler: Handler) => Send> = {
  Hono(config, handler) {
    const { verify, verified } = forHono(config);
    return new Hono()
      .onError((_, c) => c.text("Sorry", 500))
      .use(verify)
      .get("/open", (c) => c.text(String(c.req.header("x-verification-id") ?? null)))
      .use("/adults", verified)
      .all("/adults", verified, async (c) => {
        const setHeaders = (headers: object) =>
          Object.entries(headers).forEach(([name, value]) => c.header(name, value));
        const answer = await handler({ request: c.req.raw, uniqueId: () => c.var.x511.uniqueId, setHeaders });
        return typeof answer === "string" ? c.text(answer) : answer;
      }).fetch;
  },
  "Elysia's plugin"(config, handler) {
    const { gated, verified } = forElysia(config);
    return new Elysia()
      .get("/open", ({ request }) => String(request.headers.get("x-verification-id")))
      .use(gated)
      .all(
        "/adults",
        ({ request, x511, set }) =>
          handler({ request, uniqueId: () => x511.uniqueId, setHeaders: (headers) => (set.headers = headers) }),
        { beforeHandle: verified },
      ).fetch;
  },
  "Elysia's two hooks"(config, handler) {
    const { verify, verified } = forElysia(config);
    return new Elysia()
      .get("/open", ({ request }) => String(request.headers.get("x-verification-id")))
      .onBeforeHandle({ as: "scoped" }, verified)
      .onRequest(verify)
      .all("/adults", ({ request, store, set }) => {
        const uniqueId = () => (store as { x511: { uniqueId: string } }).x511.uniqueId;
        return handler({ request, uniqueId, setHeaders: (headers) => Object.assign(set.headers, headers) });
      }).fetch;
  },
};

for (const [name, appOf] of Object.entries(APPS)) {
  describe(`the gate on ${name}`, () => {
    const entered = (handler: Handler, changes = {}) => new Visitor(appOf(configWith(changes), handler)).enter();

    it("runs the handler once for a one-shot pass, with the body unread, and for nobody else", async () => {
      let runs = 0;
      const alice = await entered(({ request }) => (runs++, request.text()), { mode: undefined });
      const post = { method: "POST", headers: { "content-type": "application/json" }, body: "[1]" };
      expect(await (await alice.fetch("/adults", post)).text()).to.equal("[1]");
      expect([await alice.status(), runs]).to.deep.equal([511, 1]);
    });

    it("answers 503, and runs no handler, when the store is down", async () => {
      const sessionAdapter = plainAdapter();
      const alice = await entered(() => "Welcome", { sessionAdapter });
      sessionAdapter.get = () => Promise.reject(new Error("down"));
      expect(await alice.status()).to.equal(503);
    });

    it("admits a returning visitor for just as long as the store in memory has the session", async () => {
      const [sessionAdapter, keys] = [new MemorySessionAdapter(), [] as string[]];
      const set = sessionAdapter.set.bind(sessionAdapter);
      sessionAdapter.set = (key, ...rest) => (keys.push(key), set(key, ...rest));
      const alice = await entered(({ uniqueId }) => uniqueId(), { sessionAdapter });
      for (let visit = 0; visit < 2; visit++) {
        const response = await alice.fetch("/adults");
        expect([await response.text(), response.headers.get("cache-control")]).to.eql([sha256("alice"), "no-store"]);
      }
      const cookie = alice.cookie.replace(/\w(?=\.\d+$)/, (last) => (last === "0" ? "1" : "0"));
      expect(await Object.assign(new Visitor(alice.send), { cookie }).status()).to.equal(511);
      await sessionAdapter.consume(keys.find((key) => key.startsWith("session:")));
      expect(await alice.status()).to.equal(511);
    });

    it("keeps each of many parallel requests to its own visitor", async () => {
      const people = ["ann", "bob", "cy", "dee"];
      const waiting: (() => void)[] = [];
      const app = appOf(configWith(), async ({ uniqueId }) => {
        await new Promise<void>((resolve) => waiting.push(resolve) === people.length && waiting.forEach((go) => go()));
        return uniqueId();
      });
      const visitors = await Promise.all(people.map((person) => new Visitor(app, person).enter()));
      const answers = await Promise.all(visitors.map((visitor) => visitor.fetch("/adults")));
      expect(await Promise.all(answers.map((answer) => answer.text()))).to.deep.equal(people.map(sha256));
      expect(answers.map(({ headers }) => headers.get("x-verification-id"))).to.deep.equal(people.map(sha256));
    });

    it("drops an incoming X-Verification-Id on every route, also where headers are immutable", async () => {
      const alice = await entered(({ request }) => String(request.headers.get("x-verification-id")));
      const headers = { "X-Verification-Id": sha256("alice") };
      expect((await new Visitor(alice.send).fetch("/adults", { headers })).status).to.equal(511);
      for (const path of ["/adults", "/open"]) {
        expect(await (await alice.fetch(path, { headers })).text()).to.equal("null");
        const frozen = new Request(DOMAIN + path, { headers: { ...headers, cookie: alice.cookie } });
        frozen.headers.delete = () => expect.fail("immutable");
        expect(await (await alice.send(frozen)).text()).to.equal("null");
      }
    });

    const ANSWERS: [string, number, Handler][] = [
      ["says nothing", 200, () => "Welcome"],
      ["asks for caching", 200, ({ setHeaders }) => (setHeaders(CACHED), "Welcome")],
      ["asks for caching and throws", 500, ({ setHeaders }) => (setHeaders(CACHED), expect.fail())],
      ["gives an immutable response", 302, () => Response.redirect(DOMAIN)],
      ["gives a cacheable response of its own", 200, () => new Response("Welcome", { headers: CACHED })],
    ];
    // A hook that runs before the handler never sees its response: the manual sends such handlers to the plugin.
    for (const [what, status, handler] of ANSWERS.slice(0, name.endsWith("hooks") ? -1 : undefined)) {
      it(`forbids caching when the handler ${what}`, async () => {
        const response = await (await entered(handler)).fetch("/adults");
        const headers = ["cache-control", "cdn-cache-control", "x-verification-id"].map((key) =>
          response.headers.get(key),
        );
        expect([response.status, ...headers]).to.deep.equal([status, "no-store", null, sha256("alice")]);
      });
    }
  });
}

describe("the gate's place in an app", () => {
  const honoWith = (changes: Partial<X511Config>, app = new Hono()) => {
    const { verify, verified } = forHono(configWith(changes));
    return app.use(verify).get("/adults", verified, (c) => c.text("Welcome"));
  };
  const basePath = "/api/x511";
  const MOUNTS: Record<string, () => Send> = {
    "Hono's basePath": () => honoWith({ basePath }, new Hono().basePath("/api")).fetch,
    "Hono's route": () => new Hono().route("/api", honoWith({ basePath })).fetch,
    "a mount that strips the prefix": () => new Hono().mount("/api", honoWith({ basePath }).fetch).fetch,
    "Elysia's prefix": () =>
      new Elysia().use(
        new Elysia({ prefix: "/api" }).use(forElysia(configWith({ basePath })).gated).get("/adults", "Hi"),
      ).fetch,
    "verified placed before verify": () => {
      const { verify, verified } = forHono(configWith());
      return new Hono().use(verified, verify).get("*", (c) => c.text("Welcome")).fetch;
    },
  };
  for (const [what, appOf] of Object.entries(MOUNTS)) {
    it(`works under ${what}`, async () => {
      expect(await (await new Visitor(appOf()).enter("/api/adults")).status("/api/adults")).to.equal(200);
    });
  }

  it("lets two gates share a base path and a browser", async () => {
    const [shop, bar] = [18, 21].map((minAge) => forHono(configWith({ disclosures: { minAge } })));
    const app = new Hono().use(shop.verify, bar.verify).use("/shop", shop.verified).use("/bar", bar.verified);
    const alice = await new Visitor(app.get("*", (c) => c.text("Welcome")).fetch).enter("/shop");
    await alice.enter("/bar");
    expect([await alice.status("/shop"), await alice.status("/bar")]).to.deep.equal([200, 200]);
  });

  it("lets no cache reuse a Response that Elysia shows to no hook of the gate", async () => {
    const { verify, verified } = forElysia(configWith());
    const app = new Elysia()
      .onRequest(verify)
      .onBeforeHandle(verified)
      .onError(() => new Response("Sorry", { status: 500, headers: CACHED }))
      .get("/adults", () => new Response("Welcome", { headers: CACHED }))
      .get("/broken", () => expect.fail());
    const alice = await new Visitor(app.fetch).enter();
    const answers = [await alice.fetch("/adults"), await alice.fetch("/broken")];
    expect(answers.map(({ status, headers }) => `${status} ${headers.get("vary")}`)).to.deep.equal(["200 *", "500 *"]);
  });

  it("shares the rest of Elysia's store, and leaves no visitor in it", async () => {
    const app = new Elysia()
      .state("visits", 0)
      .get("/open", ({ store }) => store)
      .use(forElysia(configWith()).gated)
      .get("/adults", ({ store }) => ++store.visits);
    const alice = await new Visitor(app.fetch).enter();
    await Promise.all([alice.status(), alice.status()]);
    expect(await (await alice.fetch("/open")).json()).to.deep.equal({ visits: 2 });
  });
});
