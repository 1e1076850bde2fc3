import { sign } from "node:crypto";
import { inspect } from "node:util";
import { expect } from "chai";
import { certificateText } from "../../../sdk/agents/sigilum/certificate";
import { createIdentity } from "../../../sdk/agents/sigilum/identity";
import { retryWithBackoff } from "../../../sdk/agents/sigilum/retry";
import { sigilum } from "../../../sdk/agents/sigilum/scheme";
import { signHttpRequest } from "../../../sdk/agents/sigilum/sign";
import { verifyHttpSignature, type RequestToVerify } from "../../../sdk/agents/sigilum/verify";
import { refusal } from "../../support/refusal";
import { NOW, ORIGIN, outcome, received, seedOf, thrown, withHeaders, type Sent } from "./support";

const alice = createIdentity("alice", { seed: seedOf("alice") });
const bob = createIdentity("bob", { seed: seedOf("bob") });
const POST = { url: `${ORIGIN}/orders?page=2`, method: "POST", body: "{}", created: NOW, nonce: "n" };
const post = signHttpRequest(alice, { ...POST, subject: "customer-1" });

function verdict(sent: Sent, { strict, ...options }: Partial<RequestToVerify> = {}) {
  const { url, method = "GET", body } = sent;
  const request = { url, method, body, headers: new Headers(sent.headers), strict: { now: NOW, ...strict } };
  const result = verifyHttpSignature({ ...request, ...options });
  return result.valid ? "ok" : result.code;
}

/** A request under a certificate that Alice changed and then signed. */
function underCertificate(changes: object) {
  const fields = { ...alice.certificate, ...changes };
  const sig = sign(null, Buffer.from(certificateText(fields)), alice.privateKey).toString("base64url");
  return signHttpRequest({ ...alice, certificate: { ...fields, proof: { alg: "ed25519", sig }, ...changes } }, POST);
}

describe("Sigilum", () => {
  it("names the actor by namespace and key, and does not count the key as listed", () => {
    const { namespace, keyId, publicKey, thumbprint, agentKey } = alice;
    expect(sigilum().authenticate(received(post), NOW * 1000)).to.deep.equal({
      ok: true,
      actor: `alice/${thumbprint}`,
      key: agentKey,
      listed: false,
      nonce: "n",
      forgetAtMs: (NOW + 300) * 1000,
      payload: { namespace, subject: "customer-1", keyId, publicKey },
    });
  });

  const header = (changes: Parameters<typeof withHeaders>[1]) => withHeaders(post, changes);
  const input = (from: string, to: string) => header({ "signature-input": (old) => old.replace(from, to) });
  const faults: Record<string, Sent[]> = {
    SIG_MISSING_SIGNATURE_HEADERS: [header({ signature: null }), header({ "signature-input": null })],
    SIG_SIGNATURE_INPUT_INVALID: [input("sig1", "sig2"), input('"ed25519"', '"hmac"'), input("created=", "created=0")],
    SIG_SIGNED_COMPONENTS_INVALID: [
      input('"@method" ', ""),
      input('"content-digest" ', ""),
      input('"@method" "@target-uri"', '"@target-uri" "@method"'),
      header({ "sigilum-agent-id": "added" }),
      { ...signHttpRequest(alice, { ...POST, body: null }), body: "added" },
    ],
    SIG_CERT_INVALID: [
      header({ "sigilum-agent-cert": null }),
      header({ "sigilum-agent-cert": (old) => `${old}!` }),
      ...[
        { version: 2 },
        { did: bob.did },
        { keyId: `${alice.did}#ed25519-0000000000000000` },
        { namespace: "A", did: "did:sigilum:A", keyId: alice.keyId.replace("alice", "A") },
        { publicKey: alice.publicKey.replace("=", "") },
        { expiresAt: "soon" },
        { issuedAt: "2026-01-01T00:00:00Z\nexpires-at:" },
        { proof: bob.certificate.proof },
        { proof: { ...alice.certificate.proof, alg: "none" } },
        { padding: "a".repeat(4000) },
      ].map(underCertificate),
    ],
    SIG_NAMESPACE_MISMATCH: [header({ "sigilum-namespace": "bob" })],
    SIG_KEY_MISMATCH: [header({ "sigilum-agent-key": bob.publicKey })],
    SIG_KEY_ID_MISMATCH: [input(alice.keyId, bob.keyId)],
    SIG_SUBJECT_MISSING: [header({ "sigilum-subject": null }), header({ "sigilum-subject": " " })],
    SIG_CONTENT_DIGEST_MISMATCH: [
      { ...post, body: "{ }" },
      { ...post, body: null },
      header({ "content-digest": null }),
    ],
    SIG_VERIFICATION_FAILED: [
      { ...post, method: "PUT" },
      { ...post, url: post.url.replace("page=2", "page=3") },
      { ...post, url: post.url.replace("api.", "www.") },
      header({ "sigilum-subject": "customer-2" }),
      header({ "sigilum-subject": "a\x7fb" }),
      header({ signature: "sig1=:AAAA:" }),
      input('nonce="n"', 'nonce="m"'),
      signHttpRequest({ ...alice, privateKey: bob.privateKey }, POST),
    ],
  };
  for (const [code, requests] of Object.entries(faults)) {
    it(`gives ${code}, and leaves the nonce to the real request`, () => {
      const strict = { nonceStore: new Set<string>() };
      expect(requests.map((sent) => verdict(sent, { strict }))).to.deep.equal(requests.map(() => code));
      expect(verdict(post, { strict })).to.equal("ok");
    });
  }

  it("takes a signature from 30 s before its time to 300 s after, unasked", () => {
    const at = (age: number) => verdict(post, { strict: { now: NOW + age } });
    const late = "SIG_TIMESTAMP_OUT_OF_RANGE";
    expect([-31, -30, 300, 301, NaN].map(at)).to.deep.equal([late, "ok", "ok", late, late]);
    expect(verifyHttpSignature(signHttpRequest(alice, { url: ORIGIN, created: 1 }))).to.include({ code: late });
  });

  it("refuses a certificate from the moment it expires, though it was cached", async () => {
    const brief = signHttpRequest(createIdentity("alice", { expiresAt: new Date((NOW + 5) * 1000) }), POST);
    expect(await outcome(sigilum(), brief, NOW + 4)).to.equal("ok");
    expect(await outcome(sigilum(), brief, NOW + 5)).to.equal("SIG_CERT_EXPIRED");
  });

  it("keeps each key's nonces apart, and spends none on an unexpected signer", () => {
    const strict = { nonceStore: new Set<string>() };
    expect(verdict(post, { strict, expectedNamespace: "bob" })).to.equal("SIG_EXPECTED_NAMESPACE_MISMATCH");
    expect(verdict(post, { strict, expectedSubject: "" })).to.equal("SIG_EXPECTED_SUBJECT_MISMATCH");
    expect(verdict(signHttpRequest(createIdentity("alice"), POST), { strict })).to.equal("ok");
    expect(verdict(post, { strict, expectedNamespace: "alice", expectedSubject: "customer-1" })).to.equal("ok");
    expect(verdict(post, { strict })).to.equal("SIG_REPLAY_DETECTED");
  });

  it("signs an agent's id when there is one, and reads headers from a plain object", () => {
    const signed = signHttpRequest(alice, { url: ORIGIN, headers: { "sigilum-agent-id": "davis" } });
    const headers = Object.fromEntries([...signed.headers].map(([name, value]) => [name.toUpperCase(), [value]]));
    expect(verifyHttpSignature({ ...signed, headers })).to.include({ valid: true, subject: "alice", agentId: "davis" });
  });

  it("refuses a misspelt option, a parsed body and a subject that would break a header", () => {
    thrown(() => verdict(post, { strict: { nonces: new Set() } as object }), "INVALID_OPTION");
    thrown(() => verdict(post, { body: {} as string }), "INVALID_REQUEST");
    thrown(() => signHttpRequest(alice, { url: ORIGIN, subject: "a\r\nx: y" }), "INVALID_REQUEST");
  });

  it("shows no private key when an identity is logged", () => {
    const shown = (inspect(alice, { depth: 9, showHidden: true }) + JSON.stringify(alice)).replaceAll(" ", "");
    const spellings = (["hex", "base64", "base64url"] as const).map((form) => seedOf("alice").toString(form));
    expect(spellings.filter((spelling) => shown.includes(spelling))).to.deep.equal([]);
    expect(JSON.stringify(alice.privateKey)).to.equal("{}");
  });
});

