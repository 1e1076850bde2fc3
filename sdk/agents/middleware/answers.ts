import type { Refusal } from "../pipeline/scheme";
import type { AgentFacts } from "../pipeline/types";

/** The facts, and the part of them that Supelock's middleware gives, under its names. */
export interface AgentVariables {
  agent: AgentFacts;
  supelock_trust: "high" | "low";
  supelock_actor: string | null;
  supelock_payload: Record<string, unknown> | null;
}

export const variablesOf = (agent: AgentFacts): AgentVariables => ({
  agent,
  supelock_trust: agent.trust,
  supelock_actor: agent.actor ?? null,
  supelock_payload: agent.trust === "high" ? (agent.signer.payload ?? null) : null,
});

export function answerTo({ code, message, headers }: Refusal): { headers: Record<string, string>; body: string } {
  return {
    headers: { ...headers, "content-type": "application/json", "cache-control": "no-store" },
    body: JSON.stringify({ error: message, code }),
  };
}
