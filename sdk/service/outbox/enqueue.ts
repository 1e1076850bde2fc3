import type { Queries } from "../database/types";
import { newId } from "../ids";
import type { ClaimEvent, EventName } from "./events";

interface Outgoing {
  payload: ClaimEvent;
  /** Whether it goes on the chain too. */
  anchored: boolean;
}

interface Subscription {
  id: string;
  slug: string;
  events: EventName[];
}

/** Writes a row for each subscription that wants an event, and one for the chain. `tx` is the one that caused them. */
export async function enqueue(tx: Queries, events: readonly Outgoing[]): Promise<void> {
  // The lock keeps a subscription from being deleted between this and the insert.
  const subscriptions = await tx.query<Subscription>(
    `select w.id, s.slug, w.events from webhooks w join services s on s.id = w.service_id
     where s.slug = any($1) and w.active for key share of w`,
    [[...new Set(events.map(({ payload }) => payload.data.service))]],
  );
  const rows = events.flatMap(({ payload, anchored }) => [
    ...subscriptions
      .filter(({ slug, events: wanted }) => slug === payload.data.service && wanted.includes(payload.event))
      .map(({ id }) => ({ id: newId("evt"), kind: "webhook", webhook_id: id, payload })),
    ...(anchored ? [{ id: newId("evt"), kind: "anchor", payload }] : []),
  ]);
  if (rows.length === 0) return;
  await tx.query(
    `with entries as (
       select *, payload #>> '{data,claim_id}' as claim_id, (payload ->> 'timestamp')::timestamptz as at
       from jsonb_to_recordset($1::text::jsonb) as entry (id text, kind text, webhook_id text, payload jsonb)
     ), hurried as (
       -- An earlier event of the claim that waits for its retry gets the chance to arrive first.
       update outbox o set next_attempt_at = e.at from entries e
       where (o.claim_id, o.webhook_id, o.status) = (e.claim_id, e.webhook_id, 'pending') and o.next_attempt_at > e.at
     )
     insert into outbox (id, kind, webhook_id, claim_id, sequence, event, payload, next_attempt_at, created_at)
     select id, kind, webhook_id, claim_id, (payload #>> '{data,sequence}')::integer, payload ->> 'event', payload, at, at
     from entries`,
    [JSON.stringify(rows)],
  );
}
