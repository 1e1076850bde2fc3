import { createHash, createPublicKey, generateKeyPairSync, verify } from "node:crypto";
import { expect } from "chai";
import fc from "fast-check";
import { createSigner, createVerifier, httpbis } from "http-message-signatures";
import { createIdentity } from "../../../sdk/agents/sigilum/identity";
import { signHttpRequest } from "../../../sdk/agents/sigilum/sign";
import { digestMatches } from "../../../sdk/agents/signatures/digest";
import { keyPairOf } from "../../../sdk/agents/signatures/private-key";
import { ed25519Key, keyFromJwk } from "../../../sdk/agents/signatures/public-key";
import { webBotAuth } from "../../../sdk/agents/signatures/web-bot-auth/scheme";
import { webBotAuthSigner } from "../../../sdk/agents/signatures/web-bot-auth/signer";
import { NOW, ORIGIN, outcome, received, seedOf, thrown, withHeaders, type Sent } from "./support";

const { privateKey, publicKey } = keyPairOf(seedOf("bot"));
const signer = webBotAuthSigner({ privateKey });
const scheme = webBotAuth({ keys: signer.jwks.keys });
const WHOLE = ["@method", "@target-uri"];

const digestOf = (body: string | Uint8Array, bits = 256) =>
  `sha-${bits}=:${createHash(`sha${bits}`).update(body).digest("base64")}:`;

/** Signed by the independent library. */
async function theirs(
  fields: string[],
  sent: Partial<Sent> = {},
  { key = createSigner(privateKey, "ed25519", signer.keyId), ...changes }: Record<string, unknown> = {},
): Promise<Sent> {
  const { url = `${ORIGIN}/`, method = "GET", headers, body } = sent;
  const times = { created: new Date(NOW * 1000), expires: new Date((NOW + 60) * 1000) };
  const paramValues = { ...times, tag: "web-bot-auth", ...changes };
  const params = ["keyid", "alg", "created", "expires", "nonce", "tag"].filter((name) => changes[name] !== null);
  const request = { url, method, headers: Object.fromEntries(new Headers(headers)) };
  const config = { key: key as ReturnType<typeof createSigner>, fields, params, paramValues };
  return { ...(await httpbis.signMessage(config, request)), body };
}

const requests = fc.record({
  url: fc.webUrl({ withQueryParameters: true }).map((url) => new URL(url).href.replace(/^([^?]*)\?$/, "$1")),
  method: fc.constantFrom("POST", "PUT", "PATCH", "DELETE"),
  body: fc.uint8Array({ maxLength: 40 }),
});

