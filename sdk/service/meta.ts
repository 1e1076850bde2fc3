import { z } from "@hono/zod-openapi";
import { asAnyone, SECURITY_SCHEMES } from "./access";
import type { ServiceApp } from "./context";
import { jsonAnswer, refusals } from "./shapes";

export function addMetaRoutes(app: ServiceApp): void {
  // It is not counted: a balancer that got 429 would take a sound instance out.
  app.openapi(
    {
      method: "get",
      path: "/health",
      summary: "Tell whether the service and its database answer",
      security: [],
      responses: { 200: jsonAnswer("They do.", z.object({ status: z.literal("ok") })), ...refusals },
    },
    async (c) => {
      await c.var.parts.db.query("select 1");
      return c.json({ status: "ok" as const }, 200);
    },
  );

  for (const [name, scheme] of Object.entries(SECURITY_SCHEMES)) {
    app.openAPIRegistry.registerComponent("securitySchemes", name, scheme);
  }
  let document: object | undefined;
  app.openapi(
    {
      method: "get",
      path: "/openapi.json",
      summary: "Get this document",
      ...asAnyone,
      responses: { 200: jsonAnswer("OpenAPI 3.1.", z.looseObject({})), ...refusals },
    },
    (c) => {
      document ??= app.getOpenAPI31Document({
        openapi: "3.1.0",
        info: { title: "passroot authorization service", version: "1" },
        servers: [{ url: c.var.parts.origin }],
      });
      return c.json({ ...document }, 200);
    },
  );
}
