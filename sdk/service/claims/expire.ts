import type { Parts } from "../context";
import { moveClaims } from "./transitions";

const BATCH = 500;

/** Expires the pending claims that are due at `at`. A route does so for its namespace first, so none acts on a late one. */
export async function expireClaims({ db, anchoring }: Parts, at: Date, namespace?: string): Promise<void> {
  for (;;) {
    const due = await db.query<{ claim_id: string }>(
      `select claim_id from claims where status = 'pending' and expires_at <= $1
       ${namespace === undefined ? "" : "and namespace = $2"} limit ${BATCH}`,
      namespace === undefined ? [at] : [at, namespace],
    );
    if (due.length === 0) return;
    const ids = due.map(({ claim_id }) => claim_id);
    await db.transaction((tx) => moveClaims({ tx, at, anchoring, actor: "system" }, ids, "expired"));
  }
}
