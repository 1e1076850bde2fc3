import type { Address, Hex } from "viem";
import type { DocumentType } from "../../encoding/document-type";

/** All that the registry says of an agent, as of one block. Times are in Unix seconds. */
export interface AgentStanding {
  agentId: bigint;
  agentKey: Hex;
  /** The account that holds the token, and agreed to. */
  owner: Address;
  /** Whether the proof was still good in that block. Whoever keeps a standing must also watch `expiresAt`. */
  fresh: boolean;
  /** The first second in which the proof is no longer good. */
  expiresAt: number;
  /** When the latest proof was accepted. */
  provenAt: number;
  registeredAt: number;
  provider: Address;
  /** The same for all agents of one human. */
  nullifier: bigint;
  /** How many fresh agents that human has. */
  agentCount: number;
  documentType: DocumentType;
  /** The proven least age: 0, 18 or 21. */
  olderThan: number;
  /** Whether the human was shown to be on no sanctions list, recently enough, as of that block. */
  sanctionsClear: boolean;
  /** The first second in which that check no longer counts; 0 if there was none. */
  sanctionsClearUntil: number;
  /** Three letters, if the human chose to reveal it. */
  nationality?: string;
  /** Three letters, if the human chose to reveal it. */
  issuer?: string;
}
