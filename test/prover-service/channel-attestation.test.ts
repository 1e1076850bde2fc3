import { expect } from "chai";
import { GOOGLE_ROOT_KEY_HASH } from "../../sdk/attestation/chain";
import { ChannelError } from "../../sdk/holder/remote/errors";
import { createKeyPair, randomHex } from "../../sdk/holder/remote/handshake";
import { remoteProver } from "../../sdk/holder/remote/node";
import type { RemoteProverOptions } from "../../sdk/holder/remote/prover";
import { checkOwnAttestation } from "../../sdk/prover-service/self-check";
import { attestWith, TEST_IMAGE_DIGEST, type TestTokenOptions } from "../../sdk/testing/attester";
import { attester, realToken, testToken } from "../attestation/token-support";
import { until } from "../support/until";
import { refusal } from "../support/refusal";
import { job, registration, useChannels, type Meddle } from "./channel-support";

const now = () => Math.floor(Date.now() / 1000);
const edit = (from: string | RegExp, to: string) => ({ edit: (payload: string) => payload.replace(from, to) });
const withFields = (frame: Buffer, fields: object) =>
  Buffer.from(JSON.stringify({ ...JSON.parse(`${frame}`), ...fields }));
const inHello =
  (fields: object): Meddle =>
  (frame, { toServer }) => [toServer ? withFields(frame, fields) : frame];
const inWelcome =
  (fields: object): Meddle =>
  (frame, { toServer }) => [toServer ? frame : withFields(frame, fields)];

