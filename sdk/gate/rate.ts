import type { Limits } from "./config";
import { GateError } from "./errors";

const PER_CHALLENGE = 10;
const PER_CLIENT = 30;

/** Counts a proof that is about to be checked, or throws. It needs no timer, and remembers only what it let through. */
export function createRateLimit({ callbacksPerMinute, clientOf }: Limits): (request: Request, id: string) => void {
  const counts = new Map<string, number>();
  let startedAtMs = 0;
  return (request, id) => {
    if (Math.abs(Date.now() - startedAtMs) >= 60_000) {
      counts.clear();
      startedAtMs = Date.now();
    }
    const limits = new Map([
      ["all", callbacksPerMinute],
      [`challenge ${id}`, PER_CHALLENGE],
    ]);
    const client = clientOf?.(request);
    if (client) limits.set(`client ${client}`, PER_CLIENT);
    if ([...limits].some(([key, most]) => (counts.get(key) ?? 0) >= most)) {
      throw new GateError("TOO_MANY_REQUESTS", "Too many proofs have come; try again in a minute.");
    }
    for (const key of limits.keys()) counts.set(key, (counts.get(key) ?? 0) + 1);
  };
}
