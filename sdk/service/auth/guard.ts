import type { MiddlewareHandler } from "hono";
import type { ServiceContext, ServiceEnv } from "../context";
import { ApiError } from "../errors";
import { countRequest } from "../rate";
import { readTokenCookie, refuseOtherOrigins } from "./cookie";
import { findSession } from "./sessions";

const RECENT_MINUTES = 10;

const REFUSALS = {
  missing: ["UNAUTHORIZED", "Sign in, and send the token as a Bearer token or in its cookie."],
  invalid: ["UNAUTHORIZED", "The token is not one that this service gave an owner."],
  ended: ["TOKEN_EXPIRED", "The session has ended: sign in again."],
} as const;

export const bearerOf = (c: ServiceContext): string | undefined =>
  /^bearer +(\S+)$/i.exec(c.req.header("authorization") ?? "")?.[1];

/** A Bearer token is judged alone: a bad one never falls back on the cookie. */
function tokenOf(c: ServiceContext): string | undefined {
  const bearer = bearerOf(c);
  if (bearer !== undefined) return bearer;
  const cookie = readTokenCookie(c);
  if (cookie !== undefined) refuseOtherOrigins(c);
  return cookie;
}

async function identify(c: ServiceContext): Promise<void> {
  const { db, now } = c.var.parts;
  const token = tokenOf(c);
  const found = token === undefined ? { fault: "missing" as const } : await findSession(db, token, now());
  if ("fault" in found) {
    await countRequest(c, "anonymousPerMinute");
    const [code, message] = REFUSALS[found.fault];
    throw new ApiError(401, code, message, { headers: { "WWW-Authenticate": "Bearer" } });
  }
  c.set("owner", found.owner);
  c.set("session", found.session);
}

/** Each session has its own count, so that the thief of one cannot keep the owner from revoking. */
export const requireOwner: MiddlewareHandler<ServiceEnv> = async (c, next) => {
  await identify(c);
  await countRequest(c, "ownerPerMinute", c.var.session.idHash);
  await next();
};

/** For signing out, which a session past its limit must still be able to do. */
export const requireOwnerUncounted: MiddlewareHandler<ServiceEnv> = async (c, next) => {
  await identify(c);
  await next();
};

/** Keeps a token that was stolen, or a browser left open, from becoming a lasting way in. */
export function requireRecentSignIn(c: ServiceContext): void {
  if (c.var.parts.now().getTime() - c.var.session.openedAt.getTime() <= RECENT_MINUTES * 60_000) return;
  const message = `Passkeys can be added or removed for ${RECENT_MINUTES} minutes after a sign-in: sign in again.`;
  throw new ApiError(403, "SIGN_IN_AGAIN", message);
}
