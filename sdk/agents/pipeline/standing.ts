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

export function unsignedStanding({ defaultPolicy: policy }: PolicyFile): Standing {
  return { ok: true, policy, approved: false, humanFault: policy.human && humanFault(policy.human, undefined, 0) };
}

/** A key earns a limit of its own in three ways: the file names it, a human stands behind it, or it is approved. */
export async function standingOf(
  signer: Signer,
  { file, address, step }: { file: PolicyFile; address: string; step: Step },
  { humans, approve, lookups, now }: Settings,
): Promise<Standing | Refusal> {
  const named = file.actors.get(signer.actor);
  let found: Human | undefined;
  if (humans && (named ?? file.humanPolicy ?? file.defaultPolicy).human) {
    const ask = (): Promise<Human | undefined> => humans.humanOf(signer.key);
    const query = { subject: signer.key, address, nowMs: now() };
    const answer = await step("agent registry", named ? ask() : lookups.humans(query, ask));
    if (answer === "throttled") return TOO_MANY_KEYS;
    found = answer;
  }

  const nowMs = now();
  const faultUnder = ({ human }: Policy): Refusal | undefined => human && humanFault(human, found, nowMs);
  const policy = named ?? (file.humanPolicy && !faultUnder(file.humanPolicy) ? file.humanPolicy : file.defaultPolicy);
  const fault = faultUnder(policy);
  const human = policy.human && !fault ? found : undefined;
  let approved = false;
  if (approve && policy.needsApproval && !fault) {
    // Only `true` approves: a caller in JavaScript may well return a response or a record that says no.
    const ask = async (): Promise<true | undefined> => ((await approve(signer)) as unknown) === true || undefined;
    // By name, for one key can claim any number of namespaces.
    const query = { subject: signer.actor, address, nowMs };
    const answer = await step("approval check", named ? ask() : lookups.approvals(query, ask));
    if (answer === "throttled") return TOO_MANY_KEYS;
    approved = answer === true;
  }

  let account: string | undefined;
  if (human && policy.limitsPerHuman) account = `human:${human.nullifier}`;
  else if (named) account = `actor:${signer.actor}`;
  // By key, for one key can sign under many schemes and names.
  else if (human ?? approved) account = `key:${signer.key}`;
  return { ok: true, policy, human, humanFault: fault, approved, account };
}
