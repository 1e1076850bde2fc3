import type { Human } from "../pipeline/human";
import { refusal, type Refusal } from "../pipeline/scheme";
import type { PathRule } from "./paths";

export interface HumanRule {
  minAge: number;
  sanctionsClear: boolean;
  maxAgents: number;
}

export interface Policy {
  name: string;
  limit: number;
  windowMs: number;
  limitsPerHuman: boolean;
  needsHighTrust: boolean;
  needsApproval: boolean;
  human?: HumanRule;
  paths: readonly string[];
  allowsPath: PathRule;
  /** Absent when any will do, or none. */
  intents?: ReadonlySet<string>;
}

export interface PolicyFile {
  policies: ReadonlyMap<string, Policy>;
  actors: ReadonlyMap<string, Policy>;
  defaultPolicy: Policy;
  /** For an agent that is not named, and whose human meets this policy's rule. */
  humanPolicy?: Policy;
}

const forbidden = (code: string, message: string): Refusal => refusal(403, code, message);

/** Sigilum's clients look for the header. */
const NOT_APPROVED: Refusal = {
  ...forbidden("AUTH_CLAIM_REQUIRED", "The agent's owner has not approved it for this service."),
  headers: { "x-sigilum-code": "AUTH_CLAIM_REQUIRED" },
};

/** Says how a human falls short of a rule, if they do. */
export function humanFault(rule: HumanRule, human: Human | undefined, nowMs: number): Refusal | undefined {
  if (!human) return forbidden("HUMAN_REQUIRED", "A registered human must stand behind the agent.");
  // Each test is written so that a value that is missing fails it.
  if (!(nowMs < human.expiresAtMs)) return forbidden("HUMAN_PROOF_EXPIRED", "The agent's human must prove again.");
  if (!(human.olderThan >= rule.minAge)) {
    return forbidden("HUMAN_AGE_NOT_PROVEN", `The agent's human must prove an age of ${rule.minAge} or more.`);
  }
  if (rule.sanctionsClear && !human.sanctionsClear) {
    return forbidden("HUMAN_SANCTIONS_NOT_PROVEN", "The agent's human needs a recent sanctions check.");
  }
  if (!(human.agentCount <= rule.maxAgents)) {
    return forbidden("TOO_MANY_AGENTS", `The agent's human has more agents than the ${rule.maxAgents} allowed.`);
  }
  return undefined;
}

export interface Claim {
  trust: "high" | "low";
  humanFault?: Refusal;
  approved: boolean;
  path: string;
  intent?: string;
}

/** The trust gate, the path and the intent, in that order. */
export function firstFault(policy: Policy, claim: Claim): Refusal | undefined {
  if (claim.humanFault) return claim.humanFault;
  if (policy.needsApproval && !claim.approved) return NOT_APPROVED;
  if (policy.needsHighTrust && claim.trust !== "high") {
    return forbidden("TRUST_REQUIRED", "The request must be signed by an agent that this service knows.");
  }
  if (!policy.allowsPath(claim.path)) return forbidden("PATH_NOT_ALLOWED", "The policy does not allow this path.");
  if (policy.intents && (claim.intent === undefined || !policy.intents.has(claim.intent))) {
    return forbidden("INTENT_NOT_ALLOWED", "The request declares no intent that the policy allows.");
  }
  return undefined;
}
