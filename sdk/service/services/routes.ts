import { z } from "@hono/zod-openapi";
import { asOwner } from "../access";
import { FOLLOWS, moveClaims } from "../claims/transitions";
import type { ServiceApp, ServiceContext } from "../context";
import type { Queries } from "../database/types";
import { ApiError } from "../errors";
import { newId } from "../ids";
import { done, jsonAnswer, jsonBody, refusals, slug, text } from "../shapes";
import {
  changeOf,
  changeService,
  readOwnService,
  SERVICE_COLUMNS,
  serviceParams,
  serviceShape,
  type Change,
  type Service,
} from "./service";
import { newWebhookShape, subscribe } from "./webhook-routes";

const BATCH = 500;

const described = z.object({ name: text(1, 128), domain: text(1, 253), description: text(0, 1024) });

const newServiceShape = described.extend({
  slug,
  description: described.shape.description.default(""),
  webhook: newWebhookShape.optional(),
});

/** Claims name a service by its slug, so a slug has one owner for ever. Its owner may take a deleted one up again. */
async function createService(
  c: ServiceContext,
  tx: Queries,
  fields: Omit<Service, "id" | "created_at">,
): Promise<Service> {
  const { owner, parts } = c.var;
  await tx.query("select 1 from owners where id = $1 for no key update", [owner.id]);
  const others = await tx.query("select 1 from services where owner_id = $1 and slug <> $2", [owner.id, fields.slug]);
  if (others.length >= parts.limits.servicesPerOwner) {
    const message = `An owner has at most ${parts.limits.servicesPerOwner} services, deleted ones included.`;
    throw new ApiError(403, "SERVICE_LIMIT_REACHED", message);
  }
  const [service] = await tx.query<Service>(
    `insert into services (id, owner_id, slug, name, domain, description, created_at)
     values ($1, $2, $3, $4, $5, $6, $7)
     on conflict (slug) do update set name = $4, domain = $5, description = $6, created_at = $7, deleted_at = null
       where services.owner_id = $2 and services.deleted_at is not null
     returning ${SERVICE_COLUMNS}`,
    [newId("svc"), owner.id, fields.slug, fields.name, fields.domain, fields.description, parts.now()],
  );
  if (!service) throw new ApiError(409, "CONFLICT", `The slug ${fields.slug} is taken.`);
  return service;
}

async function deleteService({ tx, at, service, note }: Change, anchoring: boolean): Promise<void> {
  await tx.query("update services set deleted_at = $2 where id = $1", [service.id, at]);
  await tx.query("update api_keys set revoked_at = $2 where service_id = $1 and revoked_at is null", [service.id, at]);
  // The pending ones first, so that one approved meanwhile is found by the second pass.
  for (const to of ["rejected", "revoked"] as const) {
    const sql = "select claim_id from claims where service = $1 and status = $2";
    const ids = (await tx.query<{ claim_id: string }>(sql, [service.slug, FOLLOWS[to]])).map((row) => row.claim_id);
    for (let start = 0; start < ids.length; start += BATCH) {
      await moveClaims({ tx, at, anchoring, actor: "system" }, ids.slice(start, start + BATCH), to, "service_deleted");
    }
  }
  // They still deliver what they hold, these revocations included.
  await tx.query("update webhooks set active = false where service_id = $1", [service.id]);
  await note("service.deleted", service.id);
}

export function addServiceRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/services",
      summary: "List the owner's services",
      ...asOwner,
      responses: { 200: jsonAnswer("All of them.", z.object({ services: z.array(serviceShape) })), ...refusals },
    },
    async (c) => {
      const services = await c.var.parts.db.query<Service>(
        `select ${SERVICE_COLUMNS} from services where owner_id = $1 and deleted_at is null order by slug`,
        [c.var.owner.id],
      );
      return c.json({ services }, 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/services",
      summary: "Register a service",
      ...asOwner,
      request: { body: jsonBody(newServiceShape) },
      responses: { 201: jsonAnswer("The service.", serviceShape), ...refusals },
    },
    async (c) => {
      const { webhook, ...fields } = c.req.valid("json");
      const service = await c.var.parts.db.transaction(async (tx) => {
        const change = changeOf(c, tx, await createService(c, tx, fields));
        await change.note("service.created", change.service.id);
        if (webhook) await subscribe(c.var.parts, change, webhook, "webhook.url");
        return change.service;
      });
      return c.json(service, 201);
    },
  );

  const ofService = { path: "/v1/services/{serviceId}", ...asOwner, request: { params: serviceParams } };
  const responses = { 200: jsonAnswer("The service.", serviceShape), ...refusals };

  app.openapi({ method: "get", summary: "Get a service", ...ofService, responses }, async (c) =>
    c.json(await readOwnService(c), 200),
  );

  app.openapi(
    {
      method: "patch",
      summary: "Change a service's name, domain or description",
      ...ofService,
      request: { params: serviceParams, body: jsonBody(described.partial().strict()) },
      responses,
    },
    async (c) => {
      const fields = c.req.valid("json");
      const changed = await changeService(c, async ({ tx, service, note }) => {
        const next = { ...service, ...fields };
        const values = [next.id, next.name, next.domain, next.description];
        await tx.query("update services set name = $2, domain = $3, description = $4 where id = $1", values);
        await note("service.updated", service.id, fields);
        return next;
      });
      return c.json(changed, 200);
    },
  );

  app.openapi(
    {
      method: "delete",
      summary: "Delete a service, with its keys and webhooks, and end its claims",
      ...ofService,
      responses: { 200: done, ...refusals },
    },
    async (c) => {
      await changeService(c, (change) => deleteService(change, c.var.parts.anchoring));
      return c.json({ success: true }, 200);
    },
  );
}
