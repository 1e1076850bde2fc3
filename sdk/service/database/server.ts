import type { PoolClient } from "pg";
import { DatabaseError, rethrow, unavailable } from "./errors";
import type { Database, Queries } from "./types";

const CONNECTIONS = 10;
const CONNECT_TIMEOUT_MS = 5_000;
const STATEMENT_TIMEOUT_MS = 15_000;

const ignore = (): void => undefined;

const queriesOf = (client: PoolClient): Queries => ({
  query: async <Row>(sql: string, values: readonly unknown[] = []) =>
    (await client.query(sql, [...values]).catch(rethrow)).rows as Row[],
  script: (sql) => client.query(sql).then(ignore, rethrow),
});

/** A Postgres server, through a pool that connects on first use and again after an outage. */
export async function connectServer(url: string): Promise<Database> {
  const { default: pg } = await import("pg").catch(() => {
    throw new DatabaseError("DB_DRIVER_MISSING", "DATABASE_URL needs the package pg: run `npm install pg`.");
  });
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    application_name: "passroot",
    types,
    max: CONNECTIONS,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    statement_timeout: STATEMENT_TIMEOUT_MS,
    // An instance that froze must not keep its locks.
    idle_in_transaction_session_timeout: STATEMENT_TIMEOUT_MS,
    // For a server that has gone silent, and so cannot report its own timeout.
    query_timeout: STATEMENT_TIMEOUT_MS + 1_000,
  });
  // A lost connection fails its next query. With no listener it would end the process.
  pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));

  async function withConnection<Result>(work: (queries: Queries) => Promise<Result>): Promise<Result> {
    const client = await pool.connect().catch((error: unknown) => Promise.reject(unavailable(error)));
    let broken = false;
    try {
      return await work(queriesOf(client));
    } catch (error) {
      broken = error instanceof DatabaseError;
      throw error;
    } finally {
      client.release(broken);
    }
  }

  return {
    query: (sql, values) => withConnection((queries) => queries.query(sql, values)),
    script: (sql) => withConnection((queries) => queries.script(sql)),
    transaction: (work) =>
      withConnection(async (tx) => {
        await tx.script("begin isolation level read committed");
        const result = await work(tx).catch(async (error: unknown) => {
          // A broken connection is dropped, which rolls back too.
          if (!(error instanceof DatabaseError)) await tx.script("rollback");
          throw error;
        });
        await tx.script("commit");
        return result;
      }),
    tidy: () => Promise.resolve(),
    close: () => pool.end(),
  };
}
