// Who may call a route. Spread one of these into its definition: the guard and the OpenAPI entry then cannot differ.
import type { RouteConfig } from "@hono/zod-openapi";
import type { MiddlewareHandler } from "hono";
import { TOKEN_HEADER } from "../agents/supelock/token";
import { COOKIE_NAME } from "./auth/cookie";
import { bearerOf, requireOwner } from "./auth/guard";
import type { ServiceContext, ServiceEnv } from "./context";
import { ApiError } from "./errors";
import { countRequest } from "./rate";
import { serviceOfKey } from "./services/keys";
import { checkSignature } from "./signatures";

interface Access {
  security: NonNullable<RouteConfig["security"]>;
  middleware: MiddlewareHandler<ServiceEnv>;
}

export const SECURITY_SCHEMES = {
  ownerToken: { type: "http", scheme: "bearer", bearerFormat: "JWT" },
  ownerCookie: { type: "apiKey", in: "cookie", name: COOKIE_NAME },
  apiKey: { type: "http", scheme: "bearer", description: "A service's key, sk_live_…" },
  signature: { type: "apiKey", in: "header", name: "signature", description: "Sigilum's signed headers." },
  actorToken: { type: "apiKey", in: "header", name: TOKEN_HEADER, description: "Supelock's signed headers." },
} as const;

const guard = (security: Access["security"], check: (c: ServiceContext) => Promise<void>): Access => ({
  security,
  middleware: async (c, next) => {
    await check(c);
    await next();
  },
});

export const asAnyone = guard([], (c) => countRequest(c, "anonymousPerMinute"));

/** For what a gateway asks about each of its agents. */
export const asAnyGateway = guard([], (c) => countRequest(c, "verifyPerMinute"));

/** The route checks the token, since it alone knows the key. */
export const asActor: Access = { ...asAnyone, security: [{ actorToken: [] }] };

export const asOwner: Access = { security: [{ ownerToken: [] }, { ownerCookie: [] }], middleware: requireOwner };

/** Anyone can make a signing key, so requests are counted by their address, or by an API key if they bring one. */
export const asSigner = guard([{ signature: [] }], async (c) => {
  const service = await serviceOfKey(c.var.parts.db, bearerOf(c));
  await countRequest(c, "verifyPerMinute", service?.keyId);
  const spendNonce = checkSignature(c);
  await spendNonce();
});

/** Sigilum's clients expect a bad key to get 403 from one route and 401 from the other. */
export const asService = (badKeyStatus: 401 | 403): Access =>
  guard([{ signature: [], apiKey: [] }], async (c) => {
    const key = bearerOf(c);
    const service = await serviceOfKey(c.var.parts.db, key);
    await (service ? countRequest(c, "servicePerMinute", service.keyId) : countRequest(c, "anonymousPerMinute"));
    const spendNonce = checkSignature(c);
    if (key === undefined) throw new ApiError(401, "UNAUTHORIZED", "Send the service's API key as a Bearer token.");
    if (!service) {
      const code = badKeyStatus === 401 ? "UNAUTHORIZED" : "FORBIDDEN";
      throw new ApiError(badKeyStatus, code, "The API key is unknown or revoked.");
    }
    await spendNonce();
    c.set("service", service);
  });
