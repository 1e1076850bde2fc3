import { subscriberOf } from "../server/address";
import type { ServiceContext } from "./context";
import { ApiError } from "./errors";
import type { Limits } from "./limits";

const WINDOW_MS = 60_000;

type Rate = Extract<keyof Limits, `${string}PerMinute`>;

/** Counts a request, and throws 429 past the limit. With no `caller` whom credentials prove, its address is counted. */
export async function countRequest(c: ServiceContext, rate: Rate, caller?: string): Promise<void> {
  const { counters, limits, now } = c.var.parts;
  const nowMs = now().getTime();
  const name = `${rate}:${caller ?? subscriberOf(c.var.address)}`;
  const { count, resetAtMs } = await counters.count({ name, windowMs: WINDOW_MS, anonymous: !caller }, nowMs);
  if (count <= limits[rate]) return;
  const seconds = Math.max(1, Math.ceil((resetAtMs - nowMs) / 1000));
  const message = `The limit is ${limits[rate]} requests a minute: try again in ${seconds} s.`;
  throw new ApiError(429, "RATE_LIMITED", message, { headers: { "Retry-After": String(seconds) } });
}
