// Delivers the outbox's webhook rows, at least once. A webhook gets one request at a time, its oldest due event first.
import { SIGNATURE_HEADER, webhookSignature } from "../../agents/approvals/wire";
import { audit } from "../audit";
import type { Parts } from "../context";
import type { ClaimEvent } from "./events";
import { withLease } from "./lease";
import { post, POST_TIMEOUT_MS, type Post } from "./post";

/** The wait after each failure. After the last there is none, and the event is given up. */
const RETRY_MINUTES = [5, 60, 120, 240, 480];
const LEASE_MS = POST_TIMEOUT_MS + 5_000;

interface Delivery {
  id: string;
  payload: ClaimEvent;
  failures: number;
  webhook_id: string;
  url: string;
  secret: string;
  auth_header: string | null;
  auth_value: string | null;
  owner_id: string;
}

function messageOf({ id, payload, webhook_id, url, secret, auth_header, auth_value }: Delivery, at: Date): Post {
  // The id and the time are in the body, since the signature covers nothing else.
  const body = JSON.stringify({ id, sent_at: at.toISOString(), ...payload });
  const headers = {
    ...(auth_header !== null && { [auth_header]: auth_value ?? "" }),
    "content-type": "application/json",
    "x-sigilum-event": payload.event,
    "x-sigilum-webhook-id": webhook_id,
    [SIGNATURE_HEADER]: webhookSignature(secret, body),
  };
  return { url, headers, body };
}

function settle({ db, now }: Parts, delivery: Delivery, fault: string | undefined): Promise<void> {
  const { id, webhook_id, failures, payload, owner_id: ownerId } = delivery;
  const { claim_id, sequence, service } = payload.data;
  const [at, waitMinutes] = [now(), RETRY_MINUTES[failures]];
  return db.transaction(async (tx) => {
    // The webhook's row first, as when it is deleted, so that the two cannot deadlock.
    const noted = "update webhooks set last_attempt_at = $2, last_error = $3 where id = $1 returning id";
    if ((await tx.query(noted, [webhook_id, at, fault ?? null])).length === 0) return;
    if (fault === undefined) {
      // An approval that came after its own revocation would undo it, for a receiver that ignores the sequence.
      await tx.query(
        `update outbox set status = case when id = $1 then 'done' else 'overtaken' end
         where id = $1 or (webhook_id = $2 and claim_id = $3 and sequence < $4
           and event = 'request.approved' and status = 'pending')`,
        [id, webhook_id, claim_id, sequence],
      );
    } else if (waitMinutes === undefined) {
      await tx.query("update outbox set status = 'abandoned' where id = $1", [id]);
      const details = { service, claim_id, event: payload.event, reason: fault };
      await audit(tx, { ownerId, at, actor: "system", action: "webhook.abandoned", target: webhook_id, details });
    } else {
      const retryAt = new Date(at.getTime() + waitMinutes * 60_000);
      await tx.query("update outbox set failures = failures + 1, next_attempt_at = $2 where id = $1", [id, retryAt]);
    }
  });
}

async function deliverNext(parts: Parts, webhookId: string, stop: AbortSignal): Promise<void> {
  const [delivery] = await parts.db.query<Delivery>(
    `select o.id, o.payload, o.failures, o.webhook_id, w.url, w.secret, w.auth_header, w.auth_value, s.owner_id
     from outbox o join webhooks w on w.id = o.webhook_id join services s on s.id = w.service_id
     where o.webhook_id = $1 and o.status = 'pending' and o.next_attempt_at <= $2 order by o.position limit 1`,
    [webhookId, parts.now()],
  );
  if (!delivery) return;
  await settle(parts, delivery, await post(messageOf(delivery, parts.now()), parts.allowPrivateWebhooks, stop));
}

/** Works until nothing is due. Webhooks take turns, so that a slow one holds up only the run that is at it. */
export async function deliverWebhooks(parts: Parts, stop: AbortSignal): Promise<void> {
  while (!stop.aborted) {
    const [next] = await parts.db.query<{ id: string }>(
      `select id from (
         select distinct webhook_id as id from outbox
         where kind = 'webhook' and status = 'pending' and next_attempt_at <= $1
       ) due left join leases on name = id
       where ends_at is null or ends_at <= $1 order by ends_at nulls first limit 1`,
      [parts.now()],
    );
    if (!next) return;
    if (!(await withLease(parts, next.id, LEASE_MS, () => deliverNext(parts, next.id, stop)))) return;
  }
}
