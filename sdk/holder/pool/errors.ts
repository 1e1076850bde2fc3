import { isPassrootError, PassrootError } from "../../encoding/errors";
import type { Fault } from "../../updater/errors";

/** A job that was not taken or not finished, or a queue that cannot be set up. */
export class JobError extends PassrootError<
  | "INVALID_OPTION"
  | "PROVER_BUSY"
  | "JOB_EXPIRED"
  | "WORKER_DIED"
  | "STOPPED"
  | "PACKAGE_MISSING"
  | "QUEUE_UNAVAILABLE"
  | "QUEUE_KEY_INVALID"
  | "QUEUE_KEY_MISMATCH"
  | "QUEUE_DAMAGED"
  | "QUEUE_VERSION_UNKNOWN"
> {}

export const busy = (): JobError =>
  new JobError("PROVER_BUSY", "The prover has as many jobs as it takes: try again in a few minutes.");

export const expired = (): JobError =>
  new JobError("JOB_EXPIRED", "The prover did not finish the job in the time that it allows: try again.");

export const stopped = (): JobError => new JobError("STOPPED", "The prover is shutting down: try again.");

/** An error as plain data. One that was not thrown on purpose may quote the document, so its words are left out. */
export function discreetFault(error: unknown): Fault {
  if (isPassrootError(error)) return { code: error.code, message: error.message };
  return { code: "UNEXPECTED", message: "The prover failed for a reason that it did not expect." };
}

/** In seconds, this still fits a timer. */
const LARGEST = 2_000_000;

export function wholeOption(name: string, value: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= LARGEST) return value;
  throw new JobError("INVALID_OPTION", `The option ${name} must be a whole number from 1 to ${LARGEST}.`);
}
