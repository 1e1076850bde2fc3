import type { Registration } from "../../encoding/statement";
import type { WorkOptions } from "../../holder/ports";
import { encodeJob } from "../../holder/wire";
import { errorOf } from "../../updater/errors";
import { JobBoard, QUEUE_NAME, type Outcome } from "./board";
import { checkJob } from "./check";
import { expired, stopped } from "../../holder/pool/errors";
import { WAITING } from "../../holder/pool/pool";
import { connect, loadPeer, onRedis, type RedisOptions } from "./redis";
import { jobLimits, type JobRunner, type RunnerOptions } from "./runner";
import { pause } from "./waiting";

const POLL_MS = 250;
const ENQUEUE_EVERY_POLLS = 40;

/** Workers count a job's attempts themselves, so that the last one leaves an outcome. BullMQ keeps nothing. */
const JOB_OPTIONS = { attempts: 10, backoff: 1000, removeOnComplete: true, removeOnFail: true, stackTraceLimit: 0 };

function resultOf(outcome: Outcome): Registration {
  if ("fault" in outcome) throw errorOf(outcome.fault);
  return outcome.registration;
}

/** Hands jobs to the workers of `startWorker`, through Redis. Any server of the same queue can give a job's result. */
export async function createQueuedJobs(options: RunnerOptions & { redis: RedisOptions }): Promise<JobRunner> {
  const { client, hub } = options;
  const limits = jobLimits(options);
  const { Queue } = await loadPeer(() => import("bullmq"));
  const connection = await connect(options.redis);
  const { redis, cipher, prefix } = connection;
  const queue = new Queue(QUEUE_NAME, { connection: redis, prefix }).on("error", () => undefined);
  await onRedis(queue.waitUntilReady()).catch((error: unknown) => {
    redis.disconnect();
    throw error;
  });
  const board = new JobBoard(connection);
  const closing = new AbortController();

  async function waitFor(id: string, { signal, onProgress }: WorkOptions): Promise<Registration> {
    let reported: string | undefined;
    for (let polls = 0; ; polls++) {
      const { isOpen, progress = WAITING, outcome } = await board.look(id);
      if (outcome) return resultOf(outcome);
      if (!isOpen) throw expired();
      // BullMQ ignores an id that it has. Saying it again saves a job whose server died between admitting and this.
      if (polls % ENQUEUE_EVERY_POLLS === 0) await onRedis(queue.add("register", {}, { ...JOB_OPTIONS, jobId: id }));
      if (progress !== reported) onProgress?.((reported = progress));
      await pause(POLL_MS, signal, closing.signal);
    }
  }

  return {
    async run(job, work = {}) {
      work.signal?.throwIfAborted();
      closing.signal.throwIfAborted();
      const text = encodeJob(job);
      const id = cipher.nameOf("job", `${hub.toLowerCase()}:${text}`);
      const { isOpen, outcome } = await board.look(id);
      if (outcome) return resultOf(outcome);
      if (!isOpen) {
        const keyHash = await checkJob(client, hub, job);
        const deadline = Date.now() + 1000 * limits.jobSeconds;
        await board.admit(id, { job: text, keyHash, deadline, resultSeconds: limits.resultSeconds }, limits);
      }
      return waitFor(id, work);
    },
    async close() {
      closing.abort(stopped());
      await queue.close();
      redis.disconnect();
    },
  };
}