describe("a prover's attestation", () => {
  const { keep, serve, between } = useChannels();

  interface Case {
    token?: Partial<TestTokenOptions>;
    meddle?: Meddle;
    client?: Partial<RemoteProverOptions>;
  }

  /** Tries to prove, and checks that the server got one hello and no more, on one connection. */
  async function expectRefused({ token, meddle, client }: Case, cause: string, code = "ATTESTATION_REFUSED") {
    const service = await serve({ attest: async (request) => testToken({ ...request, issuedAt: now(), ...token }) });
    const { url, heard, clients } = await between(service.url, meddle);
    const connecting = service.prover({ url, ...client }).connect();
    const proving = connecting.then((channel) => keep(channel).proveRegistration(job()));
    expect((await refusal(proving, code)).message).to.include(cause);
    await until(() => clients.size === 0);
    const keys = heard.map((frames) => frames.map((frame) => Object.keys(JSON.parse(`${frame}`))));
    expect(keys).to.deep.equal([[["version", "key", "nonce"]]]);
  }

  it("lets a job through when it holds", async () => {
    const service = await serve();
    const channel = keep(await remoteProver({ ...service.settings, chainId: 31337 }).connect());
    const progress: string[] = [];
    const proof = await channel.proveRegistration(job(), { onProgress: (line) => progress.push(line) });
    expect([proof, progress, channel.relays]).to.deep.equal([registration(), ["Proving"], false]);
    expect(service.jobs.given.map((given) => given.job)).to.deep.equal([job()]);
  });

  const UNBOUND = "not bound to this handshake";
  const CASES: Record<string, [make: () => Case, cause: string]> = {
    "another root": [() => ({ client: { attestation: { images: [TEST_IMAGE_DIGEST] } } }), "not the pinned one"],
    "a debug image": [() => ({ token: edit("disabled-since-boot", "enabled") }), "debug image"],
    "an image that is not stable": [() => ({ token: edit('"STABLE",', "") }), "not marked STABLE"],
    "ordinary hardware": [() => ({ token: edit("GCP_AMD_SEV", "GCP_SHIELDED_VM") }), "hardware"],
    "other system software": [() => ({ token: edit("CONFIDENTIAL_SPACE", "GCE") }), "not from Confidential Space"],
    "another image": [() => ({ token: edit(/(image_digest":"sha256:)./, "$10") }), "not an allowed one"],
    "an overridden command": [() => ({ token: edit('"args"', '"cmd_override":["sh"],"args"') }), "overrode"],
    "an overridden environment": [() => ({ token: edit('"args"', '"env_override":{"A":"b"},"args"') }), "overrode"],
    "another audience": [() => ({ token: { audience: "passroot" } }), "another audience"],
    "an expired token": [() => ({ token: { issuedAt: now() - 3600 } }), "has expired"],
    "a token with no expiry": [() => ({ token: edit('"exp"', '"other"') }), "has expired"],
    "a token from the future": [() => ({ token: { issuedAt: now() + 3600 } }), "from the future"],
    "a token with no nonce": [() => ({ token: { nonces: [] } }), UNBOUND],
    "a swapped server key": [() => ({ meddle: inWelcome({ key: createKeyPair().key }) }), UNBOUND],
    "a swapped client key": [() => ({ meddle: inHello({ key: createKeyPair().key }) }), UNBOUND],
    "a swapped client nonce": [() => ({ meddle: inHello({ nonce: randomHex() }) }), UNBOUND],
    "an altered offer to relay": [() => ({ meddle: inWelcome({ relays: true }) }), UNBOUND],
    "an altered chain": [() => ({ meddle: inWelcome({ chainId: 1337 }), client: { chainId: 1337 } }), UNBOUND],
    "a token that is none": [() => ({ meddle: inWelcome({ token: "trust me" }) }), "no Confidential Space token"],
    "an answer with no token": [() => ({ meddle: inWelcome({ token: undefined }) }), "holds no attestation"],
  };
  for (const [name, [make, cause]] of Object.entries(CASES)) {
    it(`sends nothing after the hello, given ${name}`, () => expectRefused(make(), cause));
  }

  it("sends nothing after the hello, given the answer of another handshake", async () => {
    let earlier!: Buffer;
    const service = await serve();
    const { url } = await between(service.url, (frame) => [(earlier = frame)]);
    keep(await service.prover({ url }).connect());
    await expectRefused({ meddle: (frame, { toServer }) => [toServer ? frame : earlier] }, UNBOUND);
  });

  it("sends nothing after the hello, given a token that Google issued long ago", async function () {
    const meddle = inWelcome({ token: realToken(this, "production-tdx") });
    await expectRefused({ meddle, client: { attestation: { images: [TEST_IMAGE_DIGEST] } } }, "it has expired");
  });

  it("sends nothing after the hello to the prover of another chain", () =>
    expectRefused({ client: { chainId: 1337 } }, "chain 31337, not 1337", "PROVER_MISMATCH"));

  it("refuses a stand-in on a real chain, on both sides", async () => {
    const attestation = { rootKeyHash: attester().rootKeyHash, images: [TEST_IMAGE_DIGEST] };
    const settings = { url: "ws://127.0.0.1:1", chainId: 42220 };
    expect(() => remoteProver({ ...settings, attestation })).to.throw(ChannelError, /stand-in.*not chain 42220/);
    remoteProver({ ...settings, attestation: { ...attestation, rootKeyHash: GOOGLE_ROOT_KEY_HASH } });

    const attest = attestWith(attester());
    expect(await checkOwnAttestation({ attest, chainId: 31337 })).to.deep.equal(attestation);
    const { message } = await refusal(checkOwnAttestation({ attest, chainId: 42220 }), "ATTESTATION_REFUSED");
    expect(message).to.include("stand-in");
  });

  const WRONG: [object, string][] = [
    [{ url: "https://127.0.0.1:1" }, '"url"'],
    [{ attestation: { images: [] } }, "must name an image"],
    [{ attestation: { images: ["sha256:00"] } }, "64 hex digits"],
    [{ chainId: "1" }, '"chainId"'],
    [{ timing: { heartbeatMs: 0 } }, "heartbeatMs"],
  ];
  for (const [change, cause] of WRONG) {
    it(`refuses the setting ${JSON.stringify(change)}`, () => {
      const settings = { url: "ws://127.0.0.1:1", chainId: 1, attestation: { images: [TEST_IMAGE_DIGEST] }, ...change };
      expect(() => remoteProver(settings))
        .to.throw(ChannelError, cause)
        .with.property("code", "INVALID_SETTINGS");
    });
  }
});
