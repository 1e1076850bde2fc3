import { z } from "@hono/zod-openapi";
import { asOwner } from "../access";
import type { Parts, ServiceApp } from "../context";
import { ApiError, invalid, notFound } from "../errors";
import { newId } from "../ids";
import { EVENTS } from "../outbox/events";
import { done, id, jsonAnswer, jsonBody, refusals, text, time } from "../shapes";
import { changeService, readOwnService, serviceParams, type Change } from "./service";
import { targetFault } from "./targets";

/** Headers that frame the request, steer it, or are the delivery's own. */
const RESERVED_HEADER =
  /^(host|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|(content|proxy|x-sigilum)-.*)$/i;

export const newWebhookShape = z
  .object({
    url: text(1, 2048),
    events: z.array(z.enum(EVENTS)).min(1).max(20),
    secret: text(16, 256),
    auth_header: z
      .string()
      .regex(/^[A-Za-z][A-Za-z0-9_-]{0,63}$/, "expected a header's name")
      .refine((name) => !RESERVED_HEADER.test(name), "this header is reserved")
      .optional(),
    auth_value: z
      .string()
      .regex(/^[\x20-\x7e]{1,1024}$/, "expected 1 to 1024 printable ASCII characters")
      .optional(),
  })
  .refine((webhook) => !webhook.auth_header === !webhook.auth_value, {
    path: ["auth_value"],
    error: "expected both auth_header and auth_value, or neither",
  });

const webhookShape = z
  .object({
    id: z.string(),
    url: z.string(),
    events: z.array(z.enum(EVENTS)),
    active: z.boolean(),
    auth_header: z.string().nullable(),
    created_at: time,
    last_attempt_at: time.nullable(),
    last_error: z.string().nullable().describe("Why the latest delivery failed, if it did."),
  })
  .openapi("Webhook");

export type Webhook = z.infer<typeof webhookShape>;

const COLUMNS = Object.keys(webhookShape.shape).join(", ");

/** `urlField` is where the request held the URL. */
export async function subscribe(
  { allowPrivateWebhooks, limits }: Parts,
  { tx, at, service, note }: Change,
  { url, events, secret, auth_header, auth_value }: z.infer<typeof newWebhookShape>,
  urlField: string,
): Promise<Webhook> {
  const fault = targetFault(url, allowPrivateWebhooks);
  if (fault) throw invalid([{ field: urlField, message: fault }], "INVALID_WEBHOOK_URL");
  const { href, origin } = new URL(url);
  const [webhook] = await tx.query<Webhook>(
    `insert into webhooks (id, service_id, url, events, secret, auth_header, auth_value, created_at)
     select $1, $2, $3, $4, $5, $6, $7, $8 where (select count(*) from webhooks where service_id = $2 and active) < $9
     returning ${COLUMNS}`,
    [
      ...[newId("wh"), service.id, href, [...new Set(events)], secret, auth_header ?? null, auth_value ?? null],
      ...[at, limits.webhooksPerService],
    ],
  );
  if (!webhook) {
    throw new ApiError(400, "WEBHOOK_LIMIT_REACHED", `A service has at most ${limits.webhooksPerService} webhooks.`);
  }
  // The rest of the URL may hold a token.
  await note("webhook.created", webhook.id, { origin });
  return webhook;
}

export function addWebhookRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/services/{serviceId}/webhooks",
      summary: "List a service's webhooks",
      ...asOwner,
      request: { params: serviceParams },
      responses: { 200: jsonAnswer("With no secrets.", z.object({ webhooks: z.array(webhookShape) })), ...refusals },
    },
    async (c) => {
      const webhooks = await c.var.parts.db.query<Webhook>(
        `select ${COLUMNS} from webhooks where service_id = $1 and active order by created_at, id`,
        [(await readOwnService(c)).id],
      );
      return c.json({ webhooks }, 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/services/{serviceId}/webhooks",
      summary: "Subscribe to the events of a service's claims",
      ...asOwner,
      request: { params: serviceParams, body: jsonBody(newWebhookShape) },
      responses: { 201: jsonAnswer("The subscription.", webhookShape), ...refusals },
    },
    async (c) =>
      c.json(await changeService(c, (change) => subscribe(c.var.parts, change, c.req.valid("json"), "url")), 201),
  );

  app.openapi(
    {
      method: "delete",
      path: "/v1/services/{serviceId}/webhooks/{webhookId}",
      summary: "Delete a webhook, and what it has not yet delivered",
      ...asOwner,
      request: { params: serviceParams.extend({ webhookId: id }) },
      responses: { 200: done, ...refusals },
    },
    async (c) => {
      const { webhookId } = c.req.valid("param");
      await changeService(c, async ({ tx, service, note }) => {
        const sql = "delete from webhooks where id = $1 and service_id = $2 returning id";
        if ((await tx.query(sql, [webhookId, service.id])).length === 0) throw notFound("webhook");
        await note("webhook.deleted", webhookId);
      });
      return c.json({ success: true }, 200);
    },
  );
}
