import type { Parts } from "../context";

/**
 * Runs `work` unless another run holds the name, and tells whether it did. The name is free again after `lifeMs` at the
 * latest, so a process that dies holds nothing up for long, and `work` must be harmless to do twice.
 */
export async function withLease(
  { db, now }: Parts,
  name: string,
  lifeMs: number,
  work: () => Promise<void>,
): Promise<boolean> {
  const at = now();
  const endsAt = new Date(at.getTime() + lifeMs);
  const taken = await db.query(
    `insert into leases (name, ends_at) values ($1, $2)
     on conflict (name) do update set ends_at = $2 where leases.ends_at <= $3 returning name`,
    [name, endsAt, at],
  );
  if (taken.length === 0) return false;
  try {
    await work();
    return true;
  } finally {
    await db.query("update leases set ends_at = $3 where name = $1 and ends_at = $2", [name, endsAt, now()]);
  }
}
