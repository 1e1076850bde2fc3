import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { PGlite, type Transaction } from "@electric-sql/pglite";
import { rethrow } from "./errors";
import type { Database, Queries } from "./types";

const queriesOf = (engine: PGlite | Transaction): Queries => ({
  query: async <Row>(sql: string, values: readonly unknown[] = []) =>
    (await engine.query<Row>(sql, [...values]).catch(rethrow)).rows,
  script: (sql) => engine.exec(sql).then(() => undefined, rethrow),
});

/** Makes the cluster aside, so that a first start that is cut short leaves no half of one. */
async function createCluster(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  await rm(draft, { recursive: true, force: true });
  await (await PGlite.create({ dataDir: `file://${draft}` })).close();
  await rename(draft, folder);
}

/** Postgres inside this process. `folder` is absolute, and the caller sees to it that no other process opens it. */
export async function openEmbedded(folder: string): Promise<Database> {
  if (!existsSync(folder)) await createCluster(folder);
  const engine = await PGlite.create({ dataDir: `file://${folder}` });
  const queries = queriesOf(engine);
  return {
    ...queries,
    async transaction(work) {
      let failure: { error: unknown } | undefined;
      const remember = (error: unknown): never => {
        failure = { error };
        throw error;
      };
      try {
        return await engine.transaction((tx) => work(queriesOf(tx)).catch(remember));
      } catch (error) {
        if (failure) throw failure.error;
        return rethrow(error);
      }
    },
    // With no autovacuum and no checkpointer, dead rows and the write-ahead log would grow for ever.
    async tidy() {
      await queries.script("vacuum (analyze)");
      await queries.script("checkpoint");
    },
    close: () => engine.close(),
  };
}
