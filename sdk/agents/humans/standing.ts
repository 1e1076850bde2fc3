// What a standing means some time after it was read. A proof ends when the chain's clock or ours says so.
import type { DocumentType } from "../../encoding/document-type";
import type { Human } from "../pipeline/human";
import type { AgentStanding } from "../registry/types";

/** What the human proved, under Self's names. Nothing is left of it once the proof has expired. */
export interface AgentCredentials {
  /** Three letters, or empty if the human did not reveal it; so is `nationality`. */
  issuingState: string;
  nationality: string;
  olderThan: number;
  /** True means clear. The three are always alike. */
  ofac: [boolean, boolean, boolean];
}

/** On Self's scale, where any document with a signed chip counts as a passport. */
export const STRENGTHS: Record<DocumentType, { verificationStrength: number; strengthLabel: string }> = {
  passport: { verificationStrength: 100, strengthLabel: "passport" },
  idCard: { verificationStrength: 100, strengthLabel: "passport" },
  kyc: { verificationStrength: 80, strengthLabel: "kyc" },
  aadhaar: { verificationStrength: 60, strengthLabel: "govt_id" },
};

export const isFresh = ({ fresh, expiresAt }: AgentStanding, nowMs: number): boolean =>
  fresh && nowMs < expiresAt * 1000;

const isClear = ({ sanctionsClear, sanctionsClearUntil }: AgentStanding, nowMs: number): boolean =>
  sanctionsClear && nowMs < sanctionsClearUntil * 1000;

export function humanBehind(standing: AgentStanding, nowMs: number): Human {
  const { agentId, nullifier, olderThan, agentCount, fresh, expiresAt } = standing;
  const expiresAtMs = fresh ? expiresAt * 1000 : 0;
  return { agentId, nullifier, olderThan, sanctionsClear: isClear(standing, nowMs), expiresAtMs, agentCount };
}

export function credentialsOf(standing: AgentStanding, nowMs: number): AgentCredentials {
  if (!isFresh(standing, nowMs))
    return { issuingState: "", nationality: "", olderThan: 0, ofac: [false, false, false] };
  const { issuer = "", nationality = "", olderThan } = standing;
  const clear = isClear(standing, nowMs);
  return { issuingState: issuer, nationality, olderThan, ofac: [clear, clear, clear] };
}

const DAY_MS = 86_400_000;
const WARNING_MS = 30 * DAY_MS;

export interface Freshness {
  /** Whether the proof is good now. */
  isVerified: boolean;
  /** The first second in which it is not, in Unix time. */
  proofExpiresAt: number;
  /** Whole days, and 0 once it has expired. */
  daysUntilExpiry: number;
  /** Whether it is good, but for 30 days or less. */
  isExpiringSoon: boolean;
}

export function freshnessOf(standing: AgentStanding, nowMs: number): Freshness {
  const isVerified = isFresh(standing, nowMs);
  const leftMs = isVerified ? standing.expiresAt * 1000 - nowMs : 0;
  return {
    isVerified,
    proofExpiresAt: standing.expiresAt,
    daysUntilExpiry: Math.floor(leftMs / DAY_MS),
    isExpiringSoon: isVerified && leftMs <= WARNING_MS,
  };
}
