import type { Address, Client } from "viem";
import type { Registration } from "../../encoding/statement";
import type { RegistrationJob, WorkOptions } from "../../holder/ports";
import { wholeOption } from "../../holder/pool/errors";

/** Makes register proofs, away from the event loop of whoever calls it. */
export interface JobRunner {
  /**
   * A job's id is a keyed hash of all that it holds, so a second call with the same job joins the first or gets its
   * result, and nobody can ask for another's. The signal stops only the waiting: the holder may come back.
   */
  run: (job: RegistrationJob, options?: WorkOptions) => Promise<Registration>;
  close: () => Promise<void>;
}

export interface JobLimits {
  /** Waiting and running together. One more is refused with `PROVER_BUSY`. */
  maxJobs: number;
  /** How long a job may wait and run, and so the longest that a document is held. */
  jobSeconds: number;
  /** How long a proof is kept for a holder who comes back. */
  resultSeconds: number;
}

export interface RunnerOptions extends Partial<JobLimits> {
  client: Client;
  hub: Address;
}

export function jobLimits({ maxJobs = 16, jobSeconds = 3600, resultSeconds = 3600 }: Partial<JobLimits>): JobLimits {
  return {
    maxJobs: wholeOption("maxJobs", maxJobs),
    jobSeconds: wholeOption("jobSeconds", jobSeconds),
    resultSeconds: wholeOption("resultSeconds", resultSeconds),
  };
}