describe("retryWithBackoff", () => {
  async function run(answers: (number | Error)[], options: object = {}) {
    const waits: number[] = [];
    const left = [...answers];
    const attempt = async () => {
      const answer = left.shift()!;
      return answer instanceof Error ? Promise.reject(answer) : new Response("", { status: answer });
    };
    const sleep = async (ms: number) => waits.push(ms);
    const { status } = await retryWithBackoff(attempt, { idempotent: true, jitterRatio: 0, sleep, ...options });
    return { status, waits };
  }

  it("retries a busy server's answers alone, doubling the wait up to its limit", async () => {
    const waits = [100, 200, 300, 300];
    expect(await run([429, 502, 503, 504, 500], { attempts: 9, maxDelayMs: 300 })).to.eql({ status: 500, waits });
    expect(await run([503, 503, 429, 200])).to.deep.equal({ status: 429, waits: [100, 200] });
  });

  it("spreads its waits within the ratio", async () => {
    const { waits } = await run(Array(60).fill(503), { attempts: 60, maxDelayMs: 100, jitterRatio: 0.2 });
    expect(waits.filter((wait) => wait < 80 || wait > 120)).to.deep.equal([]);
    expect(new Set(waits).size).to.be.above(1);
  });

  it("retries an error only when asked", async () => {
    const failure = new Error("reset");
    expect(await run([failure, 200]).catch((error) => error)).to.equal(failure);
    expect(await run([failure, 200], { shouldRetryError: () => true })).to.deep.equal({ status: 200, waits: [100] });
  });

  it("makes a second attempt only at what is idempotent", async () => {
    await refusal(run([200], { idempotent: false }), "INVALID_OPTION");
    await refusal(run([200], { baseDelayMs: NaN }), "INVALID_OPTION");
    expect(await run([503], { idempotent: false, attempts: 1 })).to.deep.equal({ status: 503, waits: [] });
  });
});
