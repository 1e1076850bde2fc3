import { openDB, type IDBPDatabase } from "idb";
import { damaged, storageFailed, tooNew } from "./errors";
import type { StorageAdapter } from "./types";

const VERSION = 1;
const STORE = "wallet";
const KEY = "wallet";

/** Without it, a browser reports a write as done while it is still in the system's cache. */
const DURABLE = { durability: "strict" } as const;

function textOf(value: unknown): string | null {
  if (value === undefined) return null;
  if (typeof value === "string") return value;
  throw damaged("its database holds something else");
}

/** A connection lasts for one task, so that no tab stands in the way of another's upgrade. */
async function withDatabase<Result>(name: string, task: (database: IDBPDatabase) => Promise<Result>): Promise<Result> {
  try {
    const database = await openDB(name, VERSION, { upgrade: (created) => void created.createObjectStore(STORE) });
    return await task(database).finally(() => {
      database.close();
    });
  } catch (error) {
    if (error instanceof DOMException && error.name === "VersionError") throw tooNew();
    return storageFailed("The browser's IndexedDB failed")(error);
  }
}

/** All tabs take turns at a transaction that writes, so nothing comes between the comparison and the write. */
async function swap(database: IDBPDatabase, expected: string | null, next: string): Promise<boolean> {
  const { store, done } = database.transaction(STORE, "readwrite", DURABLE);
  const write = async (): Promise<boolean> => {
    if (textOf(await store.get(KEY)) !== expected) return false;
    await store.put(next, KEY);
    return true;
  };
  const [isStored] = await Promise.all([write(), done]);
  return isStored;
}

/** A browser short of space may clear a site's data, unless it grants this. It may ask the person, so nothing waits. */
function askToPersist(): void {
  const { navigator } = globalThis as { navigator?: { storage?: Partial<StorageManager> } };
  navigator?.storage?.persist?.().catch(() => undefined);
}

/** Keeps a wallet, encrypted, in the IndexedDB database of this name. */
export function indexedDbStorage(name = "passroot"): StorageAdapter {
  return {
    needsPassphrase: true,
    read: () => withDatabase(name, async (database) => textOf(await database.get(STORE, KEY))),
    replace(expected, next) {
      if (expected === null) askToPersist();
      return withDatabase(name, (database) => swap(database, expected, next));
    },
    erase: () =>
      withDatabase(name, async (database) => {
        const { store, done } = database.transaction(STORE, "readwrite", DURABLE);
        await Promise.all([store.delete(KEY), done]);
      }),
  };
}
