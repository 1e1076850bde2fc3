import type { Claim } from "../types";

const REASONS: Record<string, string | undefined> = {
  agent_limit_reached: "too many agents at this service",
  service_limit_reached: "too many services",
  max_pending_reached: "too many requests waiting",
  service_deleted: "the service was deleted",
};

export const reasonOf = (reason: string): string => REASONS[reason] ?? reason.replaceAll("_", " ");

/** For a list. Every decision shows the whole key. */
export const shortKey = (publicKey: string): string => `${publicKey.slice(0, 20)}…`;

export const nameOf = ({ agent_name, agent_id }: Claim): string => agent_name ?? agent_id ?? "Unnamed agent";
