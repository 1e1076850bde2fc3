import { getCookie, setCookie } from "hono/cookie";
import type { ServiceContext } from "../context";
import { ApiError } from "../errors";
import { SESSION_SECONDS } from "./sessions";

export const COOKIE_NAME = "sigilum_token";

function write(c: ServiceContext, value: string, maxAge: number): void {
  const secure = c.var.parts.origin.startsWith("https:");
  setCookie(c, COOKIE_NAME, value, { maxAge, secure, httpOnly: true, sameSite: "Strict", path: "/v1" });
}

export const readTokenCookie = (c: ServiceContext): string | undefined => getCookie(c, COOKIE_NAME) || undefined;
export const setTokenCookie = (c: ServiceContext, token: string): void => write(c, token, SESSION_SECONDS);
export const clearTokenCookie = (c: ServiceContext): void => write(c, "", 0);

/**
 * Refuses what a browser sends for another origin's page. SameSite alone would let in a sibling host or another port.
 * No page can keep both headers off a request that changes something, so one without them is from a program.
 */
export function refuseOtherOrigins(c: ServiceContext): void {
  const { origin } = c.var.parts;
  const { origin: sender = origin, "sec-fetch-site": site = "none" } = c.req.header();
  if (sender === origin && (site === "same-origin" || site === "none")) return;
  throw new ApiError(403, "CROSS_ORIGIN", `Only the dashboard at ${origin} may send this request from a browser.`);
}
