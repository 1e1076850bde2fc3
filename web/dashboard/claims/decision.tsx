import type { JSX } from "preact";
import { change } from "../api";
import { FormDialog } from "../components/dialog";
import type { Claim } from "../types";
import { ClaimFacts } from "./claim-facts";

const DECISIONS = {
  approve: {
    title: "Approve this agent?",
    action: "Approve",
    effect: "Whoever holds this key can then use the service in your name. Check that it is your agent’s key.",
    result: "The agent is approved.",
  },
  reject: {
    title: "Reject this request?",
    action: "Reject",
    effect: "The agent gets no access.",
    result: "The request is rejected.",
  },
  revoke: {
    title: "Revoke this agent?",
    action: "Revoke",
    effect: "The agent loses its access. A service that caches approvals may take a short while to notice.",
    result: "The agent is revoked.",
  },
};

export function Decision({ claim, verb }: { claim: Claim; verb: keyof typeof DECISIONS }): JSX.Element {
  const { title, action, effect, result } = DECISIONS[verb];
  const decide = (): Promise<string> => change("POST", `/claims/${claim.claim_id}/${verb}`).then(() => result);
  return (
    <FormDialog title={title} action={action} kind={verb === "approve" ? undefined : "danger"} onSubmit={decide}>
      <p>{effect}</p>
      <ClaimFacts claim={claim} />
    </FormDialog>
  );
}
