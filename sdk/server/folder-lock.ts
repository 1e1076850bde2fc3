import { stat } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { lock } from "proper-lockfile";

/** The holder touches its lock every second. One that has been silent this long is taken for dead. */
const LOCK_STALE_MS = 15_000;

/**
 * Gives the function that releases the folder. It waits out the lock of a process that was killed, and gives nothing
 * as soon as the holder shows that it lives.
 */
export async function lockFolder(
  folder: string,
  onLost: () => void,
  staleMs = LOCK_STALE_MS,
): Promise<(() => Promise<void>) | undefined> {
  const lockfilePath = path.join(folder, "lock");
  let firstSeen: number | undefined;
  for (;;) {
    try {
      return await lock(folder, { lockfilePath, stale: staleMs, update: 1_000, onCompromised: onLost });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw error;
    }
    const touched = (await stat(lockfilePath).catch(() => undefined))?.mtimeMs;
    if (touched !== undefined && touched !== (firstSeen ??= touched)) return undefined;
    await sleep(200);
  }
}
