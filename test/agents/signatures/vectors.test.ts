import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { certificateText } from "../../../sdk/agents/sigilum/certificate";
import { loadIdentity } from "../../../sdk/agents/sigilum/identity-files";
import { parseIdentity } from "../../../sdk/agents/sigilum/identity-record";
import type { SigilumIdentity } from "../../../sdk/agents/sigilum/identity";
import { signHttpRequest } from "../../../sdk/agents/sigilum/sign";
import { verifyHttpSignature } from "../../../sdk/agents/sigilum/verify";
import { signatureBase } from "../../../sdk/agents/signatures/base";
import { digestMatches } from "../../../sdk/agents/signatures/digest";
import { signaturesOf } from "../../../sdk/agents/signatures/fields";
import { keyPairOf } from "../../../sdk/agents/signatures/private-key";
import { isSignedBy, keyFromJwk } from "../../../sdk/agents/signatures/public-key";
import { draftOf } from "../../../sdk/agents/signatures/request";
import { signDraft } from "../../../sdk/agents/signatures/sign";
import { keysOfCard, parseAllowList } from "../../../sdk/agents/signatures/web-bot-auth/directories";
import { webBotAuth } from "../../../sdk/agents/signatures/web-bot-auth/scheme";
import { parseSignatureAgents } from "../../../sdk/agents/signatures/web-bot-auth/signature-agent";
import { supelock } from "../../../sdk/agents/supelock/scheme";
import { supelockSigner } from "../../../sdk/agents/supelock/signer";
import { sharedData } from "../../support/shared-data";
import { ORIGIN, outcome, received, useFolder, withHeaders, type Sent } from "./support";

