import { rmSync, writeFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { expect } from "chai";
import { createPipeline } from "../../../sdk/agents/pipeline/pipeline";
import { cachedLookup } from "../../../sdk/agents/signatures/remote";
import { webBotAuth } from "../../../sdk/agents/signatures/web-bot-auth/scheme";
import { DIRECTORY_PATH } from "../../../sdk/agents/signatures/web-bot-auth/signature-agent";
import { webBotAuthSigner } from "../../../sdk/agents/signatures/web-bot-auth/signer";
import { supelock } from "../../../sdk/agents/supelock/scheme";
import { supelockSigner } from "../../../sdk/agents/supelock/signer";
import { refusal } from "../../support/refusal";
import { serve, times, useCleanup } from "../pipeline-support";
import { NOW, ORIGIN, outcome, received, savedForms, seedOf, thrown, useFolder } from "./support";

const privateKey = seedOf("bot");
const { jwks } = webBotAuthSigner({ privateKey });
const { publicKey } = supelockSigner({ actorId: "bot", privateKey });
const otherKey = supelockSigner({ actorId: "bot", privateKey: seedOf("other") }).publicKey;

const REQUEST = { url: ORIGIN, created: NOW };
const naming = (signatureAgent?: string) =>
  webBotAuthSigner({ privateKey, signatureAgent, lifetimeSeconds: 300 }).sign(REQUEST);
const from = (actorId: string) => supelockSigner({ actorId, privateKey, lifetimeSeconds: 300 }).sign(REQUEST);

describe("sources of keys", () => {
  const inFolder = useFolder();
  const cleanup = useCleanup();

  /** Serves each page as JSON, or leaves the answer to a function. */
  async function site(pages: Record<string, object | ((response: ServerResponse) => unknown)> = {}) {
    const asked: string[] = [];
    const { url, close } = await serve(({ url: target }, response) => {
      asked.push(target!);
      const page = pages[target!];
      if (typeof page === "function") page(response);
      else response.writeHead(page ? 200 : 404).end(JSON.stringify(page));
    });
    cleanup(close);
    return { url, pages, asked, close };
  }

  describe("Web Bot Auth's directories", () => {
    it("are fetched once for many requests, and a withdrawn key lasts no longer than the cache", async () => {
      const { url, pages, asked } = await site({ [DIRECTORY_PATH]: { keys: [{ kty: "EC" }, null, ...jwks.keys] } });
      const [scheme, sent] = [webBotAuth({ directories: [url] }), naming(url)];
      expect(await Promise.all(times(20, () => outcome(scheme, sent)))).to.deep.equal(times(20, () => "ok"));
      pages[DIRECTORY_PATH] = { keys: [] };
      expect(await outcome(scheme, sent, NOW + 59)).to.equal("ok");
      expect(asked).to.deep.equal([DIRECTORY_PATH]);
      expect(await outcome(scheme, sent, NOW + 60)).to.equal("UNKNOWN_KEY");
    });

    it("are fetched only if allowed, and lend no key to a request that names another", async () => {
      const [home, other, stranger] = [
        await site({ "/keys": jwks }),
        await site({ "/keys": { keys: [] } }),
        await site(),
      ];
      const scheme = webBotAuth({ directories: [`${home.url}/keys`, `${other.url}/keys`] });
      const result = await scheme.authenticate(received(naming(`${home.url}/keys`)), NOW * 1000);
      expect(result).to.deep.include({ ok: true, listed: true, payload: { directory: `${home.url}/keys` } });
      for (const agent of [undefined, `${other.url}/keys`, stranger.url, home.url, `${home.url}/keys?a`]) {
        expect(await outcome(scheme, naming(agent)), agent).to.equal("UNKNOWN_KEY");
      }
      expect([home.asked, stranger.asked]).to.deep.equal([["/keys"], []]);
    });

    it("honour a key's own dates", async () => {
      const { url } = await site({ "/keys": { keys: [{ ...jwks.keys[0], nbf: (NOW + 1) * 1000, exp: NOW + 3 }] } });
      const [scheme, sent] = [webBotAuth({ directories: [`${url}/keys`] }), naming(`${url}/keys`)];
      const outcomes = await Promise.all(times(4, (second) => outcome(scheme, sent, NOW + second)));
      expect(outcomes).to.deep.equal(["UNKNOWN_KEY", "ok", "ok", "UNKNOWN_KEY"]);
    });

    it("may be cards, which point to their own origin or to an allowed address", async () => {
      const [{ url, pages }, far] = [await site({ "/keys": jwks }), await site({ "/keys": jwks })];
      const viaCard = (card: object, ...allowed: string[]) => {
        pages["/card"] = { client_id: `${url}/card`, ...card };
        return outcome(webBotAuth({ directories: [`${url}/card`, ...allowed] }), naming(`${url}/card`));
      };
      expect(await viaCard({ jwks })).to.equal("ok");
      expect(await viaCard({ jwks_uri: `${url}/keys` })).to.equal("ok");
      await refusal(viaCard({ jwks, client_id: `${url}/other` }), "KEY_SOURCE_FAILED");
      await refusal(viaCard({ jwks_uri: `${far.url}/keys` }), "KEY_SOURCE_FAILED");
      expect(far.asked).to.deep.equal([]);
      expect(await viaCard({ jwks_uri: `${far.url}/keys` }, `${far.url}/keys`)).to.equal("ok");
    });

    const faults: [string, object | ((response: ServerResponse) => unknown)][] = [
      ["answered 302", (response) => response.writeHead(302, { location: "/moved" }).end()],
      ["answered 500", (response) => response.writeHead(500).end(JSON.stringify(jwks))],
      ["larger than 65536", (response) => response.write(" ".repeat(70_000))],
      ["took too long", (response) => response.write("{")],
      ["not a JSON object", (response) => response.end("<html>")],
      ["not a JWKS", { keys: {} }],
      ["more than 100 keys", { keys: times(101, () => jwks.keys[0]) }],
    ];
    for (const [cause, page] of faults) {
      it(`fail, and are left alone for a while: ${cause}`, async () => {
        const { url, pages, asked } = await site({ [DIRECTORY_PATH]: page, "/moved": jwks });
        const isSlow = cause === "took too long";
        const scheme = webBotAuth({ directories: [url], timeoutMs: isSlow ? 200 : 60_000 });
        for (const second of [0, 4]) {
          const error = await refusal(outcome(scheme, naming(url), NOW + second), "KEY_SOURCE_FAILED");
          expect(error.message).to.include(cause);
        }
        if (isSlow) return;
        expect(asked).to.deep.equal([DIRECTORY_PATH]);
        pages[DIRECTORY_PATH] = jwks;
        expect(await outcome(scheme, naming(url), NOW + 5)).to.equal("ok");
      });
    }

    it("may be allowed in a file, whose mistakes are named by line", async () => {
      const { url } = await site({ [DIRECTORY_PATH]: jwks });
      const directoriesFile = inFolder("allowed.txt");
      for (const form of savedForms(`# partners\n${url.toUpperCase()}/ # the first\n`)) {
        writeFileSync(directoriesFile, form);
        expect(await outcome(webBotAuth({ directoriesFile }), naming(url))).to.equal("ok");
      }
      const scheme = webBotAuth({ directoriesFile });
      expect(await outcome(scheme, naming(url))).to.equal("ok");
      writeFileSync(directoriesFile, "");
      expect(await outcome(scheme, naming(url), NOW + 1)).to.equal("UNKNOWN_KEY");
      writeFileSync(directoriesFile, `${url}\n\nbot.example\n`);
      expect(thrown(() => webBotAuth({ directoriesFile }), "INVALID_KEY_FILE")).to.include("line 3");
    });
  });

  const files = [
    { name: "a JWKS", make: webBotAuth, sent: naming(), text: JSON.stringify(jwks, null, 1), empty: '{"keys":[]}' },
    { name: "Supelock's YAML", make: supelock, sent: from("007"), text: `# ours\n007: ${publicKey}\n`, empty: "" },
    { name: "Supelock's JSON", make: supelock, sent: from("bot"), text: `{\n\t"bot": "${publicKey}"\n}`, empty: "{}" },
  ];
  for (const { name, make, sent, text, empty } of files) {
    it(`${name} reads the same however it is saved, follows edits, and admits nobody while spoilt`, async () => {
      const keysFile = inFolder("keys");
      expect(thrown(() => make({ keysFile }), "FILE_UNREADABLE")).to.include("does not exist");
      for (const form of savedForms(text)) {
        writeFileSync(keysFile, form);
        expect(await outcome(make({ keysFile }), sent)).to.equal("ok");
      }
      const scheme = make({ keysFile });
      writeFileSync(keysFile, "{");
      await refusal(outcome(scheme, sent), "INVALID_KEY_FILE");
      rmSync(keysFile);
      await refusal(outcome(scheme, sent, NOW + 1), "FILE_UNREADABLE");
      writeFileSync(keysFile, text);
      expect(await outcome(scheme, sent, NOW + 2)).to.equal("ok");
      writeFileSync(keysFile, empty);
      expect(await outcome(scheme, sent, NOW + 3)).to.match(/^UNKNOWN_/);
    });
  }

  it("names the line of a mistake in Supelock's file", () => {
    const keysFile = inFolder("keys.yaml");
    const seconds = [`a: ${otherKey}`, "b: AAAA", "b:", `é: ${otherKey}`, "b: c: d", `b: [${otherKey}]`];
    for (const second of seconds) {
      writeFileSync(keysFile, `a: ${publicKey}\n${second}\n`);
      expect(
        thrown(() => supelock({ keysFile }), "INVALID_KEY_FILE"),
        second,
      ).to.include("on line 2");
    }
  });

  describe("Supelock's registry", () => {
    const entry = (actor_id: string, more = {}) => ({ actor_id, public_key: publicKey, ...more });

    it("is asked once for an actor, with the id as one segment, and never for one who is listed", async () => {
      const { url, asked } = await site({
        "/r/actors/a%2F..%2Fb%3F": entry("a/../b?"),
        "/r/actors/bot": entry("bot"),
        "/r/actors/old": entry("old", { status: "revoked" }),
        "/r/actors/mixed": entry("another"),
        "/r/actors/weak": entry("weak", { public_key: Buffer.alloc(32).toString("base64") }),
      });
      const scheme = supelock({ keys: { bot: otherKey }, registryUrl: `${url}/r/` });
      const expected = { "a/../b?": "ok", bot: "SIGNATURE_INVALID", old: "UNKNOWN_ACTOR", none: "UNKNOWN_ACTOR" };
      for (const [actor, code] of [...Object.entries(expected), ...Object.entries(expected)]) {
        expect(await outcome(scheme, from(actor)), actor).to.equal(code);
      }
      expect(await outcome(scheme, from("late"), NOW + 301)).to.equal("SIGNATURE_TIME_INVALID");
      expect(asked).to.have.length(3);
      for (const actor of ["mixed", "weak"]) await refusal(outcome(scheme, from(actor)), "KEY_SOURCE_FAILED");
    });

    it("is found through SUPELOCK_REGISTRY_URL, and once it is down and the cache is old, grants nothing", async () => {
      const { url, close } = await site({ "/actors/bot": entry("bot") });
      process.env.SUPELOCK_REGISTRY_URL = url;
      cleanup(() => delete process.env.SUPELOCK_REGISTRY_URL);
      let now = NOW;
      const policy = { text: "policies: { anonymous: { rate_limit: 9/minute } }" };
      const pipeline = createPipeline({ policy, schemes: [supelock()], now: () => now * 1000 });
      const decide = () => pipeline.decide({ ...received(from("bot")), readBody: async () => new Uint8Array() });
      expect(await decide()).to.nested.include({ "facts.trust": "high" });
      close();
      now += 60;
      expect(await decide()).to.include({ ok: false, status: 503 });
    });

    it("may be a function, which has a time limit too", async () => {
      const answers: Record<string, string | Promise<string>> = { bot: publicKey, stuck: new Promise(() => undefined) };
      const scheme = supelock({ keys: (actor) => answers[actor], timeoutMs: 20 });
      expect([await outcome(scheme, from("bot")), await outcome(scheme, from("none"))]).to.eql(["ok", "UNKNOWN_ACTOR"]);
      await refusal(outcome(scheme, from("stuck")), "TIMED_OUT");
    });

    it("looks up only so many strangers at once, who hold up no actor that it knows", async () => {
      let release!: (value: undefined) => void;
      const held = new Promise<undefined>((resolve) => (release = resolve));
      const lookup = cachedLookup(async (name) => (name === "known" ? "key" : held), 1000);
      await lookup("known", 0);
      const strangers = times(64, (index) => lookup(`stranger-${index}`, 0));
      thrown(() => lookup("one-more", 0), "KEY_SOURCE_FAILED");
      expect(await lookup("known", 1000)).to.equal("key");
      release(undefined);
      await Promise.all(strangers);
      expect(await lookup("one-more", 0)).to.equal(undefined);
    });
  });
});
