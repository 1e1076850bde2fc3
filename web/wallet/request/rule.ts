import type { Policy } from "../../../sdk/encoding/policy";
import { describePolicy } from "../../../sdk/encoding/policy-description";
import type { PolicyRule } from "../../../sdk/prover/policy-check";

/** One rule of a policy, in the words of the review. */
export function describeRule(rule: PolicyRule, policy: Policy): string {
  // Even an empty policy has a sentence, which is that of the rule `expired`.
  const always = describePolicy({});
  if (rule === "expired") return always.join(" ");
  return describePolicy({ [rule]: policy[rule] })
    .filter((sentence) => !always.includes(sentence))
    .join(" ");
}
