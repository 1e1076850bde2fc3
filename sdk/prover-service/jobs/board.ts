// What servers and workers share about each job. BullMQ carries only the id. The rest lies beside it, sealed and with
// an expiry, so that Redis drops a document on time even when no worker is left to do so.
import type { Registration } from "../../encoding/statement";
import { decodeRegistration, encodeProof } from "../../holder/wire";
import type { Fault } from "../../updater/errors";
import type { SealedKind } from "./cipher";
import { busy } from "../../holder/pool/errors";
import type { Order } from "../../holder/pool/pool";
import { onRedis, type Connection } from "./redis";

export const QUEUE_NAME = "queue";

export interface QueuedOrder extends Order {
  resultSeconds: number;
}

export type Outcome = { registration: Registration } | { fault: Fault };

export interface JobState {
  /** Tells whether the job waits or runs. */
  isOpen: boolean;
  progress?: string;
  outcome?: Outcome;
}

/** Long enough for those who wait to see a failure, after which the job can be tried again. */
const FAULT_SECONDS = 10;

// The keys of each script are the job's order, progress and outcome, and the set of open jobs by their deadlines.
const ADMIT = `
local id, order, lifetime, maxJobs = ARGV[1], ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4])
if redis.call("EXISTS", KEYS[1], KEYS[3]) > 0 then return 1 end
local now = tonumber(redis.call("TIME")[1])
redis.call("ZREMRANGEBYSCORE", KEYS[4], "-inf", now)
if redis.call("ZCARD", KEYS[4]) >= maxJobs then return 0 end
redis.call("SET", KEYS[1], order, "EX", lifetime)
redis.call("ZADD", KEYS[4], now + lifetime, id)
return 1`;

const LOOK = `return {redis.call("EXISTS", KEYS[1]), redis.call("GET", KEYS[2]), redis.call("GET", KEYS[3])}`;

const REPORT = `
local left = redis.call("PTTL", KEYS[1])
if left > 0 then redis.call("SET", KEYS[2], ARGV[2], "PX", left) end`;

// Only the one who takes the order away writes the outcome, so a job that two workers held is finished once.
const FINISH = `
if redis.call("DEL", KEYS[1]) == 0 then return 0 end
redis.call("DEL", KEYS[2])
redis.call("SET", KEYS[3], ARGV[2], "EX", ARGV[3])
redis.call("ZREM", KEYS[4], ARGV[1])
return 1`;

export class JobBoard {
  constructor(private readonly connection: Connection) {}

  /** Takes a job in, unless it is there already. */
  async admit(id: string, order: QueuedOrder, limits: { jobSeconds: number; maxJobs: number }): Promise<void> {
    const sealed = this.connection.cipher.seal("order", id, JSON.stringify(order));
    if ((await this.#run(ADMIT, id, sealed, limits.jobSeconds, limits.maxJobs)) === 0) throw busy();
  }

  async look(id: string): Promise<JobState> {
    const { cipher } = this.connection;
    const [orders, progress, outcome] = (await this.#run(LOOK, id)) as [number, string | null, string | null];
    if (outcome === null) {
      return { isOpen: orders > 0, progress: progress === null ? undefined : cipher.open("progress", id, progress) };
    }
    const stored = JSON.parse(cipher.open("outcome", id, outcome)) as { proof: string } | { fault: Fault };
    return { isOpen: false, outcome: "proof" in stored ? { registration: decodeRegistration(stored.proof) } : stored };
  }

  /** Nothing, for a job that has finished or expired. */
  async orderOf(id: string): Promise<QueuedOrder | undefined> {
    const { redis, cipher } = this.connection;
    const sealed = await onRedis(redis.get(this.#nameOf("order", id)));
    return sealed === null ? undefined : (JSON.parse(cipher.open("order", id, sealed)) as QueuedOrder);
  }

  async report(id: string, progress: string): Promise<void> {
    await this.#run(REPORT, id, this.connection.cipher.seal("progress", id, progress));
  }

  /** Drops the document and leaves the outcome, in one step. Tells whether this call was the one to do so. */
  async finish(id: string, outcome: Outcome, resultSeconds = FAULT_SECONDS): Promise<boolean> {
    const stored = "fault" in outcome ? outcome : { proof: encodeProof(outcome.registration) };
    const sealed = this.connection.cipher.seal("outcome", id, JSON.stringify(stored));
    return (await this.#run(FINISH, id, sealed, resultSeconds)) === 1;
  }

  #nameOf(kind: SealedKind, id: string): string {
    return `${this.connection.prefix}:${kind}:${id}`;
  }

  #run(script: string, id: string, ...values: (string | number)[]): Promise<unknown> {
    const { redis, prefix } = this.connection;
    const keys = [
      ...(["order", "progress", "outcome"] as const).map((kind) => this.#nameOf(kind, id)),
      `${prefix}:open`,
    ];
    return onRedis(redis.eval(script, keys.length, ...keys, id, ...values));
  }
}
