import type { Queries } from "./database/types";

export interface AuditEntry {
  /** Whose history it belongs to. */
  ownerId: string;
  at: Date;
  /** `owner`, `policy`, `system` or `service:<slug>`. */
  actor: string;
  /** Such as `key.created`. */
  action: string;
  /** The id of what was acted on. */
  target: string;
  /** Never a secret. */
  details?: Record<string, unknown>;
}

/** Call it in the transaction that makes the change. */
export async function audit(tx: Queries, entries: AuditEntry | AuditEntry[]): Promise<void> {
  await tx.query(
    `insert into audit_log (owner_id, at, actor, action, target, details)
     select "ownerId", at, actor, action, target, coalesce(details, '{}') from jsonb_to_recordset($1::text::jsonb)
       as entry ("ownerId" text, at timestamptz, actor text, action text, target text, details jsonb)`,
    [JSON.stringify([entries].flat())],
  );
}
