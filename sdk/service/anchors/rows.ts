// The outbox's anchor rows, and what their claims show of them.
import type { Hex } from "viem";
import type { Parts } from "../context";
import type { ClaimEvent } from "../outbox/events";

/** Of one transaction: under 3 million gas. */
const BATCH = 100;
const DAY_MS = 24 * 3_600_000;

export interface AnchorRow {
  id: string;
  payload: ClaimEvent;
  was_sent: boolean;
}

const idsOf = (rows: readonly AnchorRow[]): string[] => rows.map(({ id }) => id);

/** A claim shows the state of its latest event alone. */
const OF_LATEST = "from changed where (claims.claim_id, claims.sequence) = (changed.claim_id, changed.sequence)";

export const dueAnchors = ({ db, now }: Parts): Promise<AnchorRow[]> =>
  db.query<AnchorRow>(
    `select id, payload, sent_at is not null as was_sent from outbox
     where kind = 'anchor' and status = 'pending' and next_attempt_at <= $1
     order by event = 'request.revoked' desc, next_attempt_at, position limit ${BATCH}`,
    [now()],
  );

export async function sentToday({ db, now }: Parts): Promise<number> {
  const since = new Date(now().getTime() - DAY_MS);
  const [sent] = await db.query<{ count: number }>("select count(*) as count from outbox where sent_at > $1", [since]);
  return sent?.count ?? 0;
}

export async function postpone({ db, now }: Parts, rows: readonly AnchorRow[], byMs: number): Promise<void> {
  const at = new Date(now().getTime() + byMs);
  await db.query("update outbox set next_attempt_at = $2 where id = any($1)", [idsOf(rows), at]);
}

export async function markSent({ db, now }: Parts, rows: readonly AnchorRow[], hash: Hex): Promise<void> {
  await db.query(
    `with changed as (update outbox set sent_at = $2 where id = any($1) returning claim_id, sequence)
     update claims set blockchain_tx_status = 'sent', blockchain_tx_hash = $3 ${OF_LATEST}`,
    [idsOf(rows), now(), hash],
  );
}

export async function markConfirmed({ db }: Parts, rows: readonly AnchorRow[]): Promise<void> {
  await db.query(
    `with changed as (update outbox set status = 'done' where id = any($1) returning claim_id, sequence)
     update claims set blockchain_tx_status = 'confirmed' ${OF_LATEST}`,
    [idsOf(rows)],
  );
}
