import type { Chore } from "./chores";
import { expireClaims } from "./claims/expire";
import type { Parts } from "./context";
import { DatabaseNonceStore } from "./nonces";
import { deliverWebhooks } from "./outbox/webhooks";

const KEPT_MS = 7 * 24 * 3_600_000;

export async function forgetFinished({ db, now }: Parts): Promise<void> {
  const before = new Date(now().getTime() - KEPT_MS);
  await db.query("delete from outbox where status <> 'pending' and next_attempt_at < $1", [before]);
  await db.query(
    "delete from webhooks w where not active and not exists (select from outbox where webhook_id = w.id and status = 'pending')",
  );
  await db.query("delete from leases where ends_at < $1", [before]);
}

export const CHORES: readonly Chore[] = [
  { name: "Delivering webhooks", everyMs: 200, atOnce: 64, run: deliverWebhooks },
  { name: "Expiring claims", everyMs: 10_000, run: (parts) => expireClaims(parts, parts.now()) },
  { name: "Forgetting nonces", everyMs: 60_000, run: ({ db, now }) => new DatabaseNonceStore(db).sweep(now()) },
  { name: "Forgetting finished deliveries", everyMs: 600_000, run: forgetFinished },
  { name: "Tidying the database", everyMs: 300_000, run: ({ db }) => db.tidy() },
];
