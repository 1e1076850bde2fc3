import { randomBytes } from "node:crypto";
import { expect } from "chai";
import { decodeJwt, decodeProtectedHeader, SignJWT, UnsecuredJWT } from "jose";
import { openDatabase } from "../../sdk/service/database/open";
import type { Database } from "../../sdk/service/database/types";
import { startPostgres, type TestPostgres } from "../support/postgres";
import { Passkey, type Quirks } from "./passkey";
import {
  expectRefusal,
  startService,
  succeeded,
  temporaryDatabase,
  uniqueName,
  type Answer,
  type World,
} from "./support";

const MINUTE = 60_000;
const EMAIL = "ada@example.com";

const cookieOf = ({ headers }: Answer) => headers.get("set-cookie") ?? "";
const tokenOf = (answer: Answer) => /^sigilum_token=([^;]+)/.exec(cookieOf(answer))![1];
const statuses = (answers: Answer[]) => answers.map(({ status }) => status).sort();

function visitorOf(world: World) {
  const { send, parts } = world;
  const newPasskey = (id?: string) => new Passkey(parts.origin, id);
  const signupOptions = (query: Record<string, string>) =>
    send("GET", `/v1/auth/signup/options?${new URLSearchParams(query)}`);

  async function signupBody({ namespace = uniqueName("owner"), passkey = newPasskey(), quirks = {} as Quirks } = {}) {
    const options = succeeded(await signupOptions({ email: EMAIL, namespace }));
    return { email: EMAIL, namespace, credential: passkey.create(options, quirks) };
  }
  const loginBody = async (passkey: Passkey, quirks?: Quirks) => ({
    credential: passkey.get(succeeded(await send("GET", "/v1/auth/login/options")), quirks),
  });
  const postSignup = (body: unknown, headers = {}) => send("POST", "/v1/auth/signup", body, { headers });
  const postLogin = (body: unknown, headers = {}) => send("POST", "/v1/auth/login", body, { headers });

  function sessionOf(answer: Answer, status: number, passkey: Passkey) {
    const { user } = succeeded(answer, status);
    const owner = world.ownerWith({ id: user.id, namespace: user.namespace, token: tokenOf(answer) });
    async function addPasskey(further = newPasskey()) {
      const credential = further.create(succeeded(await owner.call("GET", "/v1/auth/passkeys/options")));
      succeeded(await owner.call("POST", "/v1/auth/passkeys", { name: "Spare", credential }), 201);
      return further;
    }
    return { ...owner, answer, user, passkey, addPasskey, me: () => owner.call("GET", "/v1/auth/me") };
  }
  const signUp = async (passkey = newPasskey()) =>
    sessionOf(await postSignup(await signupBody({ passkey })), 201, passkey);
  const signIn = async (passkey: Passkey, quirks?: Quirks) =>
    sessionOf(await postLogin(await loginBody(passkey, quirks)), 200, passkey);

  return { newPasskey, signupOptions, signupBody, loginBody, postSignup, postLogin, signUp, signIn };
}

