import { sign } from "node:crypto";
import { expect } from "chai";
import fc from "fast-check";
import { keyPairOf } from "../../../sdk/agents/signatures/private-key";
import { supelock } from "../../../sdk/agents/supelock/scheme";
import { supelockSigner } from "../../../sdk/agents/supelock/signer";
import { NOW, ORIGIN, outcome, received, seedOf, thrown, withHeaders, type Sent } from "./support";

const signer = supelockSigner({ actorId: "bot", privateKey: seedOf("bot") });
const scheme = supelock({ keys: { bot: signer.publicKey } });

/** Any payload, signed. */
function tokenFor(changes: Record<string, unknown>, target = "/a", seed = "bot"): Sent {
  const payload = { v: 1, actor_id: "bot", method: "GET", path: "/a", intent: {}, nonce: "n", iat: NOW, exp: NOW + 60 };
  const json = Buffer.from(JSON.stringify({ ...payload, ...changes }));
  const token = Buffer.concat([sign(null, json, keyPairOf(seedOf(seed)).privateKey), json]).toString("base64");
  return { url: ORIGIN + target, headers: { "x-supelock-actor": "bot", "x-supelock-intent": token } };
}

const asActor = (actor: string) => withHeaders(tokenFor({ actor_id: actor }), { "x-supelock-actor": actor });

describe("Supelock", () => {
  const cases: Record<string, Sent[]> = {
    ok: [
      tokenFor({ v: undefined, exp: NOW + 300 }),
      tokenFor({ iat: NOW + 30 }),
      tokenFor({ iat: NOW - 60, exp: NOW }),
      tokenFor({ path: "" }, "/"),
      tokenFor({ path: "/café au lait" }, "/caf%C3%A9%20au%20lait"),
      // The format leaves these out, as the manual says.
      { ...tokenFor({}), url: "https://other.example/a?any=query", body: "any" },
    ],
    MALFORMED_TOKEN: [
      ...[{ v: 2 }, { intent: "read" }, { nonce: "" }, { exp: `${NOW}` }, { iat: null }, { path: 1 }].map((each) =>
        tokenFor(each),
      ),
      tokenFor({ intent: { note: "a".repeat(7000) } }),
      tokenFor({ intent: { deep: JSON.parse("[".repeat(40) + "]".repeat(40)) } }),
      withHeaders(tokenFor({}), { "x-supelock-actor": null }),
      withHeaders(tokenFor({}), { "x-supelock-intent": null }),
      withHeaders(tokenFor({}), { "x-supelock-intent": (old) => `${old}!` }),
      asActor(".."),
    ],
    ACTOR_MISMATCH: [tokenFor({ actor_id: "other" })],
    REQUEST_MISMATCH: [tokenFor({ method: "POST" }), ...["/b", "/a/", "/%61", "//a"].map((path) => tokenFor({}, path))],
    SIGNATURE_TIME_INVALID: [{ exp: NOW + 301 }, { iat: NOW + 31 }, { iat: NOW - 60, exp: NOW - 1 }].map((each) =>
      tokenFor(each),
    ),
    UNKNOWN_ACTOR: ["other", "constructor", "__proto__"].map(asActor),
    SIGNATURE_INVALID: [tokenFor({}, "/a", "other")],
  };
  for (const [code, requests] of Object.entries(cases)) {
    it(`gives ${code}`, async () => {
      expect(await Promise.all(requests.map((sent) => outcome(scheme, sent)))).to.deep.equal(requests.map(() => code));
    });
  }

  it("carries any JSON intent whole, in ASCII", () => {
    const values = fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.string({ unit: "binary" }));
    const property = fc.property(fc.dictionary(fc.string({ unit: "binary" }), values, { maxKeys: 4 }), (intent) => {
      const sent = signer.sign({ url: ORIGIN, intent, created: NOW });
      const json = Buffer.from(sent.headers.get("x-supelock-intent")!, "base64").subarray(64);
      expect(json.toString("latin1")).to.match(/^[ -~]+$/);
      const result = scheme.authenticate(received(sent), NOW * 1000);
      expect(result)
        .nested.property("payload.intent")
        .to.deep.equal(JSON.parse(JSON.stringify(intent)));
    });
    fc.assert(property, { seed: 10, numRuns: 60 });
  });

  it("declares an action only if it is text", () => {
    const intentOf = (action: unknown) => scheme.authenticate(received(tokenFor({ intent: { action } })), NOW * 1000);
    expect(intentOf("read")).to.include({ ok: true, intent: "read" });
    expect(intentOf(["read"])).to.include({ ok: true, intent: undefined });
  });

  it("signs nothing that a server would call malformed, and refuses wrong options", () => {
    thrown(() => signer.sign({ url: ORIGIN, intent: { amount: 1n } }), "INVALID_REQUEST");
    thrown(() => signer.sign({ url: ORIGIN, intent: { note: "a".repeat(7000) } }), "INVALID_REQUEST");
    thrown(() => supelockSigner({ actorId: "a\nb", privateKey: seedOf("bot") }), "INVALID_OPTION");
    for (const options of [
      { keys: { bot: "AAAA" } },
      { keys: new Map() },
      { registryUrl: "localhost:1" },
      { key: {} },
    ]) {
      thrown(() => supelock(options as object), "INVALID_OPTION");
    }
  });
});
