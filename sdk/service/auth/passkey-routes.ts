import { z } from "@hono/zod-openapi";
import { asOwner } from "../access";
import type { ServiceApp, ServiceContext } from "../context";
import { pageQuery, paginationShape } from "../pages";
import { jsonAnswer, jsonBody, refusals } from "../shapes";
import type { Ceremony } from "./challenges";
import { requireRecentSignIn } from "./guard";
import { addPasskey, listPasskeys, refusePastLimit, removePasskey, renamePasskey } from "./passkeys";
import { newCredential, optionsShape, passkeyId, passkeyName, passkeyShape, successShape } from "./shapes";
import { finishEnrolment, startEnrolment } from "./webauthn";

const ceremonyOf = (c: ServiceContext): Ceremony => ({ purpose: "passkey", subject: c.var.session.idHash });

const params = z.object({ id: passkeyId });
const named = successShape.extend({ id: z.string(), name: z.string() });

export function addPasskeyRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/auth/passkeys",
      summary: "List the owner's passkeys",
      ...asOwner,
      request: { query: z.object(pageQuery()) },
      responses: {
        200: jsonAnswer("Oldest first.", z.object({ passkeys: z.array(passkeyShape), pagination: paginationShape })),
        ...refusals,
      },
    },
    async (c) => {
      const { limit, offset } = c.req.valid("query");
      const all = await listPasskeys(c.var.parts.db, c.var.owner);
      const pagination = { limit, offset, total: all.length, has_more: offset + limit < all.length };
      return c.json({ passkeys: all.slice(offset, offset + limit), pagination }, 200);
    },
  );

  app.openapi(
    {
      method: "get",
      path: "/v1/auth/passkeys/options",
      summary: "Start to add a passkey, soon after a sign-in",
      ...asOwner,
      responses: { 200: jsonAnswer("For navigator.credentials.create.", optionsShape), ...refusals },
    },
    async (c) => {
      requireRecentSignIn(c);
      const { parts, owner } = c.var;
      const existing = await listPasskeys(parts.db, owner);
      refusePastLimit(existing);
      const enrolment = { ceremony: ceremonyOf(c), namespace: owner.namespace, existing };
      return c.json(await startEnrolment(parts, enrolment), 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/auth/passkeys",
      summary: "Add a passkey",
      ...asOwner,
      request: { body: jsonBody(z.object({ name: passkeyName.default("Passkey"), credential: newCredential })) },
      responses: { 201: jsonAnswer("It is added.", named), ...refusals },
    },
    async (c) => {
      const { parts, owner } = c.var;
      const { name, credential } = c.req.valid("json");
      const passkey = await finishEnrolment(parts, ceremonyOf(c), credential);
      await parts.db.transaction((tx) => addPasskey({ tx, owner, at: parts.now() }, passkey, name));
      return c.json({ success: true as const, id: passkey.id, name }, 201);
    },
  );

  app.openapi(
    {
      method: "patch",
      path: "/v1/auth/passkeys/{id}",
      summary: "Rename a passkey",
      ...asOwner,
      request: { params, body: jsonBody(z.object({ name: passkeyName })) },
      responses: { 200: jsonAnswer("It is renamed.", named), ...refusals },
    },
    async (c) => {
      const { parts, owner } = c.var;
      const [{ id }, { name }] = [c.req.valid("param"), c.req.valid("json")];
      await parts.db.transaction((tx) => renamePasskey({ tx, owner, at: parts.now() }, id, name));
      return c.json({ success: true as const, id, name }, 200);
    },
  );

  app.openapi(
    {
      method: "delete",
      path: "/v1/auth/passkeys/{id}",
      summary: "Remove a passkey and end its sessions, soon after a sign-in",
      ...asOwner,
      request: { params },
      responses: { 200: jsonAnswer("It is removed.", successShape), ...refusals },
    },
    async (c) => {
      requireRecentSignIn(c);
      const { parts, owner } = c.var;
      await parts.db.transaction((tx) => removePasskey({ tx, owner, at: parts.now() }, c.req.valid("param").id));
      return c.json({ success: true as const }, 200);
    },
  );
}
