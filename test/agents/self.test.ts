import { once } from "node:events";
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { inspect } from "node:util";
import { ed25519, ED25519_TORSION_SUBGROUP } from "@noble/curves/ed25519";
import { secp256k1 } from "@noble/curves/secp256k1";
import { expect } from "chai";
import fc from "fast-check";
import { bytesToHex, hexToBytes, keccak256, stringToBytes, toHex, type Hex } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { createPipeline } from "../../sdk/agents/pipeline/pipeline";
import { SelfAgent, type SelfAgentInfo } from "../../sdk/agents/self/agent";
import { selfAgentId } from "../../sdk/agents/self/scheme";
import { refusal } from "../support/refusal";
import { sharedData } from "../support/shared-data";
import { until } from "../support/until";
import { serve, times, useCleanup } from "./pipeline-support";
import { DAY, scriptedNode, settle, START } from "./self-support";

const SECRET: Hex = `0x${"11".repeat(32)}`;
const NAMES = ["address", "signature", "timestamp", "keytype", "key"].map((name) => `x-self-agent-${name}`);
const [ADDRESS, SIGNATURE, TIMESTAMP, KEYTYPE, KEY] = NAMES;
const KEY_TYPES = ["ecdsa", "ed25519"] as const;

const agentAt = (nowMs: number, keyType: "ecdsa" | "ed25519" = "ecdsa") =>
  new SelfAgent({ privateKey: SECRET, keyType, now: () => nowMs });

/** The signer, or the code of the refusal. */
async function check(
  given: Record<string, string | undefined>,
  { method = "GET", target = "/", body = "", nowMs = START } = {},
) {
  const request = {
    method,
    target,
    origin: "",
    body: Buffer.from(body),
    headers: { get: (name: string) => given[name] ?? null },
  };
  const outcome = await selfAgentId().authenticate(request, nowMs);
  return outcome.ok ? outcome.actor : outcome.code;
}

