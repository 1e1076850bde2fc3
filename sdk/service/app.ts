import { OpenAPIHono } from "@hono/zod-openapi";
import type { MiddlewareHandler } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { readFetchBody } from "../agents/middleware/body";
import { proxyList, senderAddress } from "../server/address";
import { addActorRoutes } from "./actors/routes";
import { answerError, invalidRequest } from "./answers";
import { addAuthRoutes } from "./auth/routes";
import { addClaimRoutes } from "./claims/routes";
import type { Parts, ServiceApp, ServiceEnv } from "./context";
import { ApiError, notFound } from "./errors";
import { addMetaRoutes } from "./meta";
import { addDidRoutes } from "./namespaces/did";
import { addNamespaceRoutes } from "./namespaces/routes";
import { addKeyRoutes } from "./services/key-routes";
import { addServiceRoutes } from "./services/routes";
import { addWebhookRoutes } from "./services/webhook-routes";

/** In order: where two paths fit a request, the earlier answers. */
const ROUTES: readonly ((app: ServiceApp) => void)[] = [
  addMetaRoutes,
  addAuthRoutes,
  addClaimRoutes,
  addNamespaceRoutes,
  addDidRoutes,
  addServiceRoutes,
  addKeyRoutes,
  addWebhookRoutes,
  addActorRoutes,
];

/** Sets what every route may rely on, and reads the body once, within its limit. */
function receive(parts: Parts): MiddlewareHandler<ServiceEnv> {
  const proxies = proxyList(parts.trustedProxies);
  return async (c, next) => {
    c.set("parts", parts);
    const peer = c.env?.incoming?.socket.remoteAddress ?? "";
    c.set("address", senderAddress(peer, c.req.header("x-forwarded-for") ?? "", proxies));
    // A cache that kept an approval would outlive its revocation.
    c.header("Cache-Control", "no-store");
    c.header("X-Content-Type-Options", "nosniff");

    const { raw } = c.req;
    const body = await readFetchBody(raw, parts.limits.bodyBytes);
    if ("ok" in body) throw new ApiError(body.status as ContentfulStatusCode, body.code, body.message);
    if (raw.bodyUsed) {
      c.req.raw = new Request(raw.url, { method: raw.method, headers: raw.headers, body: body as BodyInit });
    }
    c.set("body", body);
    await next();
  };
}

export function createApp(parts: Parts): ServiceApp {
  const app = new OpenAPIHono<ServiceEnv>({
    defaultHook: (result) => {
      if (!result.success) throw invalidRequest(result.error, result.target === "json" ? "body" : result.target);
    },
  });
  app.use(receive(parts));
  for (const addRoutes of ROUTES) addRoutes(app);
  app.notFound((c) => answerError(notFound("route"), c));
  app.onError(answerError);
  return app;
}
