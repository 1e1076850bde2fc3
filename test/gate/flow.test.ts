import { createHash } from "node:crypto";
import { expect } from "chai";
import { PassrootError } from "../../sdk/encoding/errors";
import { x511, type X511Config } from "../../sdk/gate";
import { useClock } from "./clock";
import { appWith, configWith, DOMAIN, notary, note, outcome, plainAdapter, Visitor } from "./support";

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");
const visitorOf = (changes?: Partial<X511Config>) => new Visitor(appWith(changes));

describe("the gate", () => {
  const wait = useClock();

  describe("an unverified request", () => {
    it("gets a page with 511, under a policy that lets nothing in from elsewhere", async () => {
      const response = await visitorOf().fetch("/adults");
      expect(response.status).to.equal(511);
      expect(response.headers.get("cache-control")).to.equal("no-store");
      expect(response.headers.get("content-security-policy"))
        .to.include("default-src 'none'")
        .and.include("frame-ancestors 'none'")
        .and.not.match(/unsafe|https?:|\*/);
      expect(await response.text()).to.include("You are at least 18 years old.");
    });

    for (const [accept, type] of [
      ["application/json", "application/json"],
      ["application/json, text/plain, */*", "application/json"],
      ["text/html;q=0.5, Application/JSON", "application/json"],
      ["text/html,application/xhtml+xml,*/*;q=0.8", "text/html"],
      ["application/json;q=0", "text/html"],
      ["*/*", "text/html"],
    ]) {
      it(`gets ${type} for ${accept}`, async () => {
        const { headers } = await visitorOf().fetch("/adults", { headers: { accept } });
        expect(headers.get("content-type")).to.include(type);
      });
    }

    for (const cookie of ["x511=", "x511=~~.", "x511=%E0%A4%A", "a=b"]) {
      it(`is what the cookie ${cookie} makes`, async () => {
        expect(await Object.assign(visitorOf(), { cookie }).status()).to.equal(511);
      });
    }
  });

  describe("a session", () => {
    it("names the visitor by the hash of the provider's id, among other cookies", async () => {
      const alice = await visitorOf().enter();
      alice.cookie = `a=b; x511=stale; ${alice.cookie}; c=d`;
      const response = await alice.fetch("/adults");
      expect(await response.text()).to.equal(sha256("alice"));
      expect(response.headers.get("x-verification-id")).to.equal(sha256("alice"));
    });

    for (const [dev, end] of [
      [false, "; Secure"],
      [true, ""],
    ] as const) {
      it(`has a cookie that survives an inbound link, with dev ${dev}`, async () => {
        const alice = visitorOf({ dev });
        const cookie = (await alice.claim(await alice.proven())).headers.get("set-cookie")!;
        expect(cookie.replace(/=[^;]+/, "")).to.equal(`x511; Max-Age=1800; Path=/; HttpOnly; SameSite=Lax${end}`);
      });
    }

    it("admits one of many parallel requests in one-shot mode", async () => {
      const alice = await visitorOf({ mode: undefined }).enter();
      expect(await Promise.all([1, 2, 3].map(() => alice.status()))).to.have.members([200, 511, 511]);
    });

    it("admits each of two tabs, although both claim before either reloads", async () => {
      const alice = visitorOf({ mode: undefined });
      for (const tab of [await alice.proven(), await alice.proven()]) await alice.claim(tab);
      expect(await Promise.all([1, 2, 3].map(() => alice.status()))).to.have.members([200, 200, 511]);
    });

    it("outlives any number of passes of another gate on the site", async () => {
      const [shop, bar] = [appWith(), appWith({ basePath: "/bar", mode: undefined })];
      const alice = await new Visitor(shop).enter();
      alice.send = bar;
      for (let visit = 0; visit < 20; visit++) {
        const claimed = await alice.claim(await alice.proven());
        expect(claimed.headers.get("set-cookie")).to.include("Max-Age=1800;");
        expect(await alice.status()).to.equal(200);
      }
      expect(alice.cookie.length).to.be.below(400);
      expect(await Object.assign(alice, { send: shop }).status()).to.equal(200);
    });
  });

  describe("in a user's own adapter, which knows no expiry,", () => {
    const visitor = (changes = {}) => visitorOf({ sessionAdapter: plainAdapter(), ...changes });

    for (const [mode, seconds] of [
      [{ type: "session", ttl: 1800 }, 1800],
      [{ type: "one-shot" }, 60],
    ] as const) {
      it(`ends a ${mode.type} pass after ${seconds} seconds`, async () => {
        const [early, late] = [await visitor({ mode }).enter(), await visitor({ mode }).enter()];
        await wait(seconds - 1);
        expect(await early.status()).to.equal(200);
        await wait(1);
        expect(await late.status()).to.equal(511);
      });
    }

    it("ends a challenge, and a proof that nobody claims, after ten minutes", async () => {
      const alice = visitor();
      const [open, proven] = [await alice.challenge(), await alice.proven()];
      await wait(600);
      expect(await outcome(alice.prove(open))).to.equal("410 CHALLENGE_CLOSED");
      expect(await outcome(alice.claim(proven))).to.equal("409 NOTHING_TO_CLAIM");
    });

    it("ends a session in use when its time is up, or when the store drops it", async () => {
      const entries = new Map<string, string>();
      const [alice, bob] = [await visitor().enter(), await visitor({ sessionAdapter: plainAdapter(entries) }).enter()];
      expect([await alice.status(), await bob.status()]).to.deep.equal([200, 200]);
      entries.clear();
      expect(await bob.status()).to.equal(511);
      await wait(1800);
      expect(await alice.status()).to.equal(511);
    });

    it("stores no token, no watch key and no raw id", async () => {
      const [store, written] = [plainAdapter(), [] as unknown[]];
      const set = (...entry: [string, string?]) => (written.push(entry), store.set(...entry));
      const alice = visitor({ sessionAdapter: { ...store, set } });
      const view = await alice.proven();
      await alice.claim(view);
      expect(written).to.have.length(3);
      for (const secret of [view.token, view.eventsUrl.slice(-64), alice.cookie.split(".")[2], "alice"]) {
        expect(JSON.stringify(written)).not.to.include(secret);
      }
    });

    it("admits nobody on a damaged value, or one of another version", async () => {
      const entries = new Map<string, string>();
      const alice = await visitor({ sessionAdapter: plainAdapter(entries) }).enter();
      const [[key, value]] = entries;
      for (const damaged of ["", "null", value.slice(1), value.replace('"version":1', '"version":2')]) {
        entries.set(key, damaged);
        expect(await alice.status(), damaged).to.equal(511);
      }
    });
  });

  describe("a proof", () => {
    for (const dev of [false, true]) {
      it(`of a minor, or a forged one, is refused and leaves the challenge open, with dev ${dev}`, async () => {
        const alice = visitorOf({ dev });
        const view = await alice.challenge();
        for (const body of [note(view.id, "tom", 17), { ...note(view.id, "tom", 17), age: 18 }]) {
          expect(await outcome(alice.prove(view, body))).to.equal("403 PROOF_REFUSED");
        }
        expect(await outcome(alice.claim(view))).to.equal("409 NOTHING_TO_CLAIM");
        expect(await outcome(alice.prove(view))).to.equal("200 success");
      });
    }

    it("counts for its own challenge alone, whichever the body names", async () => {
      const alice = visitorOf({ providers: [notary({ challengeOf: (body) => (body as { named: string }).named })] });
      const [first, second] = [await alice.challenge(), await alice.challenge()];
      expect(await outcome(alice.prove(second, { ...note(first.id), named: second.id }))).to.equal("403 PROOF_REFUSED");
      for (const view of [first, second]) expect(await outcome(alice.claim(view))).to.equal("409 NOTHING_TO_CLAIM");
    });

    it("cannot be replaced by a second, even one that comes at the same time", async () => {
      const alice = visitorOf();
      const view = await alice.challenge();
      const people = ["ann", "bob", "cy"];
      const outcomes = await Promise.all(people.map((person) => outcome(alice.prove(view, note(view.id, person)))));
      expect(outcomes).to.have.members(["200 success", "410 CHALLENGE_CLOSED", "410 CHALLENGE_CLOSED"]);
      expect(await outcome(alice.prove(view, note(view.id, "late")))).to.equal("410 CHALLENGE_CLOSED");
      await alice.claim(view);
      expect(await (await alice.fetch("/adults")).text()).to.equal(sha256(people[outcomes.indexOf("200 success")]));
    });

    it("gives nothing when replayed after the claim", async () => {
      const alice = visitorOf();
      const view = await alice.proven();
      await alice.claim(view);
      expect(await outcome(alice.prove(view))).to.equal("410 CHALLENGE_CLOSED");
      expect(await outcome(alice.claim(view))).to.equal("409 NOTHING_TO_CLAIM");
    });

    it("may come over a provider's own connection, which only the challenge's page can open", async () => {
      let settle!: (uniqueId: string) => Promise<void>;
      const begin = async (_: unknown, onProof: typeof settle) => ((settle = onProof), "https://bridge.example");
      const alice = visitorOf({ providers: [notary({ begin })] });
      const view = await alice.challenge();
      const claimUrl = view.offers[0].beginUrl!;
      expect(await outcome(alice.claim({ claimUrl, token: "0".repeat(48) }))).to.equal("410 CHALLENGE_CLOSED");
      expect(await outcome(alice.claim({ ...view, claimUrl }, {}))).to.equal("403 WRONG_ORIGIN");
      expect(await (await alice.claim({ ...view, claimUrl })).json()).to.include({ link: "https://bridge.example" });
      await settle("ann");
      expect(await settle("bob").catch(({ code }) => code)).to.equal("CHALLENGE_CLOSED");
      await alice.claim(view);
      expect(await (await alice.fetch("/adults")).text()).to.equal(sha256("ann"));
    });
  });

  describe("beside another gate on the same store", () => {
    const OTHERS: Record<string, Partial<X511Config>> = {
      age: { disclosures: { minAge: 21 } },
      countries: { disclosures: { minAge: 18, nationality: { excluded: ["RUS"] } } },
      sanctions: { disclosures: { minAge: 18, sanctions: true } },
      lifetime: { mode: { type: "session", ttl: 60 } },
      "dev setting": { dev: true },
      "provider's terms": { providers: [notary({ terms: "another chain" })] },
    };
    for (const [what, changes] of Object.entries(OTHERS)) {
      it(`shares no challenge, proof or cookie if they differ in ${what}`, async () => {
        const sessionAdapter = plainAdapter();
        const [here, there] = [visitorOf({ sessionAdapter }), visitorOf({ sessionAdapter, ...changes })];
        const [open, proven, theirs] = [await here.challenge(), await here.proven(), await there.challenge()];
        expect(await outcome(there.prove(theirs, note(open.id)))).to.equal("410 CHALLENGE_CLOSED");
        expect(await outcome(there.claim({ ...theirs, token: proven.token }))).to.equal("409 NOTHING_TO_CLAIM");
        await here.claim(proven);
        there.cookie = here.cookie.replace(proven.claimUrl.slice(-12), theirs.claimUrl.slice(-12));
        expect([await here.status(), await there.status()]).to.deep.equal([200, 511]);
      });
    }

    it("shares its sessions if their rules are the same, however spelt", async () => {
      const sessionAdapter = plainAdapter();
      const app = (excluded: string[]) =>
        appWith({ sessionAdapter, disclosures: { minAge: 18, nationality: { excluded } } });
      const alice = await new Visitor(app(["RUS", "BLR"])).enter();
      expect(await Object.assign(alice, { send: app(["BLR", "RUS", "BLR"]) }).status()).to.equal(200);
    });
  });

  describe("a claim", () => {
    it("cannot be made, nor its stream read, with what the QR code or the stream's URL shows", async () => {
      const alice = visitorOf();
      const view = await alice.proven();
      const [eve, watchKey] = [new Visitor(alice.send), view.eventsUrl.slice(-64)];
      expect(JSON.stringify(view.offers)).to.include(view.id).and.not.include(view.token).and.not.include(watchKey);
      expect(await outcome(eve.fetch(view.eventsUrl.replace(watchKey, view.id)))).to.equal("400 MALFORMED_REQUEST");
      for (const token of [view.id, watchKey]) {
        expect(await outcome(eve.claim({ ...view, token }))).to.equal("400 MALFORMED_REQUEST");
      }
      expect(await outcome(eve.claim(await eve.challenge()))).to.equal("409 NOTHING_TO_CLAIM");
      expect(await outcome(alice.claim(view))).to.equal("200 success");
    });

    it("needs the page's own origin, and is not spent without it", async () => {
      const alice = visitorOf();
      const view = await alice.proven();
      for (const origin of [undefined, "null", "http://shop.example", "https://blog.shop.example"]) {
        const response = await alice.claim(view, origin ? { origin } : {});
        expect(response.headers.has("access-control-allow-origin")).to.equal(false);
        expect(await outcome(response)).to.equal("403 WRONG_ORIGIN");
      }
      expect(await outcome(alice.claim(view))).to.equal("200 success");
    });

    it("is won by one of many", async () => {
      const alice = visitorOf();
      const view = await alice.proven();
      const outcomes = await Promise.all(Array.from({ length: 20 }, () => outcome(alice.claim(view))));
      expect(outcomes.sort()).to.deep.equal(["200 success", ...Array(19).fill("409 NOTHING_TO_CLAIM")]);
    });
  });

  describe("the callback", () => {
    it("answers a wallet on any origin, without credentials, also when it refuses", async () => {
      const alice = visitorOf();
      const view = await alice.challenge();
      const preflight = await alice.fetch("/x511/verify/notary", { method: "OPTIONS" });
      expect([preflight.status, preflight.headers.get("access-control-allow-headers")]).to.eql([204, "content-type"]);
      for (const { headers } of [preflight, await alice.prove(view, null), await alice.prove(view)]) {
        expect(headers.get("access-control-allow-origin")).to.equal("*");
        expect(headers.has("access-control-allow-credentials")).to.equal(false);
        expect(headers.get("cache-control")).to.equal("no-store");
      }
    });

    it("refuses what is no JSON, names no challenge, or is over 64 KiB", async () => {
      const post = (body: string) => outcome(visitorOf().fetch("/x511/verify/notary", { method: "POST", body }));
      for (const body of ["", "{", '{"challenge":"../x"}', "1".padEnd(65_536)]) {
        expect(await post(body)).to.equal("400 MALFORMED_REQUEST");
      }
      expect(await post("1".padEnd(65_537))).to.equal("413 BODY_TOO_LARGE");
    });

    it("refuses with the status that the provider's app needs", async () => {
      const alice = visitorOf({ providers: [notary({ refusalStatus: 200 })] });
      const view = await alice.challenge();
      expect(await outcome(alice.prove(view, note(view.id, "tom", 17)))).to.equal("200 PROOF_REFUSED");
    });

    it("checks ten proofs a minute for a challenge, which holds up no other", async () => {
      const alice = visitorOf();
      const view = await alice.challenge();
      for (let tries = 0; tries < 10; tries++)
        expect((await alice.prove(view, note(view.id, "", 1))).status).to.eql(403);
      expect(await outcome(alice.prove(view))).to.equal("429 TOO_MANY_REQUESTS");
      await alice.proven();
      await wait(60);
      expect(await outcome(alice.prove(view))).to.equal("200 success");
    });

    it("checks callbacksPerMinute in all, and counts none that has no open challenge", async () => {
      const alice = visitorOf({ limits: { callbacksPerMinute: 2 } });
      const answered = await alice.proven();
      for (let tries = 0; tries < 3; tries++) expect((await alice.prove(answered)).status).to.equal(410);
      await alice.proven();
      expect(await outcome(alice.prove(await alice.challenge()))).to.equal("429 TOO_MANY_REQUESTS");
    });

    it("checks thirty a minute for one client", async () => {
      const alice = visitorOf({ limits: { clientOf: (request) => request.headers.get("x-real-ip") } });
      const from = async (ip: string) =>
        (await alice.prove(await alice.challenge(), undefined, { "x-real-ip": ip })).status;
      for (let tries = 0; tries < 30; tries++) expect(await from("a")).to.equal(200);
      expect([await from("a"), await from("b")]).to.deep.equal([429, 200]);
    });
  });

  describe("its routes", () => {
    it("are under the base path alone", async () => {
      const statuses = (basePath: string, paths: string[]) => {
        const { verify } = x511(configWith({ basePath }));
        return Promise.all(paths.map(async (path) => (await verify(new Request(DOMAIN + path))).status));
      };
      const others = ["/claim", "/a/bc/claim", "/x/a/b/claim", "/a/b/verify/email", "/x?to=/a/b/claim"];
      expect(await statuses("/a/b", ["/a/b/claim", ...others])).to.deep.equal([405, ...others.map(() => 404)]);
      expect(await statuses("/", ["/claim", "/a/claim"])).to.deep.equal([405, 404]);
    });
  });

  describe("when something is down", () => {
    const secret = new Error("redis://:hunter2@db");

    it("answers 503 on every route for a store that fails, and keeps its error to itself", async () => {
      const [sessionAdapter, heard] = [plainAdapter(), [] as Error[]];
      const app = appWith({ sessionAdapter, onError: (error) => heard.push(error as Error) });
      const [alice, bob] = [await new Visitor(app).enter(), new Visitor(app)];
      const [open, proven] = [await bob.challenge(), await bob.proven()];
      const fail = () => Promise.reject(secret);
      Object.assign(sessionAdapter, { get: fail, set: fail, consume: fail });
      const tries = [alice.fetch("/"), bob.fetch("/"), bob.fetch(open.eventsUrl), bob.prove(open), bob.claim(proven)];
      expect(await Promise.all(tries.map(outcome))).to.deep.equal(Array(5).fill("503 STORE_FAILED"));
      expect(heard).to.have.length(5);
      expect(heard.map(({ message, cause }) => `${message} ${cause}`).join()).not.to.include("hunter2");
    });

    it("answers 503 for a store that never answers", async () => {
      const answer = visitorOf({ sessionAdapter: { ...plainAdapter(), set: () => new Promise(() => {}) } }).fetch("/");
      await wait(3);
      expect(await outcome(answer)).to.equal("503 STORE_FAILED");
    });

    it("answers 503 for a provider that fails, and tells only onError why, even if that throws", async () => {
      const heard: unknown[] = [];
      const onError = (error: unknown) => (heard.push(error), expect.fail());
      const alice = visitorOf({ dev: true, onError, providers: [notary({ verify: () => Promise.reject(secret) })] });
      const response = await alice.prove(await alice.challenge());
      expect(await response.clone().text()).not.to.include("hunter2");
      expect(await outcome(response)).to.equal("503 PROVIDER_FAILED");
      expect(heard).to.deep.equal([secret]);
    });

    it("offers the providers that work; if none does, it says why in dev alone", async () => {
      const broken = notary({ offer: () => Promise.reject(new PassrootError("RPC_FAILED", "No chain.")) }, "broken");
      const { offers } = await visitorOf({ providers: [broken, notary()] }).challenge();
      expect(offers.map(({ provider }) => provider)).to.deep.equal(["notary"]);
      const reason = async (dev: boolean) =>
        (await (await visitorOf({ dev, providers: [broken] }).fetch("/")).json()).reason;
      expect([await reason(true), await reason(false)]).to.eql(["No chain.", "Proofs cannot be checked just now."]);
    });
  });
});
