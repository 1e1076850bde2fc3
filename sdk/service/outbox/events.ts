export const EVENTS = [
  "request.submitted",
  "request.approved",
  "request.rejected",
  "request.revoked",
  "request.expired",
] as const;

export type EventName = (typeof EVENTS)[number];

/** The `payload` of an outbox row. */
export interface ClaimEvent {
  event: EventName;
  /** When it happened, in ISO 8601. */
  timestamp: string;
  data: {
    claim_id: string;
    namespace: string;
    service: string;
    public_key: string;
    agent_ip: string;
    subject: string | null;
    agent_id: string | null;
    agent_name: string | null;
    /** 1 for `request.submitted`, and one more for each later event of this claim. */
    sequence: number;
    approved_at?: string;
    reason?: string;
    auto_approved?: true;
  };
}
