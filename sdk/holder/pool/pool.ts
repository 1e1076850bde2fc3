import path from "node:path";
import type { Hex } from "viem";
import type { Registration } from "../../encoding/statement";
import { TaskProcess, type OnProgress } from "../../updater/task-process";
import { expired, JobError, stopped, wholeOption } from "./errors";
import type { Tasks } from "./prover.child";

export interface PoolOptions {
  /** The address or folder of the proving keys, which only a dev key can do without. */
  keys?: string;
  /** How many proofs are made at once, each in a process of its own. By default 1: a proof uses every core. */
  concurrency?: number;
}

/** A job that has passed its checks. */
export interface Order {
  /** In its wire form. */
  job: string;
  keyHash: Hex;
  /** In Unix milliseconds. */
  deadline: number;
}

export const WAITING = "Waiting for a free prover";

/** Processes that prove, taken in the order of asking. */
export class ProverPool {
  readonly concurrency: number;
  readonly #keys?: string;
  readonly #idle: TaskProcess<Tasks>[];
  readonly #waiting: ((child: TaskProcess<Tasks>) => void)[] = [];
  readonly #orders = new Set<AbortController>();
  #closed = false;

  constructor({ keys, concurrency = 1 }: PoolOptions) {
    this.#keys = keys;
    this.concurrency = wholeOption("concurrency", concurrency);
    const options = {
      module: path.join(__dirname, "prover.child"),
      // A crash may print what the process was working on.
      stderr: "ignore",
      died: (cause: string) =>
        new JobError("WORKER_DIED", `The proving process ended (${cause}), perhaps for lack of memory.`),
    } as const;
    this.#idle = Array.from({ length: concurrency }, () => new TaskProcess<Tasks>(options));
  }

  async prove({ job, keyHash, deadline }: Order, onProgress: OnProgress): Promise<Registration> {
    if (this.#closed) throw stopped();
    const stop = new AbortController();
    const timer = setTimeout(() => stop.abort(expired()), deadline - Date.now());
    this.#orders.add(stop);
    if (this.#idle.length === 0) onProgress(WAITING);
    // The last one used has a key loaded. The wait needs no limit, as the orders ahead have earlier deadlines.
    const child = this.#idle.pop() ?? (await new Promise<TaskProcess<Tasks>>((take) => this.#waiting.push(take)));
    try {
      const key = { hash: keyHash, from: this.#keys };
      return await child.run("register", { job, key }, { signal: stop.signal, onProgress });
    } finally {
      clearTimeout(timer);
      this.#orders.delete(stop);
      const next = this.#waiting.shift();
      if (next) next(child);
      else this.#idle.push(child);
      this.#endIdleIfClosed();
    }
  }

  close(): void {
    this.#closed = true;
    for (const stop of this.#orders) stop.abort(stopped());
    this.#endIdleIfClosed();
  }

  #endIdleIfClosed(): void {
    if (this.#closed) for (const child of this.#idle) child.end();
  }
}
