import { openEmbedded } from "./embedded";
import { DatabaseError } from "./errors";
import { migrate } from "./migrate";
import { connectServer } from "./server";
import type { Database } from "./types";

/** `onLost` is called if another process takes the folder over. This one must then end without another write. */
export type DatabaseSource = { url: string } | { folder: string; onLost: () => void };

/** Gives a database with the current schema. */
export async function openDatabase(source: DatabaseSource): Promise<Database> {
  const db = await ("url" in source ? connectServer(source.url) : openEmbedded(source.folder, source.onLost));
  try {
    await migrate(db);
    return db;
  } catch (error) {
    await db.close();
    if (error instanceof DatabaseError) throw error;
    // Such as a role that may not create tables. No user's data is in these statements.
    throw new DatabaseError("DATA_UNUSABLE", `The schema cannot be applied: ${(error as Error).message}.`);
  }
}
