import { z } from "@hono/zod-openapi";
import { asOwner } from "../access";
import type { ServiceApp } from "../context";
import { ApiError, notFound } from "../errors";
import { newId } from "../ids";
import { done, id, jsonAnswer, jsonBody, refusals, text, time } from "../shapes";
import { newApiKey } from "./keys";
import { changeService, readOwnService, serviceParams } from "./service";

const LISTED = 50;

const keyShape = z
  .object({ id: z.string(), name: z.string(), key_prefix: z.string(), created_at: time, revoked_at: time.nullable() })
  .openapi("ApiKey");

export type ApiKey = z.infer<typeof keyShape>;

const newKeyShape = keyShape
  .pick({ id: true, name: true, key_prefix: true })
  .extend({ key: z.string(), message: z.string() });

export function addKeyRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/services/{serviceId}/keys",
      summary: `List a service's API keys: the live ones, then the latest revoked, ${LISTED} in all`,
      ...asOwner,
      request: { params: serviceParams },
      responses: {
        200: jsonAnswer("Only their first characters.", z.object({ keys: z.array(keyShape) })),
        ...refusals,
      },
    },
    async (c) => {
      const keys = await c.var.parts.db.query<ApiKey>(
        `select ${Object.keys(keyShape.shape).join(", ")} from api_keys where service_id = $1
         order by revoked_at desc nulls first, created_at desc limit ${LISTED}`,
        [(await readOwnService(c)).id],
      );
      return c.json({ keys }, 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/services/{serviceId}/keys",
      summary: "Make an API key",
      ...asOwner,
      request: {
        params: serviceParams,
        body: { ...jsonBody(z.object({ name: text(1, 128).optional() })), required: false },
      },
      responses: { 201: jsonAnswer("The key, which is shown this once.", newKeyShape), ...refusals },
    },
    async (c) => {
      const { name = "Default" } = c.req.valid("json");
      const { keysPerService } = c.var.parts.limits;
      const [keyId, { key, keyHash, keyPrefix }] = [newId("key"), newApiKey()];
      await changeService(c, async ({ tx, at, service, note }) => {
        const made = await tx.query(
          `insert into api_keys (id, service_id, name, key_hash, key_prefix, created_at) select $1, $2, $3, $4, $5, $6
           where (select count(*) from api_keys where service_id = $2 and revoked_at is null) < $7 returning id`,
          [keyId, service.id, name, keyHash, keyPrefix, at, keysPerService],
        );
        if (made.length === 0) {
          throw new ApiError(400, "KEY_LIMIT_REACHED", `A service has at most ${keysPerService} keys: revoke one.`);
        }
        await note("key.created", keyId, { name });
      });
      const message = "Keep this key now: it cannot be shown again.";
      return c.json({ id: keyId, name, key, key_prefix: keyPrefix, message }, 201);
    },
  );

  app.openapi(
    {
      method: "delete",
      path: "/v1/services/{serviceId}/keys/{keyId}",
      summary: "Revoke an API key",
      ...asOwner,
      request: { params: serviceParams.extend({ keyId: id }) },
      responses: { 200: done, ...refusals },
    },
    async (c) => {
      const { keyId } = c.req.valid("param");
      await changeService(c, async ({ tx, at, service, note }) => {
        const [revoked] = await tx.query(
          "update api_keys set revoked_at = $3 where id = $1 and service_id = $2 and revoked_at is null returning name",
          [keyId, service.id, at],
        );
        if (!revoked) throw notFound("key");
        await note("key.revoked", keyId, revoked);
      });
      return c.json({ success: true }, 200);
    },
  );
}
