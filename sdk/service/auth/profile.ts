import { z } from "@hono/zod-openapi";
import { asOwner } from "../access";
import type { Owner, ServiceApp } from "../context";
import type { Queries } from "../database/types";
import { invalid } from "../errors";
import { jsonAnswer, jsonBody, refusals, text } from "../shapes";
import { listPasskeys } from "./passkeys";
import { settingsShape, successShape, userShape, type User } from "./shapes";

const MAX_SETTINGS = 32;

/** `null` removes a setting. */
const settingsChange = z.record(text(1, 64), z.union([text(0, 256), z.number(), z.boolean(), z.null()]));

export async function readUser(db: Queries, owner: Owner): Promise<User> {
  const sql = "select settings, created_at from owners where id = $1";
  const [row] = (await db.query(sql, [owner.id])) as [Pick<User, "settings" | "created_at">];
  return { ...owner, email_verified: false, ...row, passkeys: await listPasskeys(db, owner) };
}

export function addProfileRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/auth/me",
      summary: "Get the owner who is signed in",
      ...asOwner,
      responses: { 200: jsonAnswer("The owner.", userShape), ...refusals },
    },
    async (c) => c.json(await readUser(c.var.parts.db, c.var.owner), 200),
  );

  app.openapi(
    {
      method: "patch",
      path: "/v1/auth/settings",
      summary: "Keep a client's preferences, on which the service does not act",
      ...asOwner,
      request: { body: jsonBody(settingsChange) },
      responses: { 200: jsonAnswer("All of them.", successShape.extend({ settings: settingsShape })), ...refusals },
    },
    async (c) => {
      const settings = await c.var.parts.db.transaction(async (tx) => {
        const [merged] = (await tx.query(
          "update owners set settings = jsonb_strip_nulls(settings || $2::text::jsonb) where id = $1 returning settings",
          [c.var.owner.id, JSON.stringify(c.req.valid("json"))],
        )) as [Pick<User, "settings">];
        if (Object.keys(merged.settings).length <= MAX_SETTINGS) return merged.settings;
        throw invalid([{ field: "body", message: `expected at most ${MAX_SETTINGS} settings in all` }]);
      });
      return c.json({ success: true as const, settings }, 200);
    },
  );
}
