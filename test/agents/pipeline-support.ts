import { createHash, createPublicKey, generateKeyPairSync, randomUUID, sign, verify } from "node:crypto";
import { once } from "node:events";
import { createServer, request, type IncomingMessage, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { stringify } from "yaml";
import type { Human } from "../../sdk/agents/pipeline/human";
import { createPipeline } from "../../sdk/agents/pipeline/pipeline";
import { refusal, type AgentKey, type Scheme } from "../../sdk/agents/pipeline/scheme";
import type { PipelineOptions } from "../../sdk/agents/pipeline/types";

export const START = 1_800_000_000_000;
export const LIFE = 300_000;
export const ORIGIN = "https://api.example";

const baseOf = (claim: string, method: string, url: string, body: Uint8Array | string) =>
  Buffer.from([claim, method, url, createHash("sha256").update(body).digest("hex")].join("\n"));

/** A plug-in as a user would write one: Ed25519 over the whole request, with the key in the header. */
export function plugIn(name: string, listed = false): Scheme {
  return {
    name,
    signsOrigin: true,
    carries: (headers) => headers.get(`x-${name}`) !== null,
    authenticate({ method, origin, target, headers, body }, nowMs) {
      const [claim, signature] = headers.get(`x-${name}`)!.split(" ");
      const { x, actor, intent, nonce, at } = JSON.parse(Buffer.from(claim, "base64url").toString());
      const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
      if (!verify(null, baseOf(claim, method, origin + target, body), key, Buffer.from(signature, "base64url"))) {
        return refusal(401, "BAD_SIGNATURE", "The signature does not hold.");
      }
      if (nowMs > at + LIFE) return refusal(401, "TOO_OLD", "The signature is too old.");
      return { ok: true, actor, key: hexKey(x), listed, intent, nonce, forgetAtMs: at + LIFE, payload: { intent } };
    },
  };
}

const hexKey = (x: string): AgentKey => `0x${Buffer.from(x, "base64url").toString("hex")}`;

export interface Call {
  method?: string;
  target?: string;
  body?: string;
  headers?: Record<string, string>;
  peer?: string;
}

export function createAgent(actor = "stranger") {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const x = publicKey.export({ format: "der", type: "spki" }).subarray(-32).toString("base64url");
  return {
    key: hexKey(x),
    sign(options: Call & { scheme?: string; intent?: string; nonce?: string; at?: number; origin?: string } = {}) {
      const { method = "GET", target = "/", body = "", peer, scheme = "own", origin = ORIGIN } = options;
      const { intent, nonce = randomUUID(), at = START } = options;
      const claim = Buffer.from(JSON.stringify({ x, actor, intent, nonce, at })).toString("base64url");
      const signature = sign(null, baseOf(claim, method, origin + target, body), privateKey).toString("base64url");
      const headers: Record<string, string> = { ...options.headers, [`x-${scheme}`]: `${claim} ${signature}` };
      return { method, target, body, peer, headers };
    },
  };
}

export const adult = (changes: Partial<Human> = {}): Human => ({
  agentId: 1n,
  nullifier: 7n,
  olderThan: 18,
  sanctionsClear: true,
  expiresAtMs: START + 100_000,
  agentCount: 1,
  ...changes,
});

/** `own:bot` gets 3 requests a minute, and anyone else 2. */
export const policyText = ({ agent = {}, anonymous = {}, ...top }: Record<string, object | string> = {}) =>
  stringify({
    policies: {
      agent: { rate_limit: "3/minute", trust_required: "high", ...(agent as object) },
      anonymous: { rate_limit: "2/minute", ...(anonymous as object) },
    },
    actors: { "own:bot": "agent" },
    ...top,
  });

export function createWorld(policy: Parameters<typeof policyText>[0] = {}, options: Partial<PipelineOptions> = {}) {
  const clock = { now: START };
  const humans = new Map<AgentKey, Human>();
  const lookups: AgentKey[] = [];
  const pipeline = createPipeline({
    policy: { text: policyText(policy) },
    schemes: [plugIn("own"), plugIn("other"), plugIn("supelock", true)],
    origin: ORIGIN,
    humans: { humanOf: async (key) => (lookups.push(key), humans.get(key)) },
    now: () => clock.now,
    ...options,
  });
  const decide = ({ method = "GET", target = "/", body = "", headers, peer = "192.0.2.1" }: Call = {}) =>
    pipeline.decide({ method, target, headers: new Headers(headers), peer, readBody: async () => Buffer.from(body) });
  /** Each call's code, or its trust and policy. */
  async function outcomes(...calls: Call[]) {
    const all: string[] = [];
    for (const call of calls) {
      const decision = await decide(call);
      all.push(decision.ok ? `${decision.facts.trust} ${decision.facts.policy}` : decision.code);
    }
    return all;
  }
  return { pipeline, clock, humans, lookups, decide, outcomes };
}

export const times = <Thing>(length: number, make: (index: number) => Thing) =>
  Array.from({ length }, (_, index) => make(index));

/** Closes what a test opened, last first. */
export function useCleanup() {
  const steps: (() => unknown)[] = [];
  afterEach(async () => {
    for (const step of steps.splice(0).reverse()) await step();
  });
  return (step: () => unknown) => void steps.push(step);
}

export async function serve(listener: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return { port, url: `http://127.0.0.1:${port}`, close: () => server.close().closeAllConnections() };
}

/** Unlike `fetch`, it sends the target and the headers as they are given. */
export function open(port: number, { method = "GET", target = "/", body, headers }: Call = {}) {
  return new Promise<IncomingMessage>((resolve, reject) => {
    const options = { host: "127.0.0.1", port, method, path: target, headers, agent: false };
    request(options, resolve)
      .on("error", reject)
      .end(body || undefined);
  });
}

export async function send(port: number, call?: Call) {
  const response = await open(port, call);
  const body = await text(response);
  const isJson = response.headers["content-type"]?.includes("json");
  return { status: response.statusCode, headers: response.headers, body, json: isJson ? JSON.parse(body) : undefined };
}
