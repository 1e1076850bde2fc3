import { DatabaseError } from "./errors";
import { MIGRATIONS } from "./schema";
import type { Database } from "./types";

/** "pass" in ASCII. Instances that start together take turns under this advisory lock. */
const MIGRATION_LOCK = 0x70617373;

/** Brings the schema up to date in one transaction: all of it, or none. */
export function migrate(db: Database, migrations: readonly string[] = MIGRATIONS): Promise<void> {
  return db.transaction(async (tx) => {
    await tx.script(`
      select pg_advisory_xact_lock(${MIGRATION_LOCK});
      create table if not exists migrations (version integer primary key, applied_at timestamptz not null default now())`);
    const [latest] = await tx.query<{ version: number | null }>("select max(version) as version from migrations");
    const version = latest?.version ?? 0;
    if (version > migrations.length) {
      throw new DatabaseError(
        "DB_TOO_NEW",
        `The database has schema ${version} and this passroot knows ${migrations.length}: upgrade passroot.`,
      );
    }
    for (const [index, sql] of migrations.entries()) {
      if (index < version) continue;
      await tx.script(sql);
      await tx.query("insert into migrations (version) values ($1)", [index + 1]);
    }
  });
}
