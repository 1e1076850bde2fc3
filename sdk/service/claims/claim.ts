import { z } from "@hono/zod-openapi";
import { time } from "../shapes";

export const statusShape = z.enum(["pending", "approved", "rejected", "revoked", "expired"]);

export const claimShape = z
  .object({
    claim_id: z.string(),
    namespace: z.string(),
    service: z.string(),
    public_key: z.string(),
    agent_ip: z.string().describe("The service's word, as are the subject and the agent's id and name."),
    subject: z.string().nullable(),
    agent_id: z.string().nullable(),
    agent_name: z.string().nullable(),
    key_proven: z.boolean().describe("Whether the agent's own key signed the request."),
    status: statusShape,
    reason: z.string().nullable().describe("Why it was rejected or revoked, if not by its owner."),
    sequence: z.int().describe("The number of its latest event."),
    created_at: time,
    expires_at: time.describe("When it expires if it is still pending. An approval does not expire."),
    approved_at: time.nullable(),
    revoked_at: time.nullable(),
    blockchain_tx_status: z.enum(["queued", "sent", "confirmed"]).nullable(),
    blockchain_tx_hash: z.string().nullable(),
  })
  .openapi("Claim");

export type Claim = z.infer<typeof claimShape>;

export const CLAIM_COLUMNS = Object.keys(claimShape.shape).join(", ");
