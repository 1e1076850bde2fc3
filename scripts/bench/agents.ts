// The agents' whole pipeline under each scheme, beside the bare check of a signature.
import { generateKeyPairSync, randomBytes, sign, verify } from "node:crypto";
import { secp256k1 } from "@noble/curves/secp256k1";
import { keccak_256 } from "@noble/hashes/sha3";
import { toHex, type Client } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { registryHumans } from "../../sdk/agents/humans/registry-humans";
import type { HumanSource } from "../../sdk/agents/pipeline/human";
import { createPipeline } from "../../sdk/agents/pipeline/pipeline";
import type { IncomingRequest } from "../../sdk/agents/pipeline/types";
import { selfAgentId } from "../../sdk/agents/self/scheme";
import { sigilum } from "../../sdk/agents/sigilum/scheme";
import { webBotAuth } from "../../sdk/agents/signatures/web-bot-auth/scheme";
import { supelock } from "../../sdk/agents/supelock/scheme";
import { deployPassroot } from "../../sdk/testing/stack";
import { deployAgentRegistry } from "../../test/support/agent-registry";
import { signersOf, type TestSigner } from "../../test/support/agent-signers";
import { median, overBudget, rounded, type Measurement } from "./measurement";

const MOST_RATIO = 2;
const ROUNDS = { warming: 8, measured: 15 };
const REQUESTS_A_ROUND = { ed25519: 300, ecdsa: 20 };
const CACHE_MS = 60_000;

const ORIGIN = "https://api.example";
const TARGET = "/api/orders?page=2";
const BODY = JSON.stringify({ note: "a".repeat(245) });
const POLICY = `
human_policy: accountable
policies:
  accountable:
    rate_limit: 1000000/minute
    rate_limit_per: human
    trust_required: high
    allowed_paths: ["/public/*", "/api/*"]
    human: { min_age: 18, sanctions_clear: true }
  anonymous: { rate_limit: 10/minute }
`;

/** In microseconds for one request. `bare` is `curve`, and the digest if the scheme needs one. */
type Turn = Record<"whole" | "bare" | "curve", number>;

/** With the key imported, the signature parsed and 32 bytes to check. */
function curveChecks(): Record<keyof typeof REQUESTS_A_ROUND, () => boolean> {
  const digest = randomBytes(32);
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const signature = sign(null, digest, privateKey);
  const secret = secp256k1.utils.randomSecretKey();
  const [recoverable, point] = [
    secp256k1.sign(digest, secret),
    secp256k1.Point.fromBytes(secp256k1.getPublicKey(secret)),
  ];
  return {
    ed25519: () => verify(null, digest, publicKey, signature),
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Its successor has no types in this version.
    ecdsa: () => recoverable.recoverPublicKey(digest).equals(point),
  };
}

/** Self's signatures are over a Keccak digest, without which none can be checked. The others' hashing is left out. */
function selfDigest(): Uint8Array {
  const bodyHash = Buffer.from(keccak_256(Buffer.from(BODY))).toString("hex");
  return keccak_256(Buffer.from(`1800000000000POST${TARGET}0x${bodyHash}`));
}

/** A real registry in which one person has vouched for the seed's two keys. It counts what the node is asked. */
async function registerBoth(seed: Uint8Array): Promise<{ humans: HumanSource; calls: () => number }> {
  const stack = await deployPassroot();
  const agents = await deployAgentRegistry(stack, { maxAgentsPerHuman: 2 });
  const person = await stack.createPerson({ age: 30 });
  for (const agent of [{ ed25519PrivateKey: seed }, privateKeyToAccount(toHex(seed))]) {
    await agents.register(person, agent, { minAge: 18, sanctions: true });
  }
  let calls = 0;
  const request = ((call: never) => (calls++, stack.client.request(call))) as Client["request"];
  return {
    humans: registryHumans({ registry: agents.registry, client: { request }, cacheMs: CACHE_MS }),
    calls: () => calls,
  };
}

async function signedRequests(signer: TestSigner, count: number): Promise<IncomingRequest[]> {
  const [method, body] = ["POST", Buffer.from(BODY)];
  const requests: IncomingRequest[] = [];
  while (requests.length < count) {
    const signed = await signer.sign({ method, url: ORIGIN + TARGET, body: BODY });
    // Through JSON, so that the strings are flat and new, as they are from a socket.
    const fields = new Map(JSON.parse(JSON.stringify(Object.entries(signed))) as [string, string][]);
    const headers = { get: (name: string): string | null => fields.get(name) ?? null };
    requests.push({ method, target: TARGET, headers, peer: "192.0.2.1", readBody: () => Promise.resolve(body) });
  }
  return requests;
}

/** By the CPU time of all threads, which other load on the machine hardly changes. */
async function microsecondsEach(count: number, work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / count;
}

export const agents: Measurement = {
  name: "agents",
  async run() {
    const seed = randomBytes(32);
    const { signers, jwks, supelockKeys } = signersOf(seed);
    const { humans, calls } = await registerBoth(seed);
    const schemes = [webBotAuth({ keys: jwks.keys }), sigilum(), selfAgentId(), supelock({ keys: supelockKeys })];
    const pipeline = createPipeline({ policy: { text: POLICY }, origin: ORIGIN, schemes, humans });
    const checks = curveChecks();
    const cases = Object.entries(signers).map(([name, signer]) => {
      const curve = name === "selfEcdsa" ? "ecdsa" : "ed25519";
      const turns: Turn[] = [];
      return { name, signer, check: checks[curve], count: REQUESTS_A_ROUND[curve], turns };
    });

    // All take turns, so that a change of load falls on each.
    const startedAt = Date.now();
    let judged = 0;
    for (let round = -ROUNDS.warming; round < ROUNDS.measured; round++) {
      for (const { signer, check, count, turns } of cases) {
        const requests = await signedRequests(signer, count);
        const whole = await microsecondsEach(count, async () => {
          for (const request of requests) {
            const decision = await pipeline.decide(request);
            if (!decision.ok || !decision.facts.human) throw new Error(`${signer.actor} was not let in as a human's.`);
          }
        });
        const curve = await microsecondsEach(count, () => {
          for (let i = 0; i < count; i++) if (!check()) throw new Error("A valid signature was refused.");
        });
        const digest =
          signer.scheme === "self" ? await microsecondsEach(count, () => Array.from(requests, selfDigest)) : 0;
        judged += count;
        if (round >= 0) turns.push({ whole, bare: curve + digest, curve });
      }
    }

    const each = (prefix: string, figure: (turn: Turn) => number, digits: number): Record<string, number> =>
      Object.fromEntries(cases.map(({ name, turns }) => [prefix + name, rounded(median(turns.map(figure)), digits)]));
    const ratios = each("pipeline.", ({ whole, bare }) => whole / bare, 2);
    const agentCalls = { requests: judged, chain: calls() };
    const readsOfTwoKeys = 2 * Math.ceil((Date.now() - startedAt) / CACHE_MS);
    return {
      figures: {
        ratios: { ...ratios, ...each("toCurve.", ({ whole, curve }) => whole / curve, 2) },
        agentMicroseconds: { ...each("pipeline.", ({ whole }) => whole, 0), ...each("bare.", ({ bare }) => bare, 0) },
        agentCalls,
      },
      misses: [
        ...overBudget("ratios", ratios, Object.fromEntries(Object.keys(ratios).map((name) => [name, MOST_RATIO]))),
        ...overBudget("agentCalls", agentCalls, { chain: readsOfTwoKeys }),
      ],
    };
  },
};
