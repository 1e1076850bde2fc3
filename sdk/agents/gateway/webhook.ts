import { withDeadline } from "../../sanctions/http";
import type { RateLimitEvent } from "../pipeline/types";

const MAX_UNDER_WAY = 8;
const TIMEOUT_MS = 5000;

/** Posts the first refusal of each window, once. A flood must not become a flood of posts, so the excess is dropped. */
export function rateLimitWebhook(url: string, failed: () => void): (event: RateLimitEvent) => Promise<void> {
  let underWay = 0;
  return async ({ first, ...event }) => {
    if (!first || underWay >= MAX_UNDER_WAY) return;
    underWay++;
    const body = JSON.stringify({ version: 1, event: "rate_limited", ...event });
    const delivered = await withDeadline({ timeoutMs: TIMEOUT_MS }, async (signal) => {
      const headers = { "content-type": "application/json" };
      const response = await fetch(url, { method: "POST", headers, body, signal, redirect: "error" });
      await response.body?.cancel();
      return response.ok;
    }).catch(() => false);
    underWay--;
    if (!delivered) failed();
  };
}
