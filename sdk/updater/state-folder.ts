import { mkdir } from "node:fs/promises";
import path from "node:path";
import { reasonOf } from "../sanctions/files";
import { lockFolder } from "../server/folder-lock";
import { UpdaterError } from "./errors";

export const treesFolderOf = (folder: string): string => path.join(folder, "trees");

export async function writingState<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof UpdaterError) throw error;
    throw new UpdaterError("STATE_UNWRITABLE", `Cannot write to the state folder ${folder}: ${reasonOf(error)}.`);
  }
}

/** Makes the state folder and runs `work` as its only user. The signal fires if the lock is lost on the way. */
export async function withStateFolder<Result>(
  folder: string,
  work: (lost: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const lost = new AbortController();
  const release = await writingState(folder, async () => {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    return lockFolder(folder, () => lost.abort(new UpdaterError("STATE_LOCKED", `The lock on ${folder} was lost.`)));
  });
  if (!release) throw new UpdaterError("STATE_LOCKED", `Another updater is running on the state folder ${folder}.`);
  try {
    return await work(lost.signal);
  } finally {
    await release().catch(() => undefined); // It fails only if the lock was already lost.
  }
}
