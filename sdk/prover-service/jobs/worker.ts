import type { Job } from "bullmq";
import { JobBoard, QUEUE_NAME } from "./board";
import { discreetFault, JobError, wholeOption } from "../../holder/pool/errors";
import { ProverPool, type PoolOptions } from "../../holder/pool/pool";
import { connect, loadPeer, type RedisOptions } from "./redis";

export interface WorkerOptions extends PoolOptions {
  redis: RedisOptions;
  /** A worker that is silent this long is taken for dead, and its job goes to another. By default 30. */
  silenceSeconds?: number;
  /** Takes lines that hold a job's id and an error's code, and nothing of a document. */
  log?: (line: string) => void;
}

/** A job that kills whoever takes it must not go round for ever. */
const MAX_ATTEMPTS = 3;

/** Faults of one worker, which another may not have. */
const WORTH_ANOTHER_ATTEMPT = /^(WORKER_DIED|QUEUE_UNAVAILABLE|KEY_FETCH_FAILED|KEY_UNWRITABLE|CACHE_UNWRITABLE)$/;

/** Proves the jobs of `createQueuedJobs`. It needs no chain: the server has checked each job and named its key. */
export async function startWorker(options: WorkerOptions): Promise<{ close: () => Promise<void> }> {
  const silenceMs = 1000 * wholeOption("silenceSeconds", options.silenceSeconds ?? 30);
  const pool = new ProverPool(options);
  const { Worker } = await loadPeer(() => import("bullmq"));
  const connection = await connect(options.redis);
  // A worker has nobody to refuse, so it waits for Redis to come back.
  const redis = connection.redis.duplicate({
    enableOfflineQueue: true,
    maxRetriesPerRequest: null,
    commandTimeout: undefined,
  });
  connection.redis.disconnect();
  redis.on("error", () => undefined);
  const board = new JobBoard({ ...connection, redis });

  async function work({ id = "", attemptsStarted }: Job): Promise<void> {
    const log = (event: string): void => options.log?.(`job ${id.slice(0, 8)}: ${event}`);
    try {
      const order = await board.orderOf(id);
      if (!order) return;
      if (attemptsStarted > MAX_ATTEMPTS) {
        throw new JobError("WORKER_DIED", `The job was begun ${MAX_ATTEMPTS} times, and no worker saw it through.`);
      }
      log("started");
      const registration = await pool.prove(order, (line) => void board.report(id, line).catch(() => undefined));
      log((await board.finish(id, { registration }, order.resultSeconds)) ? "proved" : "no longer wanted");
    } catch (error) {
      const fault = discreetFault(error);
      log(`failed with ${fault.code}`);
      const isPassedOn =
        fault.code === "STOPPED" || (WORTH_ANOTHER_ATTEMPT.test(fault.code) && attemptsStarted < MAX_ATTEMPTS);
      // BullMQ stores what is thrown as it is, so it is told no cause.
      if (isPassedOn) return Promise.reject(new Error("Left for another attempt."));
      await board.finish(id, { fault });
    }
  }

  const worker = new Worker(QUEUE_NAME, work, {
    connection: redis,
    prefix: connection.prefix,
    concurrency: pool.concurrency,
    lockDuration: silenceMs,
    stalledInterval: silenceMs / 2,
    maxStalledCount: 2 * MAX_ATTEMPTS,
  });
  worker.on("error", () => undefined);
  redis.on("ready", () => options.log?.("connected to Redis"));
  redis.on("reconnecting", () => options.log?.("Redis does not answer"));

  return {
    /** A job in hand goes to another worker, as if this one had died. */
    async close() {
      await worker.close(true);
      pool.close();
      redis.disconnect();
    },
  };
}
