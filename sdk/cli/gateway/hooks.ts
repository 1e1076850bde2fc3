import { rateLimitWebhook } from "../../agents/gateway/webhook";
import type { PipelineOptions } from "../../agents/pipeline/types";
import { isPassrootError } from "../../encoding/errors";

type Log = (line: string) => void;

const QUIET_MS = 10_000;

/** A fault that strikes every request must not fill the disk. */
function sparing(log: Log): Log {
  let quietUntil = 0;
  return (line) => {
    if (performance.now() < quietUntil) return;
    quietUntil = performance.now() + QUIET_MS;
    log(line);
  };
}

/** What the operator is told. Only the project's own errors are quoted: another's may hold an address with a key. */
export function hooksOf(
  webhook: string | undefined,
  log: Log,
): Pick<PipelineOptions, "onReload" | "onError" | "onRateLimited"> {
  const [logFailure, logLoss] = [sparing(log), sparing(log)];
  const lost = (): void => logLoss("The rate-limit webhook did not take an event.");
  return {
    onReload: (error) => log(error ? `The old policy stays. ${error.message}` : "Reloaded the policy."),
    onError: (error) => logFailure(`Answered 503. ${isPassrootError(error) ? error.message : "A check failed."}`),
    onRateLimited: webhook === undefined ? undefined : rateLimitWebhook(webhook, lost),
  };
}
