import { setTimeout as delay } from "node:timers/promises";
import { assertKnownOptions, positiveOption, refuseOption } from "../../backend/errors";

export interface RetryOptions<Result> {
  /** Your word that doing it twice does no harm. More than one attempt needs it. */
  idempotent: boolean;
  /** Default: 3. */
  attempts?: number;
  /** The first wait, which then doubles. Default: 100. */
  baseDelayMs?: number;
  /** Default: 2,000. */
  maxDelayMs?: number;
  /** Each wait is longer or shorter by up to this share of itself. Default: 0.2. */
  jitterRatio?: number;
  /** Default: a `Response` whose status `shouldRetryHttpStatus` names. */
  shouldRetryResult?: (result: Result) => boolean;
  /** Default: no error is retried. */
  shouldRetryError?: (error: unknown) => boolean;
  sleep?: (delayMs: number) => Promise<unknown>;
}

const KNOWN: (keyof RetryOptions<unknown>)[] = [
  "idempotent",
  "attempts",
  "baseDelayMs",
  "maxDelayMs",
  "jitterRatio",
  "shouldRetryResult",
  "shouldRetryError",
  "sleep",
];

export const shouldRetryHttpStatus = (status: number): boolean => [429, 502, 503, 504].includes(status);

const isBusy = (result: unknown): boolean => result instanceof Response && shouldRetryHttpStatus(result.status);

function boundedOption(name: string, value: number, most: number): number {
  return value >= 0 && value <= most ? value : refuseOption(`The option ${name} must be from 0 to ${most}.`);
}

/** Gives the last attempt's result or error. Sign inside `operation`: a signature is good for one attempt. */
export async function retryWithBackoff<Result>(
  operation: () => Promise<Result>,
  options: RetryOptions<Result>,
): Promise<Result> {
  assertKnownOptions("retryWithBackoff", options, KNOWN);
  const { shouldRetryResult = isBusy, shouldRetryError, sleep = delay } = options;
  const attempts = positiveOption("attempts", options.attempts ?? 3);
  let waitMs = boundedOption("baseDelayMs", options.baseDelayMs ?? 100, 1e9);
  const maxDelayMs = boundedOption("maxDelayMs", options.maxDelayMs ?? Math.max(2000, waitMs), 1e9);
  const jitterRatio = boundedOption("jitterRatio", options.jitterRatio ?? 0.2, 1);
  const idempotent: unknown = options.idempotent;
  if (attempts > 1 && idempotent !== true) refuseOption("More than one attempt needs idempotent: true.");

  for (let attempt = 1; attempt < attempts; attempt++, waitMs *= 2) {
    try {
      const result = await operation();
      if (!shouldRetryResult(result)) return result;
      // An unread body would hold on to its connection.
      if (result instanceof Response) result.body?.cancel().catch(() => undefined);
    } catch (error) {
      if (!shouldRetryError?.(error)) throw error;
    }
    await sleep(Math.round(Math.min(waitMs, maxDelayMs) * (1 + jitterRatio * (2 * Math.random() - 1))));
  }
  return operation();
}
