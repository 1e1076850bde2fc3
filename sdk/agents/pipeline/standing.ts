import type { Step } from "../../backend/deadline";
import { humanFault, type Policy, type PolicyFile } from "../policy/rules";
import type { Human } from "./human";
import { UNKNOWN_KEYS_PER_MINUTE } from "./lookups";
import { refusal, type Refusal } from "./scheme";
import type { Settings } from "./settings";
import type { Signer } from "./types";

/** What a caller has earned. */
export interface Standing {
  ok: true;
  policy: Policy;
  /** A human who meets the policy's rule, or else how they fall short of it. */
  human?: Human;
  humanFault?: Refusal;
  approved: boolean;
  /** Whose limit the request counts against. With none, it is the address's. */
  account?: string;
}

const TOO_MANY_KEYS: Refusal = {
  ...refusal(429, "TOO_MANY_KEYS", `This address has tried ${UNKNOWN_KEYS_PER_MINUTE} unknown keys in a minute.`),
  headers: { "retry-after": "60" },
};

const faultUnder = ({ human: rule }: Policy, found: Human | undefined, nowMs: number): Refusal | undefined =>
  rule && humanFault(rule, found, nowMs);

export function unsignedStanding({ defaultPolicy: policy }: PolicyFile): Standing {
  return { ok: true, policy, approved: false, humanFault: faultUnder(policy, undefined, 0) };
}

/** Only `true` approves: a caller in JavaScript may well return a response or a record that says no. */
async function approvalOf(signer: Signer, address: string, { approve }: Settings): Promise<true | undefined> {
  const answer: unknown = await approve?.(signer, { address });
  return answer === true || undefined;
}

/** A key earns a limit of its own in three ways: the file names it, a human stands behind it, or it is approved. */
export async function standingOf(
  signer: Signer,
  { file, address, step }: { file: PolicyFile; address: string; step: Step },
  settings: Settings,
): Promise<Standing | Refusal> {
  const { humans, lookups, now } = settings;
  const { key, actor } = signer;
  const { humanPolicy, defaultPolicy } = file;
  const named = file.actors.get(actor);
  let found: Human | undefined;
  if (humans && (named ?? humanPolicy ?? defaultPolicy).human) {
    const lookup = named
      ? humans.humanOf(key)
      : lookups.humans({ subject: key, address, nowMs: now() }, () => humans.humanOf(key));
    const answer = await step("agent registry", lookup);
    if (answer === "throttled") return TOO_MANY_KEYS;
    found = answer;
  }

  const nowMs = now();
  const policy = named ?? (humanPolicy && !faultUnder(humanPolicy, found, nowMs) ? humanPolicy : defaultPolicy);
  const fault = faultUnder(policy, found, nowMs);
  const human = policy.human && !fault ? found : undefined;
  let approved = false;
  if (policy.needsApproval && !fault) {
    // By name, for one key can claim any number of namespaces.
    const lookup = named
      ? approvalOf(signer, address, settings)
      : lookups.approvals({ subject: actor, address, nowMs }, () => approvalOf(signer, address, settings));
    const answer = await step("approval check", lookup);
    if (answer === "throttled") return TOO_MANY_KEYS;
    approved = answer === true;
  }

  let account: string | undefined;
  if (human && policy.limitsPerHuman) account = `human:${human.nullifier}`;
  else if (named) account = `actor:${actor}`;
  // By key, for one key can sign under many schemes and names.
  else if (human ?? approved) account = `key:${key}`;
  return { ok: true, policy, human, humanFault: fault, approved, account };
}