describe("the published vectors", () => {
  let folder: string;
  before(function () {
    folder = sharedData(this, "http");
  });
  const textOf = (name: string) => readFileSync(path.join(folder, `${name}.json`), "utf8");
  const read = (name: string) => JSON.parse(textOf(name));
  function each<List extends unknown[]>(list: List, length: number) {
    expect(list).to.have.length(length);
    return list;
  }
  const publicPart = (jwk: object) => Object.fromEntries(Object.entries(jwk).filter(([name]) => name !== "d"));

  /** Signs again what a request's `Signature-Input` says. */
  function signedAgain(sent: Sent, jwk: object) {
    const [signature] = signaturesOf(new Headers(sent.headers));
    const draft = draftOf(withHeaders(sent, { signature: null, "signature-input": null }));
    return Object.fromEntries(signDraft(draft, signature, keyPairOf({ ...jwk }).privateKey).headers);
  }

  it("RFC 9421 B.2.6: the base, the signature and the digest; and a strict server refuses it", async () => {
    const vector = read("rfc9421-b26-ed25519");
    const sent = withHeaders(vector.request, {
      signature: vector.signature,
      "signature-input": vector.signature_input,
    });
    const request = received(sent);
    const [{ input, bytes }] = signaturesOf(request.headers);
    const base = signatureBase(request, input);
    expect(base.toString()).to.equal(vector.signature_base);
    expect(isSignedBy(keyFromJwk(vector.key)!, base, bytes)).to.equal(true);
    expect(signedAgain(sent, vector.key)).to.deep.equal(Object.fromEntries(new Headers(sent.headers)));
    expect(digestMatches(request.headers.get("content-digest"), request.body)).to.equal(true);
    expect(await outcome(webBotAuth({ keys: [publicPart(vector.key)] }), sent, 1618884473)).to.equal(
      "SIGNATURE_WANTED",
    );
  });

  it("JWK thumbprints", () => {
    for (const { jwk, precompute, sha256, thumbprint } of each(read("jwk-thumbprint"), 2)) {
      const key = keyFromJwk(JSON.parse(jwk))!;
      expect(Buffer.from(JSON.stringify(key.jwk)).toString("hex")).to.equal(precompute);
      expect(Buffer.from(key.thumbprint, "base64url").toString("hex")).to.equal(sha256);
      expect(key.thumbprint).to.equal(thumbprint);
    }
  });

  for (const version of ["v1", "v2"]) {
    it(`Web Bot Auth ${version}: each holds for its host alone, and the Ed25519 ones are made again`, async () => {
      for (const vector of each(read(`web-bot-auth-architecture-${version}`), 4)) {
        const sent = withHeaders(
          {
            url: vector.target_url,
            headers: { signature: vector.signature, "signature-input": vector.signature_input },
          },
          { "signature-agent": vector.signature_agent ?? null },
        );
        const keys = [publicPart(vector.key)];
        const now = vector.created_ms / 1000;
        const lenient = webBotAuth({ keys, coverage: "authority", maxLifetimeSeconds: 4e9 });
        expect(await outcome(lenient, sent, now)).to.equal("ok");
        expect(await outcome(lenient, { ...sent, url: "https://example.org/" }, now)).to.equal("SIGNATURE_INVALID");
        expect(await outcome(lenient, sent, vector.expires_ms / 1000 + 1)).to.equal("SIGNATURE_TIME_INVALID");
        const capped = await outcome(webBotAuth({ keys, coverage: "authority" }), sent, now);
        expect(capped).to.equal(version === "v1" ? "ok" : "SIGNATURE_TIME_INVALID");
        expect(await outcome(webBotAuth({ keys }), sent, now)).to.equal("SIGNATURE_COVERS_TOO_LITTLE");
        if (vector.key.d) expect(signedAgain(sent, vector.key).signature).to.equal(vector.signature);
      }
    });
  }

  it("Signature-Agent headers, cards and registries", () => {
    for (const { header, entries } of each(read("web-bot-auth-signature-agent-v1"), 3)) {
      expect(parseSignatureAgents(header)).to.deep.equal(entries);
    }
    const causes: Record<string, RegExp> = { "jwks-and-jwks-uri": /exactly one/, "client-id-mismatch": /client_id/ };
    for (const { name, url, card, valid } of each(read("web-bot-auth-signature-agent-card-v1"), 4)) {
      const keys = keysOfCard(card, new URL(url));
      if (!valid) expect(keys).to.match(causes[name]);
      else if (card.jwks) expect(keys).to.deep.equal({ jwks: card.jwks });
      else expect((keys as URL).href).to.equal(card.jwks_uri);
    }
    for (const { registry_txt, signature_agent_cards } of each(read("web-bot-auth-registry-v1"), 2)) {
      expect([...parseAllowList("registry.txt", registry_txt)]).to.deep.equal(signature_agent_cards);
    }
  });

  describe("Sigilum", () => {
    const inFolder = useFolder();

    it("loads the identity, unknown fields and all", () => {
      const { namespace, did, keyId, publicKey, certificate } = read("sigilum-identity-record-v1");
      mkdirSync(inFolder("identities", namespace), { recursive: true });
      const file = inFolder("identities", namespace, "identity.json");
      writeFileSync(file, textOf("sigilum-identity-record-v1"), { mode: 0o600 });
      const identity = loadIdentity({ namespace, homeDir: inFolder() });
      expect(identity).to.deep.include({ namespace, did, keyId, publicKey, certificate });
      const text = read("derived-sigilum-signed-requests").certificate_signed_text;
      expect(certificateText(identity.certificate)).to.equal(text);
    });

    it("signs the four requests to the byte, and accepts them with the method in lower case only", () => {
      const identity = parseIdentity(textOf("sigilum-identity-record-v1")) as SigilumIdentity;
      const { fixed, vectors } = read("sigilum-http-signatures-rfc9421");
      const derived = read("derived-sigilum-signed-requests").vectors;
      for (const [index, { url, method, body, expected_target_uri }] of each(vectors, 4).entries()) {
        const { headers, signature_base } = derived[index];
        const signed = signHttpRequest(identity, { url, method, body, ...fixed });
        expect(signed.url).to.equal(expected_target_uri);
        expect(Object.fromEntries(signed.headers)).to.deep.equal(headers);
        const [{ input, bytes }] = signaturesOf(signed.headers);
        expect(signatureBase(received(signed), input, "sigilum").toString()).to.equal(signature_base);
        const { publicKey: key } = keyPairOf(identity.privateKey);
        expect(isSignedBy(key, signatureBase(received(signed), input), bytes)).to.equal(false);
        const { namespace, keyId, publicKey } = identity;
        const strict = { now: fixed.created, nonceStore: new Set<string>() };
        const result = verifyHttpSignature({ url, method, headers, body, strict });
        expect(result).to.deep.equal({ valid: true, namespace, subject: namespace, keyId, publicKey });
      }
    });

    it("gives the original's codes for the three altered requests", () => {
      const { fixed, negative_vectors } = read("sigilum-http-signatures-rfc9421");
      const { vectors, negative_results } = read("derived-sigilum-signed-requests");
      for (const [index, vector] of each(negative_vectors, 3).entries()) {
        const { url, method, headers, body } = vectors.find(
          ({ name }: { name: string }) => name === vector.source_vector,
        );
        const { mutation, field, value } = vector;
        const change = mutation === "header" ? { headers: { ...headers, [field]: value } } : { [mutation]: value };
        const result = verifyHttpSignature({ url, method, headers, body, ...change, strict: { now: fixed.created } });
        expect(result).to.include({ valid: false, code: negative_results[index].code });
        expect(result).property("reason").to.include(vector.expected_reason_contains);
      }
    });
  });

  it("Supelock: both tokens hold as received, and are made again as far as JavaScript can say them", async () => {
    const { seed_base64, public_key_base64, vectors } = read("derived-supelock-tokens");
    const signer = supelockSigner({ actorId: "ci-bot-1", privateKey: Buffer.from(seed_base64, "base64") });
    expect(signer.publicKey).to.equal(public_key_base64);
    const scheme = supelock({ keys: { "ci-bot-1": public_key_base64 } });
    for (const { name, signed_json, headers } of each(vectors, 2)) {
      const payload = JSON.parse(signed_json);
      const { method, intent, nonce, iat, exp } = payload;
      const sent = { url: ORIGIN + payload.path, method, headers };
      const result = await scheme.authenticate(received(sent), iat * 1000);
      expect(result).to.deep.include({ ok: true, actor: "ci-bot-1", intent: intent.action, payload });
      expect(await outcome(scheme, sent, exp + 1)).to.equal("SIGNATURE_TIME_INVALID");
      const token = signer
        .sign({ url: sent.url, method, intent, nonce, created: iat })
        .headers.get("x-supelock-intent")!;
      if (name === "plain") expect(token).to.equal(headers["X-Supelock-Intent"]);
      else expect(Buffer.from(token, "base64").subarray(64).toString()).to.equal(signed_json.replace("1.0", "1"));
    }
  });
});
