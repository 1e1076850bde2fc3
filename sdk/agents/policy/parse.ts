import { printable } from "../../encoding/errors";
import { decodeText } from "../../sanctions/decode-text";
import { readActor } from "./actors";
import { PolicyFileError } from "./errors";
import { pathRule } from "./paths";
import type { HumanRule, Policy, PolicyFile } from "./rules";
import { quoted, readYaml, type Value } from "./yaml";

export const MAX_POLICY_BYTES = 2 ** 20;

/** What the pipeline has to enforce a file with. A rule that it could not check is an error. */
export interface Means {
  schemes: readonly string[];
  humans: boolean;
  approvals: boolean;
}

const WINDOWS_MS = { second: 1000, minute: 60_000, hour: 3_600_000, day: 86_400_000 };
const ANY_HUMAN: HumanRule = { minAge: 0, sanctionsClear: false, maxAgents: Infinity };
const POLICY_KEYS = [
  "rate_limit",
  "allowed_intents",
  "allowed_paths",
  "trust_required",
  "human",
  "rate_limit_per",
  "approval_required",
] as const;

function oneOf<Word extends string>(value: Value | undefined, words: readonly Word[]): Word | undefined {
  if (!value) return undefined;
  const text = value.text().toLowerCase();
  return words.find((word) => word === text) ?? value.refuse(`${value.name} must be ${words.join(" or ")}`);
}

const isOn = (value: Value | undefined): boolean => oneOf(value, ["true", "false"]) === "true";

function wholeNumber(value: Value | undefined, least: number, most: number): number | undefined {
  if (!value) return undefined;
  const number = /^\d+$/.test(value.text()) ? Number(value.text()) : NaN;
  if (number >= least && number <= most) return number;
  return value.refuse(`${value.name} must be a whole number from ${least} to ${most}`);
}

function readRate(value: Value): Pick<Policy, "limit" | "windowMs"> {
  const [, limit, unit] = /^(\d{1,9})\s*\/\s*(second|minute|hour|day)s?$/.exec(value.text().toLowerCase()) ?? [];
  if (!unit) value.refuse(`${value.name} must be up to nine digits per second, minute, hour or day, as "10/minute"`);
  return { limit: Number(limit), windowMs: WINDOWS_MS[unit as keyof typeof WINDOWS_MS] };
}

function readHuman(value: Value | undefined): HumanRule | undefined {
  if (!value || value.isText) return isOn(value) ? ANY_HUMAN : undefined;
  const fields = value.fields(["min_age", "sanctions_clear", "max_agents"]);
  return {
    minAge: wholeNumber(fields.min_age, 0, 120) ?? ANY_HUMAN.minAge,
    sanctionsClear: isOn(fields.sanctions_clear),
    maxAgents: wholeNumber(fields.max_agents, 1, 1_000_000) ?? ANY_HUMAN.maxAgents,
  };
}

function readPattern(value: Value): string {
  const pattern = value.text();
  if (!/^[/*]/.test(pattern)) value.refuse(`the path ${quoted(pattern)} must start with / or *`);
  if (/[\\;#]|%[\da-f]{2}|\/\/|\/\.+(\/|$)/i.test(pattern)) {
    value.refuse(`the path ${quoted(pattern)} can never match: write it with no %-escape, \\, ;, #, // or dot segment`);
  }
  return pattern;
}

function readPolicy(name: string, value: Value, means: Means): Policy {
  // The name goes into headers, metrics and the names of counters.
  if (!/^[\w.-]{1,64}$/.test(name)) value.refuse("a policy's name must be 1 to 64 of A-Z, a-z, 0-9, _, - and .");
  const fields = value.fields(POLICY_KEYS);
  const limitsPerHuman = oneOf(fields.rate_limit_per, ["agent", "human"]) === "human";
  const human = readHuman(fields.human);
  const needsApproval = isOn(fields.approval_required);
  if (limitsPerHuman && !human) fields.rate_limit_per?.refuse('a limit per human needs "human" in the same policy');
  if (human && !means.humans) fields.human?.refuse("a human is asked for, but no agent registry is configured");
  if (needsApproval && !means.approvals) {
    fields.approval_required?.refuse("approval is asked for, but nothing is configured to give it");
  }
  const paths = fields.allowed_paths?.list().map(readPattern) ?? ["*"];
  const intents = fields.allowed_intents?.list().map((intent) => intent.text()) ?? ["*"];
  return {
    name,
    ...readRate(fields.rate_limit ?? value.refuse(`the policy ${value.name} needs a rate_limit`)),
    limitsPerHuman,
    needsHighTrust: oneOf(fields.trust_required, ["high", "low"]) === "high",
    needsApproval,
    human,
    paths,
    allowsPath: pathRule(paths),
    intents: intents.includes("*") ? undefined : new Set(intents),
  };
}

/** Reads a `supelock.yaml`, in UTF-8 or UTF-16. */
export function parsePolicyFile(bytes: Uint8Array, means: Means): PolicyFile {
  if (bytes.length > MAX_POLICY_BYTES) {
    throw new PolicyFileError("POLICY_UNREADABLE", `The policy is larger than ${MAX_POLICY_BYTES} bytes.`);
  }
  const root = readYaml(decodeText(bytes));
  const fields = root.fields(["version", "default_policy", "human_policy", "policies", "actors"]);
  oneOf(fields.version, ["1"]);

  const written = (fields.policies ?? root.refuse('the file has no "policies"')).entries();
  const policies = new Map([...written].map(([name, value]) => [name, readPolicy(name, value, means)]));
  const named = (value: Value): Policy =>
    policies.get(value.text()) ??
    value.refuse(
      `there is no policy ${quoted(value.text())}, only ${printable([...policies.keys()].join(", ") || "none", 200)}`,
    );

  const defaultPolicy = fields.default_policy
    ? named(fields.default_policy)
    : (policies.get("anonymous") ?? root.refuse('the file needs a default_policy, or a policy called "anonymous"'));
  const humanPolicy = fields.human_policy && named(fields.human_policy);
  if (humanPolicy && !humanPolicy.human) fields.human_policy?.refuse(`the policy ${humanPolicy.name} needs "human"`);

  const actors = new Map<string, Policy>();
  for (const [name, value] of fields.actors?.entries() ?? []) {
    const actor = readActor(name, value, means.schemes);
    if (actors.has(actor)) value.refuse(`${value.name} is given twice`);
    actors.set(actor, named(value));
  }
  return { policies, actors, defaultPolicy, humanPolicy };
}
