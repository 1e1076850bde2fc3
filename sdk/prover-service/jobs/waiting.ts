import { setTimeout } from "node:timers/promises";

/** Waits for work that goes on whether or not the signal fires. */
export function untilAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal?.reason as Error);
    if (signal?.aborted) onAbort();
    signal?.addEventListener("abort", onAbort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", onAbort));
  });
}

/** Waits between two polls, and then throws the reason of the first signal that has fired. */
export async function pause(ms: number, ...signals: (AbortSignal | undefined)[]): Promise<void> {
  await setTimeout(ms);
  for (const signal of signals) signal?.throwIfAborted();
}
