// Supelock's key registry. An id belongs for good to the first key that signs for it.
import { z } from "@hono/zod-openapi";
import { parseSupelockKey } from "../../agents/supelock/keys";
import { supelock } from "../../agents/supelock/scheme";
import { ACTOR_ID, ACTOR_ID_RULE } from "../../agents/supelock/token";
import { asActor, asAnyGateway } from "../access";
import type { ServiceApp, ServiceContext } from "../context";
import { ApiError, forbidden, notFound } from "../errors";
import { done, jsonAnswer, jsonBody, refusals, text, time } from "../shapes";
import { signedRequestOf } from "../signatures";

const actorId = z.string().regex(ACTOR_ID, `expected ${ACTOR_ID_RULE}`);

const newActorShape = z.object({
  actor_id: actorId,
  public_key: z.string().refine(parseSupelockKey, "expected an Ed25519 public key in padded base64"),
  label: text(1, 128).nullish(),
  owner: text(1, 128).nullish().describe("The actor's own word, as is the label."),
});
const actorShape = newActorShape.extend({ created_at: time }).openapi("Actor");

type Actor = z.infer<typeof actorShape>;

const COLUMNS = Object.keys(actorShape.shape).join(", ");

async function readActor(c: ServiceContext, id: string): Promise<Actor | undefined> {
  const sql = `select ${COLUMNS} from actors where actor_id = $1 and revoked_at is null`;
  return (await c.var.parts.db.query<Actor>(sql, [id]))[0];
}

/** A token covers no host, so its intent must name this one. Both changes are final, so a replay does nothing. */
async function assertSignedBy(c: ServiceContext, actor: Pick<Actor, "actor_id" | "public_key">): Promise<void> {
  const scheme = supelock({ keys: { [actor.actor_id]: actor.public_key } });
  const request = signedRequestOf(c);
  if (!scheme.carries(request.headers)) throw new ApiError(401, "UNAUTHORIZED", "Sign the request as the actor.");
  const signed = await scheme.authenticate(request, c.var.parts.now().getTime());
  if (!signed.ok) throw new ApiError(signed.status === 400 ? 400 : 401, signed.code, signed.message);
  if ((signed.payload?.intent as { registry?: unknown }).registry !== request.origin) {
    throw forbidden(`The token's intent must hold "registry": "${request.origin}".`);
  }
}

export function addActorRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "post",
      path: "/actors",
      summary: "Register a Supelock actor's key, which signs the request",
      ...asActor,
      request: { body: jsonBody(newActorShape) },
      responses: {
        200: jsonAnswer("The actor has this key already.", actorShape),
        201: jsonAnswer("The actor.", actorShape),
        ...refusals,
      },
    },
    async (c) => {
      const { actor_id, public_key, label = null, owner = null } = c.req.valid("json");
      const { db, now, limits } = c.var.parts;
      await assertSignedBy(c, { actor_id, public_key });
      const [made] = await db.query<Actor>(
        `insert into actors (actor_id, public_key, label, owner, created_at) select $1, $2, $3, $4, $5
         where (select count(*) from actors) < $6 on conflict do nothing returning ${COLUMNS}`,
        [actor_id, public_key, label, owner, now(), limits.actors],
      );
      if (made) return c.json(made, 201);
      const known = await readActor(c, actor_id);
      if (known?.public_key === public_key) return c.json(known, 200);
      const [taken] = await db.query("select 1 from actors where actor_id = $1", [actor_id]);
      if (taken) throw new ApiError(409, "CONFLICT", "The id has another key, or has been revoked.");
      throw new ApiError(403, "ACTOR_LIMIT_REACHED", `The registry has its limit of ${limits.actors} actors.`);
    },
  );

  const ofActor = { path: "/actors/{actorId}", request: { params: z.object({ actorId }) } };

  app.openapi(
    {
      method: "get",
      summary: "Get a Supelock actor's key",
      ...{ ...ofActor, ...asAnyGateway },
      responses: { 200: jsonAnswer("The actor.", actorShape), ...refusals },
    },
    async (c) => {
      const actor = await readActor(c, c.req.valid("param").actorId);
      if (!actor) throw notFound("actor");
      return c.json(actor, 200);
    },
  );

  app.openapi(
    {
      method: "delete",
      summary: "Revoke a Supelock actor, whose key signs the request",
      ...{ ...ofActor, ...asActor },
      responses: { 200: done, ...refusals },
    },
    async (c) => {
      const actor = await readActor(c, c.req.valid("param").actorId);
      if (!actor) throw notFound("actor");
      await assertSignedBy(c, actor);
      const { db, now } = c.var.parts;
      await db.query("update actors set revoked_at = $2 where actor_id = $1", [actor.actor_id, now()]);
      return c.json({ success: true }, 200);
    },
  );
}
