// The only code that writes a claim's status. Each change is one conditional statement, so that of two that race one
// finds nothing to change, and its history and its outbox rows are written in the same transaction.
import { audit } from "../audit";
import type { Parts } from "../context";
import type { Queries } from "../database/types";
import { newId } from "../ids";
import { enqueue } from "../outbox/enqueue";
import type { ClaimEvent, EventName } from "../outbox/events";
import { CLAIM_COLUMNS, type Claim } from "./claim";

const PENDING_MS = 24 * 60 * 60 * 1000;

/** Each status, and the only one that it can follow. */
export const FOLLOWS = { approved: "pending", rejected: "pending", expired: "pending", revoked: "approved" } as const;

/** A transaction, and who acts in it when. */
export interface Act extends Pick<Parts, "anchoring"> {
  tx: Queries;
  at: Date;
  /** As in the history. */
  actor: string;
}

const RETURNING = `returning ${CLAIM_COLUMNS}, (select id from owners where namespace = claims.namespace) as owner_id`;

type Changed = Claim & { owner_id: string };

function eventOf(event: EventName, claim: Claim, { at, actor }: Act): ClaimEvent {
  const { claim_id, namespace, service, public_key, agent_ip, subject, agent_id, agent_name, sequence } = claim;
  return {
    event,
    timestamp: at.toISOString(),
    data: {
      ...{ claim_id, namespace, service, public_key, agent_ip, subject, agent_id, agent_name, sequence },
      approved_at: claim.approved_at?.toISOString(),
      reason: claim.reason ?? undefined,
      auto_approved: (event === "request.approved" && actor === "policy") || undefined,
    },
  };
}

async function record(act: Act, event: EventName, changed: Changed[]): Promise<Claim[]> {
  if (changed.length === 0) return [];
  const { tx, at, actor } = act;
  const entries = changed.map(({ owner_id, claim_id, service, public_key, agent_name, reason }) => ({
    ...{ ownerId: owner_id, at, actor, action: event, target: claim_id },
    details: { service, public_key, agent_name, reason },
  }));
  await audit(tx, entries);
  await enqueue(
    tx,
    changed.map((claim) => ({
      payload: eventOf(event, claim, act),
      anchored: claim.blockchain_tx_status === "queued",
    })),
  );
  return changed;
}

export type NewClaim = Pick<Claim, "namespace" | "service" | "public_key" | "agent_ip" | "key_proven"> &
  Partial<Pick<Claim, "subject" | "agent_id" | "agent_name">>;

export async function openClaim(act: Act, claim: NewClaim): Promise<Claim> {
  const { namespace, service, public_key, agent_ip, key_proven } = claim;
  const rows = await act.tx.query<Changed>(
    `insert into claims (claim_id, namespace, service, public_key, agent_ip, key_proven, subject, agent_id, agent_name,
       status, created_at, expires_at)
     values ($1, $2, $3, $4, $5, $6, $7, $8, $9, 'pending', $10, $11) ${RETURNING}`,
    [
      ...[newId("cl"), namespace, service, public_key, agent_ip, key_proven],
      ...[claim.subject ?? null, claim.agent_id ?? null, claim.agent_name ?? null],
      ...[act.at, new Date(act.at.getTime() + PENDING_MS)],
    ],
  );
  return (await record(act, "request.submitted", rows))[0] as Claim;
}

/** Moves those of the claims that are in the status before `to`, and gives them. */
export async function moveClaims(
  act: Act,
  ids: readonly string[],
  to: keyof typeof FOLLOWS,
  reason: string | null = null,
): Promise<Claim[]> {
  if (ids.length === 0) return [];
  const rows = await act.tx.query<Changed>(
    `update claims set status = $3, reason = $4, sequence = sequence + 1,
       approved_at = case when $3 = 'approved' then $5 else approved_at end,
       revoked_at = case when $3 = 'revoked' then $5 else revoked_at end,
       -- An approval on the chain must not outlive its revocation, even if anchoring has been switched off since.
       blockchain_tx_status = case when $6 or blockchain_tx_status is not null then 'queued' end,
       blockchain_tx_hash = null
     where claim_id = any($1) and status = $2 ${RETURNING}`,
    [ids, FOLLOWS[to], to, reason, act.at, act.anchoring && (to === "approved" || to === "revoked")],
  );
  return record(act, `request.${to}`, rows);
}
