import type { AgentKey } from "./scheme";

/** The person who stands behind an agent. */
export interface Human {
  agentId: bigint;
  /** The same for all agents of one person. */
  nullifier: bigint;
  /** The age that was proven, or 0. */
  olderThan: number;
  /** Whether the person proved to be on no sanctions list, at the time of the proof. */
  sanctionsClear: boolean;
  /** From this time on the proof counts for nothing. */
  expiresAtMs: number;
  /** How many agents the person has. */
  agentCount: number;
}

export interface HumanSource {
  /** Gives `undefined` when nobody stands behind the key, and throws when it cannot tell. The caller checks expiry. */
  humanOf(key: AgentKey): Promise<Human | undefined>;
}
