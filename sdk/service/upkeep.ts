import { setTimeout as sleep } from "node:timers/promises";
import { causeOf } from "./answers";
import { expireClaims } from "./claims/expire";
import type { Parts } from "./context";
import { DatabaseNonceStore } from "./nonces";

export interface Chore {
  name: string;
  /** The pause before each run. */
  everyMs: number;
  /** Instances may run it at the same time. */
  run: (parts: Parts) => Promise<unknown>;
}

export const CHORES: readonly Chore[] = [
  { name: "Expiring claims", everyMs: 10_000, run: (parts) => expireClaims(parts, parts.now()) },
  { name: "Forgetting nonces", everyMs: 60_000, run: ({ db, now }) => new DatabaseNonceStore(db).sweep(now()) },
  { name: "Tidying the database", everyMs: 300_000, run: ({ db }) => db.tidy() },
];

/** Runs each chore over and over, whether it fails or not. Gives the function that stops them, once they are done. */
export function startChores(parts: Parts, chores: readonly Chore[]): () => Promise<void> {
  const stop = new AbortController();
  const loops = chores.map(async ({ name, everyMs, run }) => {
    while (await sleep(everyMs, true, { signal: stop.signal }).catch(() => false)) {
      await run(parts).catch((error: unknown) => parts.log(`${name} failed: ${causeOf(error)}`));
    }
  });
  return async () => {
    stop.abort();
    await Promise.all(loops);
  };
}