for (const engine of ["PGlite", "Postgres"]) {
  describe(`an owner's sign-in, on ${engine}`, function () {
    this.timeout(300_000);
    let postgres: TestPostgres | undefined;
    let db: Database;
    let world: World;
    let visitor: ReturnType<typeof visitorOf>;

    before(async function () {
      if (engine === "Postgres") postgres = await startPostgres(this);
      db = postgres ? await openDatabase({ url: await postgres.createDatabase() }) : await temporaryDatabase();
      world = await startService({ db, limits: { anonymousPerMinute: 10_000 } });
      visitor = visitorOf(world);
    });
    after(async () => {
      await world?.stop();
      await db?.close();
      await postgres?.stop();
    });

    /** Another instance on the same database. */
    async function withInstance(options: Parameters<typeof startService>[0], work: (other: World) => Promise<void>) {
      const other = await startService({ db, now: world.parts.now, ...options });
      await work(other).finally(() => other.stop());
    }
    const withCookie = (token: string, headers = {}) => ({
      headers: { cookie: `a=b; sigilum_token=${token}`, ...headers },
    });

    it("signs up and in, and gives Sigilum's token in a cookie that no script can read", async () => {
      const first = await visitor.signUp();
      expect(first.user).to.include({ email: EMAIL, email_verified: false, namespace: first.namespace });
      expect(cookieOf(first.answer)).to.match(/; Max-Age=604800; Path=\/v1; HttpOnly; SameSite=Strict$/);
      expect(JSON.stringify(first.answer.body)).not.to.contain(first.token);
      expect(decodeProtectedHeader(first.token).alg).to.equal("HS256");
      const { iat, exp, ...claims } = decodeJwt(first.token);
      expect(exp! - iat!).to.equal(7 * 24 * 3600);
      expect(claims).to.include({ iss: "sigilum-api", aud: "sigilum-dashboard", sub: first.id, email: EMAIL });

      const second = await visitor.signIn(first.passkey);
      const me = succeeded(await world.send("GET", "/v1/auth/me", undefined, withCookie(second.token)));
      expect(me).to.deep.equal(second.user).and.to.include({ id: first.id });
      expect(me.passkeys.map(({ id }) => id)).to.deep.equal([first.passkey.id]);
    });

    it("gives an email no power: a second owner may name the same one", async () => {
      const [one, other] = [await visitor.signUp(), await visitor.signUp()];
      expect(other.user.email).to.equal(one.user.email);
      expectRefusal(await other.call("GET", `/v1/namespaces/${one.namespace}/claims`), 403, "FORBIDDEN");
    });

    it("takes the relying party and the Secure flag from its configuration, and not from the request", async () => {
      await withInstance({ origin: "https://auth.example" }, async (other) => {
        const headers = { host: "localhost", "x-forwarded-host": "localhost", "x-forwarded-proto": "http" };
        const options = await other.app.request("http://localhost/v1/auth/login/options", { headers });
        expect(await options.json()).to.include({ rpId: "auth.example", userVerification: "required" });
        const there = visitorOf(other);
        expect(cookieOf((await there.signUp()).answer)).to.contain("; Secure");
        const body = await there.signupBody({ passkey: new Passkey(other.url) });
        expectRefusal(await there.postSignup(body), 401, "VERIFICATION_FAILED");
      });
    });

    describe("a challenge", () => {
      it("works once, even for answers that come at once and to two instances", async () => {
        const passkey = visitor.newPasskey();
        const signup = await visitor.signupBody({ passkey });
        succeeded(await visitor.postSignup(signup), 201);
        expectRefusal(await visitor.postSignup(signup), 400, "CHALLENGE_EXPIRED");

        await withInstance({ origin: world.parts.origin }, async (other) => {
          const login = await visitor.loginBody(passkey);
          const answers = await Promise.all([world, other, world, other].map((to) => visitorOf(to).postLogin(login)));
          expect(statuses(answers)).to.deep.equal([200, 400, 400, 400]);
          const bearer = tokenOf(answers.find(({ status }) => status === 200)!);
          for (const to of [world, other]) succeeded(await to.send("GET", "/v1/auth/me", undefined, { bearer }));
        });
      });

      it("lasts five minutes, and is then swept away", async () => {
        const { passkey } = await visitor.signUp();
        const [early, late] = [await visitor.loginBody(passkey), await visitor.loginBody(passkey)];
        world.travel(4 * MINUTE);
        succeeded(await visitor.postLogin(early));
        world.travel(MINUTE);
        expectRefusal(await visitor.postLogin(late), 400, "CHALLENGE_EXPIRED");
        await visitor.loginBody(passkey);
        expect(await db.query("select 1 from challenges")).to.have.length(1);
      });

      it("serves only what it was given for", async () => {
        const [owner, other] = [await visitor.signUp(), await visitor.signUp()];
        const signup = await visitor.signupBody();
        const options = succeeded(await owner.call("GET", "/v1/auth/passkeys/options"));
        const credential = visitor.newPasskey().create(options);
        for (const answer of [
          await visitor.postSignup({ ...signup, namespace: uniqueName("other") }),
          await visitor.postSignup({ ...signup, email: "eve@example.com" }),
          await owner.call("POST", "/v1/auth/passkeys", { credential: signup.credential }),
          await other.call("POST", "/v1/auth/passkeys", { credential }),
          await visitor.postLogin({ credential: owner.passkey.get(options) }),
          await visitor.postLogin({ credential: owner.passkey.get({ challenge: "made\0up" }) }),
        ]) {
          expectRefusal(answer, 400, "CHALLENGE_EXPIRED");
        }
        succeeded(await visitor.postSignup(signup), 201);
      });
    });

    describe("a passkey's answer", () => {
      const FAULTS: [string, Quirks, RegExp][] = [
        ["another origin", { origin: "https://other.example" }, /origin/],
        ["another port", { origin: "http://localhost:1" }, /origin/],
        ["another relying party", { rpId: "other.example" }, /RP ID/],
        ["a user who was not verified", { unverified: true }, /verif/],
      ];
      for (const [name, quirks, cause] of FAULTS) {
        it(`is refused for ${name}`, async () => {
          const body = await visitor.signupBody({ quirks });
          const login = await visitor.loginBody((await visitor.signUp()).passkey, quirks);
          for (const answer of [await visitor.postSignup(body), await visitor.postLogin(login)]) {
            expectRefusal(answer, 401, "VERIFICATION_FAILED");
            expect(answer.body.error).to.match(cause);
            expect(cookieOf(answer)).to.equal("");
          }
          succeeded(await visitor.signupOptions({ email: EMAIL, namespace: body.namespace }));
        });
      }

      it("is refused from an unknown passkey, or from another key under a known id", async () => {
        const { passkey } = await visitor.signUp();
        for (const stranger of [visitor.newPasskey(), visitor.newPasskey(passkey.id)]) {
          expectRefusal(await visitor.postLogin(await visitor.loginBody(stranger)), 401, "VERIFICATION_FAILED");
        }
        const body = await visitor.signupBody({ passkey: visitor.newPasskey(passkey.id) });
        expectRefusal(await visitor.postSignup(body), 409, "CONFLICT");
        succeeded(await visitor.signupOptions({ email: EMAIL, namespace: body.namespace }));
        await visitor.signIn(passkey);
      });

      it("is refused if its counter has not grown", async () => {
        const { passkey } = await visitor.signUp();
        const twins = [
          await visitor.loginBody(passkey, { counter: 7 }),
          await visitor.loginBody(passkey, { counter: 7 }),
        ];
        expect(statuses(await Promise.all(twins.map((body) => visitor.postLogin(body))))).to.deep.equal([200, 401]);
        expectRefusal(await visitor.postLogin(await visitor.loginBody(passkey)), 401, "VERIFICATION_FAILED");
        await visitor.signIn(passkey, { counter: 2 ** 32 - 1 });
      });

      it("may attest to itself, but brings no certificate", async () => {
        const attest = async (format: string, ...more: [string, unknown][]) => {
          const statement = (signature: Uint8Array): [string, unknown][] => [["alg", -7], ["sig", signature], ...more];
          return visitor.postSignup(await visitor.signupBody({ quirks: { attestation: { format, statement } } }));
        };
        succeeded(await attest("packed"), 201);
        for (const answer of [await attest("packed", ["x5c", [new Uint8Array(8)]]), await attest("android-key")]) {
          expectRefusal(answer, 401, "VERIFICATION_FAILED");
          expect(answer.body.error).to.contain("none was asked for");
        }
      });

      it("gets a 400 that names the field when it is malformed", async () => {
        for (const field of ["clientDataJSON", "attestationObject"]) {
          for (const value of ["AAAA", "bnVsbA", "e30", "not base64!", 7, undefined]) {
            const body = await visitor.signupBody();
            Object.assign(body.credential.response, { [field]: value });
            const answer = await visitor.postSignup(body);
            expectRefusal(answer, 400, "VALIDATION_ERROR");
            expect(answer.body.details[0].field).to.equal(`credential.response.${field}`);
          }
        }
      });
    });

    describe("a namespace", () => {
      it("goes to one of those who ask for it at once, and is then refused before a passkey is made", async () => {
        const namespace = uniqueName("wanted");
        const bodies = await Promise.all([1, 2, 3].map(() => visitor.signupBody({ namespace })));
        expect(statuses(await Promise.all(bodies.map((body) => visitor.postSignup(body))))).to.deep.equal([
          201, 409, 409,
        ]);
        expectRefusal(await visitor.signupOptions({ email: EMAIL, namespace }), 409, "CONFLICT");
      });

      it("must be well formed, as must the email", async () => {
        const wrong = { namespace: ["ab", "Acme", "-acme", "a".repeat(65), "claims"], email: ["", "ada", "a b@c.de"] };
        for (const [field, values] of Object.entries(wrong)) {
          for (const value of values) {
            const answer = await visitor.signupOptions({ email: EMAIL, namespace: "unused", [field]: value });
            expectRefusal(answer, 400, "VALIDATION_ERROR");
            expect(answer.body.details[0].field).to.equal(field);
          }
        }
      });
    });

    describe("a token", () => {
      const meWith = (bearer: string, headers = {}) => world.send("GET", "/v1/auth/me", undefined, { bearer, headers });
      const sign = (claims: object, key: Uint8Array, alg = "HS256") =>
        new SignJWT({ ...claims }).setProtectedHeader({ alg }).sign(key);
      const storedKey = async () =>
        (await db.query<{ value: Uint8Array }>("select value from secrets where name = 'owner-token'"))[0].value;

      it("is refused if it is forged, and does not fall back on a good cookie", async () => {
        const { token } = await visitor.signUp();
        const [claims, key] = [decodeJwt(token), await storedKey()];
        const [head, , signature] = token.split(".");
        const altered = Buffer.from(JSON.stringify({ ...claims, namespace: "other" })).toString("base64url");
        succeeded(await meWith(await sign(claims, key)));
        for (const forged of [
          "nonsense",
          `${head}.${altered}.${signature}`,
          new UnsecuredJWT(claims).encode(),
          await sign(claims, randomBytes(32)),
          await sign(claims, key, "HS512"),
          await sign({ ...claims, aud: "other" }, key),
          await sign({ ...claims, iss: "other" }, key),
          await sign({ ...claims, exp: undefined }, key),
        ]) {
          expectRefusal(await meWith(forged, withCookie(token).headers), 401, "UNAUTHORIZED");
        }
      });

      it("cannot be made from a copy of the database", async () => {
        const [victim, thief, key] = [await visitor.signUp(), await visitor.signUp(), await storedKey()];
        const [{ id_hash }] = await db.query("select id_hash from sessions where owner_id = $1", [victim.id]);
        const claims = decodeJwt(victim.token);
        expectRefusal(await meWith(await sign({ ...claims, jti: id_hash }, key)), 401, "TOKEN_EXPIRED");
        const borrowed = await sign({ ...claims, jti: decodeJwt(thief.token).jti }, key);
        expect(succeeded(await meWith(borrowed)).id).to.equal(thief.id);
      });

      it("ends at a logout, alone or with all the owner's others", async () => {
        const [first, bystander] = [await visitor.signUp(), await visitor.signUp()];
        const [second, third] = [await visitor.signIn(first.passkey), await visitor.signIn(first.passkey)];
        const logout = await first.call("POST", "/v1/auth/logout");
        expect(cookieOf(logout)).to.match(/^sigilum_token=; Max-Age=0; Path=\/v1;/);
        expectRefusal(await first.me(), 401, "TOKEN_EXPIRED");
        expectRefusal(
          await world.send("GET", "/v1/services", undefined, withCookie(first.token)),
          401,
          "TOKEN_EXPIRED",
        );
        succeeded(await second.call("POST", "/v1/auth/logout?everywhere=true"));
        expectRefusal(await third.me(), 401, "TOKEN_EXPIRED");
        succeeded(await bystander.me());
      });

      it("ends after seven days, or when twenty newer ones exist", async () => {
        const oldest = await visitor.signUp();
        for (let count = 1; count < 20; count++) await visitor.signIn(oldest.passkey);
        succeeded(await oldest.me());
        const newest = await visitor.signIn(oldest.passkey);
        expectRefusal(await oldest.me(), 401, "TOKEN_EXPIRED");
        world.travel((7 * 24 * 60 - 10) * MINUTE);
        succeeded(await newest.me());
        world.travel(10 * MINUTE);
        expectRefusal(await newest.me(), 401, "TOKEN_EXPIRED");
      });

      it("counts in a cookie only for the dashboard's own origin, or for a program", async () => {
        const { token, passkey } = await visitor.signUp();
        const { origin } = world.parts;
        const save = (headers: object) => world.send("PATCH", "/v1/auth/settings", {}, withCookie(token, headers));
        for (const headers of [{}, { origin }, { origin, "sec-fetch-site": "same-origin" }])
          succeeded(await save(headers));
        for (const headers of [
          { origin: "https://other.example" },
          { origin: "http://localhost:1" },
          { origin: "null" },
          { "sec-fetch-site": "same-site" },
          { origin, "sec-fetch-site": "cross-site" },
        ]) {
          expectRefusal(await save(headers), 403, "CROSS_ORIGIN");
          expectRefusal(
            await world.send("POST", "/v1/auth/logout", undefined, withCookie(token, headers)),
            403,
            "CROSS_ORIGIN",
          );
          expectRefusal(await visitor.postLogin(await visitor.loginBody(passkey), headers), 403, "CROSS_ORIGIN");
          expectRefusal(await visitor.postSignup(await visitor.signupBody(), headers), 403, "CROSS_ORIGIN");
          succeeded(await meWith(token, headers));
        }
      });
    });

    it("limits each session and each address, and lets a session past its limit sign out", async () => {
      const spent = await visitor.signUp();
      const fresh = await visitor.signIn(spent.passkey);
      const at = world.parts.now();
      await withInstance({ now: () => at, limits: { ownerPerMinute: 2, anonymousPerMinute: 2 } }, async (other) => {
        const thrice = async (target: string, bearer?: string) =>
          statuses(await Promise.all([1, 2, 3].map(() => other.send("GET", target, undefined, { bearer }))));
        expect(await thrice("/v1/auth/me", spent.token)).to.deep.equal([200, 200, 429]);
        expect(await thrice("/v1/auth/login/options")).to.deep.equal([200, 200, 429]);
        expect(await thrice("/v1/auth/me", "guess")).to.deep.equal([429, 429, 429]);
        expect(await thrice("/v1/auth/me", fresh.token)).to.deep.equal([200, 200, 429]);
        succeeded(await other.ownerWith(spent).call("POST", "/v1/auth/logout"));
      });
    });

    describe("further passkeys", () => {
      const pathOf = ({ id }: Passkey) => `/v1/auth/passkeys/${id}`;

      it("are added, renamed and removed, which ends their sessions, and it is all in the history", async () => {
        const owner = await visitor.signUp();
        const spare = await owner.addPasskey();
        const onSpare = await visitor.signIn(spare);
        expect(onSpare.id).to.equal(owner.id);
        succeeded(await owner.call("PATCH", pathOf(spare), { name: "Phone" }));
        const page = succeeded(await owner.call("GET", "/v1/auth/passkeys?offset=1"));
        expect(page.passkeys.map(({ name }) => name)).to.deep.equal(["Phone"]);
        expect(page.pagination).to.deep.equal({ limit: 50, offset: 1, total: 2, has_more: false });

        succeeded(await owner.call("DELETE", pathOf(spare)));
        expectRefusal(await onSpare.me(), 401, "TOKEN_EXPIRED");
        expectRefusal(await visitor.postLogin(await visitor.loginBody(spare)), 401, "VERIFICATION_FAILED");
        expectRefusal(await owner.call("DELETE", pathOf(owner.passkey)), 400, "LAST_PASSKEY");
        const { events } = succeeded(await owner.call("GET", `/v1/namespaces/${owner.namespace}/history?limit=4`));
        expect(events.map(({ action }) => action).join(" ")).to.equal(
          "passkey.removed passkey.renamed session.opened passkey.added",
        );
      });

      it("leave one when the last two are removed at once", async () => {
        const owner = await visitor.signUp();
        const both = [owner.passkey, await owner.addPasskey()];
        const answers = await Promise.all(both.map((passkey) => owner.call("DELETE", pathOf(passkey))));
        expect(answers.filter(({ status }) => status === 200)).to.have.length(1);
        await visitor.signIn(both[answers.findIndex(({ status }) => status !== 200)]);
      });

      it("are out of another owner's reach, and of a session older than ten minutes", async () => {
        const [owner, other] = [await visitor.signUp(), await visitor.signUp()];
        const spare = await owner.addPasskey();
        expectRefusal(await other.call("DELETE", pathOf(spare)), 404, "NOT_FOUND");
        expectRefusal(await other.call("PATCH", pathOf(spare), { name: "Mine" }), 404, "NOT_FOUND");
        world.travel(10 * MINUTE + 1);
        expectRefusal(await owner.call("GET", "/v1/auth/passkeys/options"), 403, "SIGN_IN_AGAIN");
        expectRefusal(await owner.call("DELETE", pathOf(spare)), 403, "SIGN_IN_AGAIN");
        succeeded(await (await visitor.signIn(owner.passkey)).call("DELETE", pathOf(spare)));
      });

      it("stop at ten, even with options that were given before", async () => {
        const owner = await visitor.signUp();
        const credential = visitor.newPasskey().create(succeeded(await owner.call("GET", "/v1/auth/passkeys/options")));
        for (let count = 1; count < 10; count++) await owner.addPasskey();
        expectRefusal(await owner.call("GET", "/v1/auth/passkeys/options"), 400, "PASSKEY_LIMIT_REACHED");
        expectRefusal(await owner.call("POST", "/v1/auth/passkeys", { credential }), 400, "PASSKEY_LIMIT_REACHED");
      });
    });

    it("merges settings, within their limits", async () => {
      const owner = await visitor.signUp();
      const save = (settings: unknown) => owner.call("PATCH", "/v1/auth/settings", settings);
      succeeded(await save({ theme: "dark", rows: 20, tour: true }));
      expect(succeeded(await save({ tour: null, rows: 50 })).settings).to.deep.equal({ theme: "dark", rows: 50 });
      const many = Object.fromEntries(Array.from({ length: 31 }, (_, index) => [`setting${index}`, index]));
      for (const wrong of [many, { nested: {} }, { text: "\0" }, { "\0": 1 }, []]) {
        expectRefusal(await save(wrong), 400, "VALIDATION_ERROR");
      }
      expect(succeeded(await owner.me()).settings).to.deep.equal({ theme: "dark", rows: 50 });
    });

    it("has logged nothing through all of this", () => expect(world.logged).to.deep.equal([]));
  });
}