describe("Self Agent ID's signatures", () => {
  const account = privateKeyToAccount(SECRET);
  const signer = account.address.toLowerCase();
  // GET /api/data?page=1 with no body, at 1700000000000.
  const DIGEST = "0x1d26a15d3addee947e0137ec91328a474a94b1e2a80f5a9249a9e4054098ad86";
  const example = { target: "/api/data?page=1", nowMs: 1_700_000_000_000 };

  it("are viem's personal signature of the known digest", async () => {
    const headers = {
      [ADDRESS]: account.address,
      [TIMESTAMP]: "1700000000000",
      [SIGNATURE]: await account.signMessage({ message: { raw: DIGEST } }),
    };
    expect(await agentAt(example.nowMs).signRequest("get", "https://a.example/api/data?page=1#top")).to.deep.equal(
      headers,
    );
    expect(await check(headers, example)).to.equal(signer);
  });

  it("are Ed25519 over the bare digest, with RFC 9421's test key", async function () {
    const { key } = JSON.parse(readFileSync(sharedData(this, "http/rfc9421-b26-ed25519.json"), "utf8"));
    const [seed, publicKey] = [key.d, key.x].map((part) => Buffer.from(part, "base64url"));
    const agent = new SelfAgent({ privateKey: seed, keyType: "ed25519", now: () => example.nowMs });
    const headers = await agent.signRequest("GET", example.target);
    expect(headers).to.include({
      [KEYTYPE]: "ed25519",
      [KEY]: bytesToHex(publicKey),
      [SIGNATURE]: bytesToHex(ed25519.sign(hexToBytes(DIGEST), seed)),
    });
    expect(headers[ADDRESS].toLowerCase()).to.equal(`0x${keccak256(publicKey).slice(-40)}`);
    expect(await check(headers, example)).to.equal(bytesToHex(publicKey));
  });

  it("may have a timestamp in seconds, and hash a body that looks like hex as text", async () => {
    const raw = keccak256(stringToBytes(`1800000000POST/${keccak256(stringToBytes("0xab"))}`));
    const headers = { [TIMESTAMP]: "1800000000", [SIGNATURE]: await account.signMessage({ message: { raw } }) };
    expect(await check(headers, { method: "POST", body: "0xab" })).to.equal(signer);
    // The same signed text, cut in another place.
    const shifted = { ...(await agentAt(START).signRequest("GET", "/")), [TIMESTAMP]: "1800000000" };
    expect(await check(shifted, { method: "000GET" })).to.equal("MALFORMED_TARGET");
  });

  for (const keyType of KEY_TYPES) {
    it(`refuse any altered part, and any time outside the window (${keyType})`, async () => {
      const agent = agentAt(START, keyType);
      const request = { method: "POST", target: "/a?b=1", body: "é" };
      const headers = await agent.signRequest(request.method, request.target, request.body);
      const actor = keyType === "ecdsa" ? signer : agent.agentKey;
      for (const change of [{ method: "PUT" }, { target: "/A?b=1" }, { target: "/a?b=2" }, { body: "e" }]) {
        expect(await check(headers, { ...request, ...change })).to.equal("SIGNATURE_INVALID");
      }
      for (const change of [{ [TIMESTAMP]: String(START + 1) }, { [ADDRESS]: `0x${"2".repeat(40)}` }]) {
        expect(await check({ ...headers, ...change }, request)).to.equal("SIGNATURE_INVALID");
      }
      const at = (offset: number) => check(headers, { ...request, nowMs: START + offset });
      expect(await Promise.all([-300_001, -300_000, 300_000, 300_001].map(at))).to.deep.equal([
        "SIGNATURE_EXPIRED",
        actor,
        actor,
        "SIGNATURE_EXPIRED",
      ]);
    });
  }

  it("count once under every spelling, and spend no nonce of another agent", async () => {
    const policy = { text: "policies: { anonymous: { rate_limit: 100/minute } }" };
    const pipeline = createPipeline({ policy, schemes: [selfAgentId()], now: () => START });
    async function outcome(headers: Record<string, string>) {
      const request = { method: "GET", target: "/", headers: new Headers(headers), readBody: async () => Buffer.of() };
      const decision = await pipeline.decide(request);
      return decision.ok ? decision.facts.trust : decision.code;
    }
    const headers = await agentAt(START).signRequest("GET", "/");
    const good = headers[SIGNATURE];
    const [r, s, v] = [good.slice(0, 66), BigInt(`0x${good.slice(66, 130)}`), parseInt(good.slice(130), 16)];
    const spell = (s: bigint, v: number) => r + toHex(s, { size: 32 }).slice(2) + toHex(v, { size: 1 }).slice(2);
    expect(await outcome({ ...headers, [SIGNATURE]: spell(s + 1n, v) })).to.equal("SIGNATURE_INVALID");
    expect(await outcome(headers)).to.equal("low");
    for (const spelling of [
      good,
      good.toUpperCase(),
      good.slice(2),
      spell(s, v - 27),
      spell(secp256k1.CURVE.n - s, 55 - v),
    ]) {
      expect(await outcome({ ...headers, [SIGNATURE]: spelling })).to.equal("REPLAY_DETECTED");
    }
    expect(await outcome(await agentAt(START, "ed25519").signRequest("GET", "/"))).to.equal("low");
  });

  it("refuse Ed25519 keys for which anyone can sign", async () => {
    const identity = `01${"00".repeat(31)}`;
    for (const key of [...ED25519_TORSION_SUBGROUP, `ee${"ff".repeat(30)}7f`]) {
      const headers = {
        [KEYTYPE]: "ed25519",
        [KEY]: key,
        [TIMESTAMP]: `${START}`,
        [SIGNATURE]: identity + "00".repeat(32),
      };
      expect(await check(headers)).to.equal("SIGNATURE_INVALID");
    }
  });

  it("refuse any one header that is damaged, and never throw", async () => {
    const good = await Promise.all(KEY_TYPES.map((keyType) => agentAt(START, keyType).signRequest("GET", "/")));
    const hex = fc.constantFrom(32, 64, 65).chain((length) => fc.uint8Array({ minLength: length, maxLength: length }));
    const edges = fc.constantFrom(`${"00".repeat(64)}1b`, `${"ff".repeat(64)}1b`, `0${START}`, `${START}.0`, "18e11");
    const damage = fc.oneof(
      fc.string({ unit: "binary" }),
      hex.map((bytes) => bytesToHex(bytes)),
      edges,
    );
    const property = fc.asyncProperty(fc.constantFrom(...good), fc.nat(), damage, async (headers, pick, value) => {
      const names = Object.keys(headers);
      expect(await check({ ...headers, [names[pick % names.length]]: value })).to.match(
        /^SIGNATURE_(MALFORMED|INVALID)$/,
      );
    });
    await fc.assert(property, { seed: 10, numRuns: 100 });
    expect(await check({ [ADDRESS]: account.address })).to.equal("SIGNATURE_MISSING");
  });
});

