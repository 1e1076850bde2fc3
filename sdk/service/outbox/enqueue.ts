import type { Queries } from "../database/types";
import { newId } from "../ids";
import type { ClaimEvent, EventName } from "./events";

export const ANCHORED: readonly EventName[] = ["request.approved", "request.revoked"];

interface Subscription {
  id: string;
  slug: string;
  events: EventName[];
}

/** Writes a row for each subscription that wants an event, and one for the chain. `tx` is the one that caused them. */
export async function enqueue(tx: Queries, events: readonly ClaimEvent[], anchoring: boolean): Promise<void> {
  // The lock keeps a subscription from being deleted between this and the insert.
  const subscriptions = await tx.query<Subscription>(
    `select w.id, s.slug, w.events from webhooks w join services s on s.id = w.service_id
     where s.slug = any($1) and w.active for key share of w`,
    [[...new Set(events.map(({ data }) => data.service))]],
  );
  const rows = events.flatMap((payload) => [
    ...subscriptions
      .filter(({ slug, events: wanted }) => slug === payload.data.service && wanted.includes(payload.event))
      .map(({ id }) => ({ id: newId("evt"), kind: "webhook", webhook_id: id, payload })),
    ...(anchoring && ANCHORED.includes(payload.event) ? [{ id: newId("evt"), kind: "anchor", payload }] : []),
  ]);
  if (rows.length === 0) return;
  await tx.query(
    `insert into outbox (id, kind, webhook_id, claim_id, sequence, event, payload, next_attempt_at, created_at)
     select id, kind, webhook_id, payload #>> '{data,claim_id}', (payload #>> '{data,sequence}')::integer,
       payload ->> 'event', payload, (payload ->> 'timestamp')::timestamptz, (payload ->> 'timestamp')::timestamptz
     from jsonb_to_recordset($1::text::jsonb) as entry (id text, kind text, webhook_id text, payload jsonb)`,
    [JSON.stringify(rows)],
  );
}
