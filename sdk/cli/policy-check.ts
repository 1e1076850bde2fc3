import { parsePolicyFile } from "../agents/policy/parse";
import type { Policy } from "../agents/policy/rules";
import { defaultPolicyPath, readPolicyBytes } from "../agents/policy/source";
import type { Output } from "./output";

function describe({ name, limit, windowMs, limitsPerHuman, human, intents, paths, ...needs }: Policy): string {
  const demands = [
    needs.needsHighTrust && "high trust",
    needs.needsApproval && "approval",
    human && "a human",
    human && human.minAge > 0 && `age ${human.minAge}`,
    human?.sanctionsClear && "a sanctions check",
    human && human.maxAgents < Infinity && `at most ${human.maxAgents} agents`,
  ].filter(Boolean);
  const listed = (items: readonly string[]): string => items.join(" ") || "none";
  return [
    `${name}: ${limit} in ${windowMs / 1000} s${limitsPerHuman ? " for each human" : ""}`,
    `paths ${listed(paths)}`,
    `intents ${listed([...(intents ?? ["*"])])}`,
    ...(demands.length > 0 ? [`needs ${demands.join(", ")}`] : []),
  ].join("; ");
}

export function checkPolicy(path: string | undefined, output: Output): void {
  const bytes = readPolicyBytes(path ?? defaultPolicyPath());
  const file = parsePolicyFile(bytes, { schemes: [], humans: true, approvals: true });
  const [defaultPolicy, humanPolicy] = [file.defaultPolicy.name, file.humanPolicy?.name ?? null];
  const policies = Object.fromEntries([...file.policies].map(([name, policy]) => [name, describe(policy)]));
  const actors = Object.fromEntries([...file.actors].map(([actor, { name }]) => [actor, name]));
  const lines = [
    `The policy is valid. Actors that it names: ${file.actors.size}.`,
    ...(humanPolicy === null ? [] : [`Other agents with such a human get ${humanPolicy}.`]),
    `Everyone else gets ${defaultPolicy}.`,
    ...Object.values(policies).map((line) => `  ${line}`),
  ];
  output.result({ valid: true, defaultPolicy, humanPolicy, policies, actors }, lines.join("\n"));
}
