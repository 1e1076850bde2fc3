import type { Address, Hex } from "viem";
import { withDeadline } from "../../backend/deadline";
import { clockOf } from "../cache";
import { RegistryReader, type NodeOptions } from "../humans/reader";
import { cachedStandings } from "../humans/registry-humans";
import { credentialsOf, humanBehind, type AgentCredentials } from "../humans/standing";
import type { Human, HumanSource } from "../pipeline/human";
import { createPipeline } from "../pipeline/pipeline";
import { refusal, type Refusal } from "../pipeline/scheme";
import { notify } from "../pipeline/settings";
import type { IncomingRequest, PipelineOptions } from "../pipeline/types";
import { agentAddressOf } from "../registry/key";
import type { AgentStanding } from "../registry/types";
import { MemoryLimitStore } from "../stores/memory";
import type { LimitStore } from "../stores/types";
import { selfAgentId } from "./scheme";

export const SHARED_OPTIONS = ["nonces", "limits", "trustedProxies", "maxBodyBytes", "onError", "now"] as const;

export interface SelfAgentVerifierOptions extends NodeOptions, Pick<PipelineOptions, (typeof SHARED_OPTIONS)[number]> {
  registryAddress: string;
}

export interface Rules {
  minAge: number;
  sanctionsClear: boolean;
  /** 0 for any number. */
  maxAgents: number;
  nationalities?: readonly string[];
  ownProviderOnly: boolean;
  rates: readonly { limit: number; windowMs: number }[];
  windowMs?: number;
  cacheMs?: number;
}

export interface VerifiedAgent {
  agentId: bigint;
  /** Both hold the same: Self has one name in a result, and the other in `req.agent`. */
  agentAddress: Address;
  address: Address;
  agentKey: Hex;
  isVerified: true;
  proofProvider: Address;
  proofExpiresAt: number;
  /** The same for all agents of one human. */
  nullifier: bigint;
  agentCount: number;
  credentials: AgentCredentials;
}

/** Never throws. */
export type Judge = (request: IncomingRequest) => Promise<VerifiedAgent | Refusal>;

const STORE_TIMEOUT_MS = 5000;
const UNAVAILABLE: Refusal = {
  ...refusal(503, "CHECK_UNAVAILABLE", "The agent's limit cannot be checked now; sign afresh and try again."),
  headers: { "retry-after": "5" },
};

/** One policy for every caller. Rates are counted apart from it, since there may be none or two. */
function policyOf({ minAge, sanctionsClear, maxAgents }: Rules): string {
  const human = { min_age: minAge, sanctions_clear: sanctionsClear, ...(maxAgents > 0 && { max_agents: maxAgents }) };
  return JSON.stringify({ default_policy: "self", policies: { self: { rate_limit: "999999999/second", human } } });
}

/** The rules that a policy file has no words for. */
function faultOf({ provider, nationality = "" }: AgentStanding, rules: Rules, registry: Address): Refusal | undefined {
  if (rules.ownProviderOnly && provider.toLowerCase() !== registry.toLowerCase()) {
    return refusal(403, "PROVIDER_NOT_ALLOWED", "The agent's proof is from another provider than the registry's own.");
  }
  if (rules.nationalities && !rules.nationalities.includes(nationality)) {
    return refusal(403, "NATIONALITY_NOT_ALLOWED", "The agent's human has revealed no nationality that is allowed.");
  }
  return undefined;
}

async function overLimit(limits: LimitStore, { rates }: Rules, key: Hex, nowMs: number): Promise<Refusal | undefined> {
  for (const { limit, windowMs } of rates) {
    const counter = { name: `self-verifier:${windowMs}:key:${key}`, windowMs, anonymous: false };
    const { count, resetAtMs } = await withDeadline(STORE_TIMEOUT_MS, (step) =>
      step("limit store", limits.count(counter, nowMs)),
    );
    if (count <= limit) continue;
    return {
      ...refusal(429, "RATE_LIMITED", `The limit of ${limit} requests in ${windowMs / 1000} s is used up.`),
      headers: { "retry-after": String(Math.max(1, Math.ceil((resetAtMs - nowMs) / 1000))) },
    };
  }
  return undefined;
}

function verifiedAgent(standing: AgentStanding, nowMs: number): VerifiedAgent {
  const { agentId, agentKey, provider: proofProvider, expiresAt: proofExpiresAt, nullifier, agentCount } = standing;
  const address = agentAddressOf(agentKey);
  const proof = { proofProvider, proofExpiresAt, nullifier, agentCount, credentials: credentialsOf(standing, nowMs) };
  return { agentId, agentAddress: address, address, agentKey, isVerified: true, ...proof };
}

/** Runs requests through a pipeline that admits nobody but agents with a human. */
export function createJudge(options: SelfAgentVerifierOptions, rules: Rules): Judge {
  const { nonces, limits = new MemoryLimitStore(), trustedProxies, maxBodyBytes, onError } = options;
  const now = clockOf(options);
  const reader = new RegistryReader(options.registryAddress, options);
  const standingOf = cachedStandings(reader, { cacheMs: rules.cacheMs, now });
  // So that one reading of the registry answers for the whole of a request.
  const standings = new WeakMap<Human, AgentStanding>();
  const humans: HumanSource = {
    async humanOf(key) {
      const standing = await standingOf(key);
      if (!standing) return undefined;
      const human = humanBehind(standing, now());
      standings.set(human, standing);
      return human;
    },
  };
  const pipeline = createPipeline({
    policy: { text: policyOf(rules) },
    // Nobody is anonymous here: a request without the headers is told that it needs them.
    schemes: [{ ...selfAgentId({ windowMs: rules.windowMs }), carries: () => true }],
    ...{ humans, nonces, trustedProxies, maxBodyBytes, onError, now },
  });

  return async (request) => {
    const decision = await pipeline.decide(request);
    if (!decision.ok) {
      const retryAfter = decision.headers["retry-after"];
      return { ...decision, headers: retryAfter === undefined ? {} : { "retry-after": retryAfter } };
    }
    const standing = decision.facts.human && standings.get(decision.facts.human);
    if (!standing) return refusal(403, "HUMAN_REQUIRED", "A registered human must stand behind the agent.");
    try {
      const nowMs = now();
      const fault =
        faultOf(standing, rules, reader.registry) ?? (await overLimit(limits, rules, standing.agentKey, nowMs));
      return fault ?? verifiedAgent(standing, nowMs);
    } catch (error) {
      notify(onError, error);
      return UNAVAILABLE;
    }
  };
}
