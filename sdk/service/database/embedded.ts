import { existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import path from "node:path";
import { PGlite, type Transaction } from "@electric-sql/pglite";
import { DatabaseError, rethrow } from "./errors";
import { takeDataFolder } from "./folder";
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
  await mkdir(draft, { mode: 0o700 });
  await (await PGlite.create({ dataDir: `file://${draft}` })).close();
  await rename(draft, folder);
}

async function startEngine(cluster: string): Promise<PGlite> {
  if (!existsSync(cluster)) await createCluster(cluster);
  // PGlite would make a new cluster over the remains of a damaged one.
  if (!existsSync(path.join(cluster, "PG_VERSION"))) throw new Error("PG_VERSION is missing");
  return PGlite.create({ dataDir: `file://${cluster}` });
}

/** Postgres inside this process, with its files in `postgres` under the folder. */
export async function openEmbedded(folder: string, onLost: () => void): Promise<Database> {
  const release = await takeDataFolder(folder, onLost);
  const engine = await startEngine(path.resolve(folder, "postgres")).catch(async (cause: unknown) => {
    await release();
    const message = `The database in ${folder} cannot be opened: it is damaged or of another version, or the disk is full.`;
    throw new DatabaseError("DATA_UNUSABLE", message, { cause });
  });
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
    close: () => engine.close().finally(release),
  };
}
