/** Runs SQL. On both engines `timestamptz` comes as a `Date`, `bigint` as a number, `jsonb` parsed, `bytea` as bytes. */
export interface Queries {
  /** One statement with `$1`, `$2`, …. Pass JSON as text, to `$1::text::jsonb`: the engines differ on anything else. */
  query<Row = Record<string, unknown>>(sql: string, values?: readonly unknown[]): Promise<Row[]>;
  /** Several statements, with no values. */
  script(sql: string): Promise<void>;
}

/** Throws `DB_UNAVAILABLE` when the database cannot answer. */
export interface Database extends Queries {
  /**
   * Commits when `work` returns, and rolls back when it throws. Isolation is READ COMMITTED. The embedded engine has
   * one connection, so `work` must use `tx` alone and wait for nothing else.
   */
  transaction<Result>(work: (tx: Queries) => Promise<Result>): Promise<Result>;
  /** Does what a server's background processes would, where there are none. */
  tidy(): Promise<void>;
  close(): Promise<void>;
}
