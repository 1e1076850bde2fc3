import { z } from "@hono/zod-openapi";
import { asAnyone, asOwner } from "../access";
import { audit } from "../audit";
import type { ServiceApp } from "../context";
import { createOwner, refuseFull, refuseTaken } from "../owners";
import { jsonAnswer, jsonBody, refusals } from "../shapes";
import type { Ceremony } from "./challenges";
import { clearTokenCookie, refuseOtherOrigins, setTokenCookie } from "./cookie";
import { requireOwnerUncounted } from "./guard";
import { addPasskeyRoutes } from "./passkey-routes";
import { addPasskey, findPasskey, notePasskeyUse } from "./passkeys";
import { addProfileRoutes, readUser } from "./profile";
import { endAllSessions, endSession, openSession } from "./sessions";
import { newcomer, newCredential, optionsShape, passkeyName, successShape, usedCredential, userShape } from "./shapes";
import { finishEnrolment, finishLogin, startEnrolment, startLogin } from "./webauthn";

const signedIn = jsonAnswer("The token is in the cookie.", z.object({ user: userShape }));

const signupOf = ({ namespace, email }: z.infer<typeof newcomer>): Ceremony => ({
  purpose: "signup",
  subject: `${namespace} ${email}`,
});

function addSignupRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/auth/signup/options",
      summary: "Start to sign up",
      ...asAnyone,
      request: { query: newcomer },
      responses: { 200: jsonAnswer("For navigator.credentials.create.", optionsShape), ...refusals },
    },
    async (c) => {
      const query = c.req.valid("query");
      // Before the device makes a passkey that would be of no use.
      await refuseFull(c.var.parts.db, c.var.parts.limits);
      await refuseTaken(c.var.parts.db, query.namespace);
      return c.json(await startEnrolment(c.var.parts, { ceremony: signupOf(query), namespace: query.namespace }), 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/auth/signup",
      summary: "Take a namespace with a new passkey",
      ...asAnyone,
      request: {
        body: jsonBody(
          newcomer.extend({ passkeyName: passkeyName.default("First passkey"), credential: newCredential }),
        ),
      },
      responses: { 201: signedIn, ...refusals },
    },
    async (c) => {
      refuseOtherOrigins(c);
      const { parts } = c.var;
      const body = c.req.valid("json");
      const passkey = await finishEnrolment(parts, signupOf(body), body.credential);
      const { token, user } = await parts.db.transaction(async (tx) => {
        const at = parts.now();
        await refuseFull(tx, parts.limits);
        const owner = await createOwner(tx, body, at);
        await addPasskey({ tx, owner, at }, passkey, body.passkeyName);
        return { ...(await openSession(tx, owner, at, passkey.id)), user: await readUser(tx, owner) };
      });
      setTokenCookie(c, token);
      return c.json({ user }, 201);
    },
  );
}

function addSessionRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/auth/login/options",
      summary: "Start to sign in",
      ...asAnyone,
      responses: { 200: jsonAnswer("For navigator.credentials.get.", optionsShape), ...refusals },
    },
    async (c) => c.json(await startLogin(c.var.parts), 200),
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/auth/login",
      summary: "Sign in with a passkey",
      ...asAnyone,
      request: { body: jsonBody(z.object({ credential: usedCredential })) },
      responses: { 200: signedIn, ...refusals },
    },
    async (c) => {
      refuseOtherOrigins(c);
      const { parts } = c.var;
      const { credential } = c.req.valid("json");
      const passkey = await finishLogin(parts, credential, await findPasskey(parts.db, credential.id));
      const { token, user } = await parts.db.transaction(async (tx) => {
        const [{ owner }, at] = [passkey, parts.now()];
        await notePasskeyUse({ tx, owner, at }, passkey);
        return { ...(await openSession(tx, owner, at, passkey.id)), user: await readUser(tx, owner) };
      });
      setTokenCookie(c, token);
      return c.json({ user }, 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/auth/logout",
      summary: "End this session, or all of the owner's",
      security: asOwner.security,
      middleware: requireOwnerUncounted,
      request: { query: z.object({ everywhere: z.enum(["true", "false"]).default("false") }) },
      responses: { 200: jsonAnswer("The token no longer works.", successShape), ...refusals },
    },
    async (c) => {
      const { parts, owner, session } = c.var;
      const everywhere = c.req.valid("query").everywhere === "true";
      await parts.db.transaction(async (tx) => {
        await (everywhere ? endAllSessions(tx, owner) : endSession(tx, session));
        const action = everywhere ? "session.all_ended" : "session.ended";
        await audit(tx, { ownerId: owner.id, at: parts.now(), actor: "owner", action, target: owner.namespace });
      });
      clearTokenCookie(c);
      return c.json({ success: true as const }, 200);
    },
  );
}

export function addAuthRoutes(app: ServiceApp): void {
  for (const addRoutes of [addSignupRoutes, addSessionRoutes, addProfileRoutes, addPasskeyRoutes]) addRoutes(app);
}
