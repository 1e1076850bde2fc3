import { z } from "@hono/zod-openapi";
import { LARGEST_PAGE } from "../../agents/approvals/wire";
import { didOf } from "../../agents/sigilum/names";
import { asOwner, asService, asSigner } from "../access";
import { audit } from "../audit";
import { CLAIM_COLUMNS, claimShape, statusShape, type Claim } from "../claims/claim";
import { expireClaims } from "../claims/expire";
import { policyShape } from "../claims/policy";
import type { Owner, ServiceApp, ServiceContext } from "../context";
import { forbidden, invalid, notFound } from "../errors";
import { pageQuery, paginationShape, readPage } from "../pages";
import { jsonAnswer, jsonBody, refusals, slug, time } from "../shapes";
import { assertSignedFor } from "../signatures";

const params = z.object({ namespace: slug });

const claimsPage = z.object({ claims: z.array(claimShape), pagination: paginationShape });

const namespaceShape = z.object({
  did: z.string(),
  namespace: z.string(),
  owner: z.string(),
  created_at: time,
  active: z.boolean(),
  active_claims: z.int(),
});

const entryShape = z
  .object({
    id: z.int(),
    at: time,
    actor: z.string().describe("owner, policy, system or service:<slug>."),
    action: z.string(),
    target: z.string(),
    details: z.record(z.string(), z.unknown()),
  })
  .openapi("HistoryEntry");

function ownerOfPath(c: ServiceContext): Owner {
  if (c.req.param("namespace") !== c.var.owner.namespace) throw forbidden("This is another owner's namespace.");
  return c.var.owner;
}

function addLookupRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/namespaces/claims",
      summary: "List the approved claims of the calling service, oldest first",
      ...asService(401),
      request: { query: z.object({ service: slug.optional(), ...pageQuery(500, LARGEST_PAGE) }) },
      responses: { 200: jsonAnswer("A page.", claimsPage), ...refusals },
    },
    async (c) => {
      const { service = c.var.service.slug, ...window } = c.req.valid("query");
      if (service !== c.var.service.slug) throw forbidden("The API key belongs to another service.");
      const from = "claims where service = $1 and status = 'approved'";
      const listing = { select: CLAIM_COLUMNS, from, orderBy: "position", values: [service] };
      const { rows, pagination } = await readPage<Claim>(c.var.parts.db, listing, window);
      return c.json({ claims: rows, pagination }, 200);
    },
  );

  app.openapi(
    {
      method: "get",
      path: "/v1/namespaces/{namespace}",
      summary: "Get a namespace",
      ...asSigner,
      request: { params },
      responses: { 200: jsonAnswer("The namespace.", namespaceShape), ...refusals },
    },
    async (c) => {
      const { namespace } = c.req.valid("param");
      assertSignedFor(c, namespace);
      const [found] = await c.var.parts.db.query<{ owner: string; created_at: Date; active_claims: number }>(
        `select id as owner, created_at,
           (select count(*) from claims where namespace = $1 and status = 'approved') as active_claims
         from owners where namespace = $1`,
        [namespace],
      );
      if (!found) throw notFound("namespace");
      return c.json({ did: didOf(namespace), namespace, active: true, ...found }, 200);
    },
  );
}

function addListRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/namespaces/{namespace}/claims",
      summary: "List the owner's claims, newest first",
      ...asOwner,
      request: {
        params,
        query: z.object({ status: statusShape.optional(), service: slug.optional(), ...pageQuery() }),
      },
      responses: { 200: jsonAnswer("A page.", claimsPage), ...refusals },
    },
    async (c) => {
      const { namespace } = ownerOfPath(c);
      const { status = null, service = null, ...window } = c.req.valid("query");
      const { parts } = c.var;
      await expireClaims(parts, parts.now(), namespace);
      const from = `claims where namespace = $1
        and ($2::text is null or status = $2) and ($3::text is null or service = $3)`;
      const listing = { select: CLAIM_COLUMNS, from, orderBy: "position desc", values: [namespace, status, service] };
      const { rows, pagination } = await readPage<Claim>(parts.db, listing, window);
      return c.json({ claims: rows, pagination }, 200);
    },
  );

  app.openapi(
    {
      method: "get",
      path: "/v1/namespaces/{namespace}/history",
      summary: "Read the owner's audit log, newest first",
      ...asOwner,
      request: { params, query: z.object(pageQuery()) },
      responses: {
        200: jsonAnswer("A page.", z.object({ events: z.array(entryShape), pagination: paginationShape })),
        ...refusals,
      },
    },
    async (c) => {
      const select = Object.keys(entryShape.shape).join(", ");
      const listing = {
        select,
        from: "audit_log where owner_id = $1",
        orderBy: "id desc",
        values: [ownerOfPath(c).id],
      };
      const page = await readPage<z.infer<typeof entryShape>>(c.var.parts.db, listing, c.req.valid("query"));
      return c.json({ events: page.rows, pagination: page.pagination }, 200);
    },
  );
}

function addPolicyRoutes(app: ServiceApp): void {
  const ofPolicy = {
    path: "/v1/namespaces/{namespace}/policy",
    ...asOwner,
    responses: { 200: jsonAnswer("The rules.", policyShape), ...refusals },
  };

  app.openapi(
    { method: "get", summary: "Get the owner's rules for new claims", ...ofPolicy, request: { params } },
    async (c) => {
      const [owner] = await c.var.parts.db.query("select policy from owners where id = $1", [ownerOfPath(c).id]);
      return c.json(policyShape.parse(owner?.policy), 200);
    },
  );

  app.openapi(
    {
      method: "put",
      summary: "Replace the owner's rules for new claims",
      ...ofPolicy,
      request: { params, body: jsonBody(policyShape) },
    },
    async (c) => {
      const { id: ownerId, namespace } = ownerOfPath(c);
      const policy = c.req.valid("json");
      const { db, now } = c.var.parts;
      await db.transaction(async (tx) => {
        // A rule for a slug that is free would trust whoever takes it.
        const named = policy.auto_approve.map(({ service }) => service);
        const taken = await tx.query("select slug from services where slug = any($1)", [named.filter(Boolean)]);
        const free = named.findIndex((service) => service && !taken.some((row) => row.slug === service));
        if (free >= 0) throw invalid([{ field: `auto_approve.${free}.service`, message: "there is no such service" }]);

        await tx.query("update owners set policy = $2::text::jsonb where id = $1", [ownerId, JSON.stringify(policy)]);
        const entry = { ownerId, at: now(), actor: "owner", action: "policy.updated", target: namespace };
        await audit(tx, { ...entry, details: policy });
      });
      return c.json(policy, 200);
    },
  );
}

export function addNamespaceRoutes(app: ServiceApp): void {
  addLookupRoutes(app);
  addListRoutes(app);
  addPolicyRoutes(app);
}
