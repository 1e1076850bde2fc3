import { randomBytes } from "node:crypto";
import type { Registration } from "../../encoding/statement";
import type { RegistrationJob } from "../../holder/ports";
import { encodeJob } from "../../holder/wire";
import type { OnProgress } from "../../updater/task-process";
import { checkJob } from "./check";
import { Cipher, KEY_BYTES } from "./cipher";
import { busy, stopped } from "../../holder/pool/errors";
import { ProverPool, type PoolOptions } from "../../holder/pool/pool";
import { jobLimits, type JobRunner, type RunnerOptions } from "./runner";
import { untilAborted } from "./waiting";

/** All that is kept of a job. The document is held only by the call that proves it. */
interface Entry {
  result: Promise<Registration>;
  listeners: Set<OnProgress>;
}

/** Proves in child processes of this one. Jobs and results are in memory alone, and end with the process. */
export function createInProcessJobs(options: RunnerOptions & PoolOptions): JobRunner {
  const { maxJobs, jobSeconds, resultSeconds } = jobLimits(options);
  const pool = new ProverPool(options);
  const cipher = new Cipher(randomBytes(KEY_BYTES));
  const entries = new Map<string, Entry>();
  let unfinished = 0;
  let closed = false;

  async function prove(job: RegistrationJob, text: string, listeners: Set<OnProgress>): Promise<Registration> {
    if (unfinished >= maxJobs) throw busy();
    unfinished++;
    try {
      const keyHash = await checkJob(options.client, options.hub, job);
      return await pool.prove({ job: text, keyHash, deadline: Date.now() + 1000 * jobSeconds }, (message) => {
        for (const listener of listeners) listener(message);
      });
    } finally {
      unfinished--;
    }
  }

  /** A failure is not kept, so that the job can be tried again. */
  function keep(id: string, entry: Entry): Entry {
    const forget = (): void => void entries.delete(id);
    entries.set(id, entry);
    entry.result.then(() => setTimeout(forget, 1000 * resultSeconds).unref(), forget);
    return entry;
  }

  return {
    async run(job, { signal, onProgress } = {}) {
      signal?.throwIfAborted();
      if (closed) throw stopped();
      const text = encodeJob(job);
      const id = cipher.nameOf("job", text);
      const known = entries.get(id);
      const listeners = known?.listeners ?? new Set();
      const { result } = known ?? keep(id, { result: prove(job, text, listeners), listeners });
      const listener: OnProgress = (message) => onProgress?.(message);
      listeners.add(listener);
      return untilAborted(result, signal).finally(() => listeners.delete(listener));
    },
    async close() {
      closed = true;
      pool.close();
      await Promise.allSettled([...entries.values()].map(({ result }) => result));
      entries.clear();
    },
  };
}
