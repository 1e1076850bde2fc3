import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { causeOf } from "./answers";
import type { Parts } from "./context";

export interface Chore {
  name: string;
  /** The pause before each run. */
  everyMs: number;
  /** Several runs may be under way: those of other instances, and `atOnce` in this one. */
  run: (parts: Parts, stop: AbortSignal) => Promise<unknown>;
  /** Default: 1. */
  atOnce?: number;
}

/** A lasting fault must not fill the disk. */
const QUIET_MS = 60_000;

async function repeat(parts: Parts, { name, everyMs, run, atOnce = 1 }: Chore, stop: AbortSignal): Promise<void> {
  const underWay = new Set<Promise<unknown>>();
  let quietUntil = 0;
  const report = (error: unknown): void => {
    if (stop.aborted || performance.now() < quietUntil) return;
    quietUntil = performance.now() + QUIET_MS;
    parts.log(`${name} failed: ${causeOf(error)}`);
  };
  while (await sleep(everyMs, true, { signal: stop }).catch(() => false)) {
    const running: Promise<unknown> = run(parts, stop)
      .catch(report)
      .finally(() => underWay.delete(running));
    underWay.add(running);
    if (underWay.size >= atOnce) await Promise.race(underWay);
  }
  await Promise.all(underWay);
}

/** Runs each chore over and over, whether it fails or not. Gives the function that stops them, once they are done. */
export function startChores(parts: Parts, chores: readonly Chore[]): () => Promise<void> {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const loops = chores.map((chore) => repeat(parts, chore, stop.signal));
  return async () => {
    stop.abort();
    await Promise.all(loops);
  };
}