describe("SelfAgent", () => {
  const later = useCleanup();

  it("signs what fetch sends, whatever the body, and follows no redirect", async () => {
    const scheme = selfAgentId();
    const seen: string[] = [];
    const server = await serve(async (request, response) => {
      const [headers, body] = [new Headers(request.headers as Record<string, string>), await buffer(request)];
      const signed = await scheme.authenticate(
        { method: request.method!, target: request.url!, origin: "", headers, body },
        START,
      );
      seen.push(signed.ok ? signed.nonce : signed.code);
      response.writeHead(307, { location: "/elsewhere" }).end();
    });
    later(server.close);
    const form = new FormData();
    form.set("file", new Blob([Uint8Array.of(0, 255)]));
    const { fetch } = agentAt(START);
    const calls: Parameters<typeof fetch>[] = [
      [server.url],
      [server.url],
      [`${server.url}/a b/../é?q=ü #x`, { headers: { [KEYTYPE]: "ed25519" } }],
      [new URL(`${server.url}/a?`), { method: "PATCH", body: "0xab" }],
      [server.url, { method: "POST", body: form }],
      [new Request(server.url, { method: "PUT", body: new URLSearchParams({ a: "é" }) })],
    ];
    for (const call of calls) expect((await fetch(...call)).status).to.equal(307);
    expect(new Set(seen.filter((nonce) => nonce.startsWith("0x"))).size, seen.join()).to.equal(calls.length);
  });

  it("gives like requests different timestamps, and follows a clock that is put right", async () => {
    const node = scriptedNode();
    const agent = node.agent({ keyType: "ed25519" });
    const stamp = async () => Number((await agent.signRequest("GET", "/"))[TIMESTAMP]) - START;
    expect(await Promise.all(times(3, stamp))).to.deep.equal([0, 1, 2]);
    node.clock.now -= DAY;
    expect(await stamp()).to.equal(-DAY);
  });

  it("takes a key as a file holds it, and shows it in no error or log", async () => {
    const { address } = privateKeyToAccount(SECRET);
    for (const privateKey of [`\uFEFF${SECRET}\r\n`, SECRET.slice(2), hexToBytes(SECRET)]) {
      const agent = new SelfAgent({ privateKey });
      expect(agent.address).to.equal(address);
      expect(inspect(agent, { showHidden: true, depth: 9 })).not.to.match(/1111|17, 17/);
    }
    for (const privateKey of [`${SECRET}1`, "f".repeat(64), "0".repeat(64), undefined as never]) {
      expect(() => new SelfAgent({ privateKey })).to.throw(/^The agent's private key must be [\w ,]{20,45}\.$/);
    }
    await refusal(agentAt(START).signRequest("GET", "api/data"), "INVALID_REQUEST");
    await refusal(agentAt(START).signRequest("POST", "/", { a: 1 } as never), "INVALID_REQUEST");
    await refusal(agentAt(START).getInfo(), "INVALID_OPTION");
  });

  it("warns from 30 days before its expiry, once a day, and is not registered after it", async () => {
    const node = scriptedNode();
    const warnings: SelfAgentInfo[] = [];
    const agent = node.registered({}, { onExpiring: (info) => warnings.push(info) });
    const infoAt = (offset: number) => ((node.clock.now = START + offset), agent.getInfo());
    expect(await infoAt(70 * DAY - 1)).to.include({ agentId: 1n, isVerified: true, isExpiringSoon: false });
    expect(await infoAt(70 * DAY)).to.include({ isExpiringSoon: true, proofExpiresAt: (START + 100 * DAY) / 1000 });
    for (const offset of [71 * DAY - 1, 71 * DAY]) await infoAt(offset);
    expect(warnings.map(({ daysUntilExpiry }) => daysUntilExpiry)).to.deep.equal([30, 29]);
    expect(await infoAt(100 * DAY)).to.include({ agentId: 1n, isVerified: false, verificationStrength: 0 });
    expect(await agent.isRegistered()).to.equal(false);
    node.rows.clear();
    expect(await agent.getInfo()).to.include({ agentId: 0n, isVerified: false, address: agent.address });
    node.goDown();
    await refusal(agent.isRegistered(), "RPC_FAILED");
  });

  it("warns an agent that only signs, which a node that is down does not stop", async () => {
    const node = scriptedNode();
    const agent = node.registered({ expiresAt: (START + DAY) / 1000 });
    node.goDown();
    await agent.signRequest("GET", "/");
    await until(() => node.calls.length === 1);
    await settle();
    node.delay = undefined;
    await agent.signRequest("GET", "/");
    node.clock.now += 600_000;
    // Node's own listener would print the warning.
    const listeners = process.listeners("warning");
    later(() => listeners.forEach((listener) => process.on("warning", listener)));
    const warned = once(process.removeAllListeners("warning"), "warning");
    for (let round = 0; round < 3; round++) await agent.signRequest("GET", "/");
    expect((await warned)[0]).to.include({
      code: "PASSROOT_AGENT_EXPIRING",
      message: "The proof of agent 1 expires at 2027-01-16T08:00:00.000Z: have its human renew it.",
    });
    expect(node.calls).to.have.length(2);
  });
});