describe("Web Bot Auth", () => {
  describe("and an independent RFC 9421 library", () => {
    const keyLookup = async () => ({ algs: ["ed25519"], verify: createVerifier(publicKey.object, "ed25519") });

    it("ours verify there, unless the method is changed", async () => {
      const agents = [undefined, "https://bot.example", "https://bot.example/keys.json"];
      const signers = agents.map((signatureAgent) => webBotAuthSigner({ privateKey, signatureAgent }));
      const property = fc.asyncProperty(requests, fc.constantFrom(...signers), async (request, { sign }) => {
        const signed = sign(request);
        const message = { url: signed.url, method: signed.method, headers: Object.fromEntries(signed.headers) };
        const config = { keyLookup, requiredFields: WHOLE, requiredParams: ["created", "expires", "nonce", "tag"] };
        expect(await httpbis.verifyMessage(config, message)).to.equal(true);
        expect(await httpbis.verifyMessage(config, { ...message, method: "GET" })).to.equal(false);
        if (request.body.length > 0) expect(message.headers["content-digest"]).to.equal(digestOf(request.body));
      });
      await fc.assert(property, { seed: 9421, numRuns: 30 });
    });

    it("theirs verify here, over any components in any order", async () => {
      const needed = ["@method", "@authority", "@path", "@query", "content-digest"];
      const extra = ["@target-uri", "@scheme", "@request-target", "x-note", 'x-list;key="b"'];
      const fields = fc.subarray(extra).chain((some) => {
        const all = [...needed, ...some];
        return fc.shuffledSubarray(all, { minLength: all.length });
      });
      const property = fc.asyncProperty(requests, fields, fc.constantFrom(256, 512), async (request, list, bits) => {
        const headers = {
          "content-digest": digestOf(request.body, bits),
          "x-note": "a,  b",
          "x-list": "a=1, b=(x  y);z",
        };
        const sent = await theirs(list, { ...request, headers });
        expect(await outcome(scheme, sent)).to.equal("ok");
        expect(await outcome(scheme, { ...sent, body: "another" })).to.equal("CONTENT_DIGEST_MISMATCH");
      });
      await fc.assert(property, { seed: 9421, numRuns: 30 });
    });

    it("reads a query parameter as they do, and refuses one that comes twice", async () => {
      const sent = await theirs([...WHOLE, '@query-param;name="q"'], { url: `${ORIGIN}/?q=caf%C3%A9+au%20lait` });
      expect(await outcome(scheme, sent)).to.equal("ok");
      expect(await outcome(scheme, { ...sent, url: `${sent.url}&q=2` })).to.equal("MALFORMED_SIGNATURE");
    });

    it("takes RSA-PSS, and gives two signatures of one message one nonce", async () => {
      const pair = generateKeyPairSync("rsa", {
        modulusLength: 2048,
        publicKeyEncoding: { type: "spki", format: "pem" },
        privateKeyEncoding: { type: "pkcs8", format: "pem" },
      });
      const jwk = createPublicKey(pair.publicKey).export({ format: "jwk" });
      const key = createSigner(pair.privateKey, "rsa-pss-sha512", keyFromJwk(jwk)!.thumbprint);
      const [one, two] = [await theirs(WHOLE, {}, { key }), await theirs(WHOLE, {}, { key })];
      expect(one.headers).not.to.deep.equal(two.headers);
      const judged = (sent: Sent) => webBotAuth({ keys: [jwk] }).authenticate(received(sent), NOW * 1000);
      expect(judged(one)).to.include({ ok: true, actor: key.id }).and.deep.equal(judged(two));
    });

    it("Sigilum's verify there only when it is told of the lower-case method", async () => {
      const signed = signHttpRequest(createIdentity("bot", { seed: seedOf("bot") }), {
        url: ORIGIN,
        method: "PUT",
        body: "a",
      });
      const message = { url: signed.url, method: signed.method, headers: Object.fromEntries(signed.headers) };
      const componentParser = (name: string) => (name === "@method" ? ["put"] : null);
      expect(await httpbis.verifyMessage({ keyLookup }, message)).to.equal(false);
      expect(await httpbis.verifyMessage({ keyLookup, componentParser }, message)).to.equal(true);
    });
  });

  it("says what a signature leaves out, and what to sign", async () => {
    const post = { url: `${ORIGIN}/a?b`, method: "POST", body: "c", headers: { "content-digest": digestOf("c") } };
    const cases: [string[], string][] = [
      [["@method", "@path", "@query", "content-digest"], "the host"],
      [["@target-uri", "content-digest"], "the method"],
      [["@method", "@authority", "@query", "content-digest"], "the path"],
      [["@method", "@authority", "@path", "content-digest"], "the query"],
      [WHOLE, "content-digest"],
      [[...WHOLE, 'content-digest;key="sha-256"'], "content-digest"],
    ];
    for (const [fields, missing] of cases) {
      const result = scheme.authenticate(received(await theirs(fields, post)), NOW * 1000);
      const accept = 'sig1=("@method" "@target-uri" "content-digest");created;expires;tag="web-bot-auth"';
      expect(result).to.deep.include({ status: 403, headers: { "accept-signature": accept } });
      expect(result).property("message").to.include(missing);
    }
    const lenient = webBotAuth({ keys: signer.jwks.keys, coverage: "authority" });
    expect(await outcome(lenient, await theirs(["@authority"], post))).to.equal("ok");
    expect(await outcome(lenient, await theirs(["@method"], post))).to.equal("SIGNATURE_COVERS_TOO_LITTLE");
  });

  it("refuses each wrong parameter, though it is signed", async () => {
    const at = (seconds: number) => new Date((NOW + seconds) * 1000);
    const cases: [Record<string, unknown>, string][] = [
      [{ tag: "other" }, "SIGNATURE_WANTED"],
      [{ created: null, expires: at(60) }, "MALFORMED_SIGNATURE"],
      [{ expires: null }, "MALFORMED_SIGNATURE"],
      [{ created: at(20), expires: at(10) }, "MALFORMED_SIGNATURE"],
      [{ keyid: null }, "MALFORMED_SIGNATURE"],
      [{ nonce: 7 }, "MALFORMED_SIGNATURE"],
      [{ nonce: "n".repeat(257) }, "MALFORMED_SIGNATURE"],
      [{ keyid: "another" }, "UNKNOWN_KEY"],
      [{ alg: "hmac-sha256" }, "SIGNATURE_INVALID"],
      [{ alg: null }, "ok"],
      [{ created: at(30) }, "ok"],
      [{ created: at(31) }, "SIGNATURE_TIME_INVALID"],
      [{ created: at(-9), expires: at(0) }, "ok"],
      [{ created: at(-9), expires: at(-1) }, "SIGNATURE_TIME_INVALID"],
      [{ expires: at(86_400) }, "ok"],
      [{ expires: at(86_401) }, "SIGNATURE_TIME_INVALID"],
    ];
    for (const [changes, code] of cases) {
      expect(await outcome(scheme, await theirs(WHOLE, {}, changes)), JSON.stringify(changes)).to.equal(code);
    }
  });

  it("refuses components that are repeated, absent, unknown or not ASCII", async () => {
    const sent = signer.sign({ url: ORIGIN, created: NOW, headers: { "x-name": "José", "x-a": "a" } });
    for (const added of [
      '"@method"',
      '"x-none"',
      '"@status"',
      '"X-A"',
      '"x-a";sf',
      '"@signature-params"',
      "x",
      '"x-name"',
    ]) {
      const changed = withHeaders(sent, { "signature-input": (old) => old.replace("(", `(${added} `) });
      expect(await outcome(scheme, changed), added).to.equal("MALFORMED_SIGNATURE");
    }
  });

  it("passes over a signature with another tag, and refuses two with its own", async () => {
    const first = signer.sign({ url: ORIGIN, created: NOW });
    expect(await outcome(scheme, await theirs(["@path"], first, { tag: "proxy" }))).to.equal("ok");
    expect(await outcome(scheme, await theirs(WHOLE, first))).to.equal("MALFORMED_SIGNATURE");
  });

  it("refuses a Signature-Agent that is not signed", async () => {
    const sent = withHeaders(signer.sign({ url: ORIGIN, created: NOW }), {
      "signature-agent": '"https://bot.example"',
    });
    expect(await outcome(scheme, sent)).to.equal("SIGNATURE_COVERS_TOO_LITTLE");
  });

  it("wants every digest that it knows to match, and one at least", () => {
    const matches = (header: string | null) => digestMatches(header, Buffer.from("a"));
    expect([`md5=:AA==:, ${digestOf("a", 512)}`, `${digestOf("a")}, ${digestOf("a", 512)}`].map(matches)).to.eql([
      true,
      true,
    ]);
    const wrong = [null, "", "md5=:AA==:", "sha-256", "sha-256=(", `${digestOf("a")}, ${digestOf("b", 512)}`];
    expect(wrong.filter(matches)).to.deep.equal([]);
  });

  it("refuses keys of small order, for which OpenSSL takes a signature that anyone can make", () => {
    const neutral = Buffer.from("01".padEnd(64, "0"), "hex");
    const key = createPublicKey({
      format: "jwk",
      key: { kty: "OKP", crv: "Ed25519", x: neutral.toString("base64url") },
    });
    expect(verify(null, Buffer.from("anything"), key, Buffer.concat([neutral, Buffer.alloc(32)]))).to.equal(true);
    const others = ["00".repeat(32), `ec${"ff".repeat(30)}7f`, `ee${"ff".repeat(30)}7f`, "02".padEnd(64, "0")];
    expect([neutral, ...others.map((hex) => Buffer.from(hex, "hex"))].filter(ed25519Key)).to.deep.equal([]);
  });

  it("refuses wrong options when it is made", () => {
    const [jwk] = signer.jwks.keys;
    const short = { kty: "RSA", e: "AQAB", n: Buffer.alloc(128, 0xff).toString("base64url") };
    const cases: [object, RegExp][] = [
      [{}, /needs one of/],
      [{ key: [jwk] }, /no option "key"/],
      [{ keys: jwk }, /must be a list/],
      [{ keys: [jwk, { ...jwk, d: "secret" }] }, /Key 2 .* private part/],
      [{ keys: [short] }, /2,048/],
      [{ keys: [{ kty: "oct", k: "AA" }] }, /neither/],
      [{ directories: ["http://bot.example"] }, /https/],
      [{ keys: [], coverage: "host" }, /coverage/],
      [{ keys: [], clockSkewSeconds: NaN }, /clockSkewSeconds/],
      [{ keys: [], maxLifetimeSeconds: NaN }, /maxLifetimeSeconds/],
    ];
    for (const [options, cause] of cases) expect(thrown(() => webBotAuth(options), "INVALID_OPTION")).to.match(cause);
    thrown(() => webBotAuthSigner({ privateKey: publicKey.object }), "INVALID_KEY");
    thrown(() => webBotAuthSigner({ privateKey: Buffer.alloc(31) }), "INVALID_KEY");
    for (const wrong of [{ url: "/a" }, { created: NOW * 1000 }, { nonce: '"' }, { body: {} as string }]) {
      thrown(() => signer.sign({ url: ORIGIN, ...wrong }), "INVALID_REQUEST");
    }
  });
});
