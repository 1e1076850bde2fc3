import { z } from "@hono/zod-openapi";
import type { TypedResponse } from "hono";
import { base58 } from "@scure/base";
import { didOf, keyIdOf, parseSigilumKey } from "../../agents/sigilum/names";
import { asAnyone } from "../access";
import type { ServiceApp } from "../context";
import type { Queries } from "../database/types";
import { invalid, notFound } from "../errors";
import { refusals, slug } from "../shapes";

const PREFIX = didOf("");
const ED25519_MULTICODEC = Uint8Array.of(0xed, 0x01);
const DOCUMENT_TYPE = "application/did+ld+json";
const RESOLUTION_TYPE = 'application/ld+json;profile="https://w3id.org/did-resolution"';

const documentShape = z
  .object({
    "@context": z.array(z.string()),
    id: z.string(),
    controller: z.string(),
    verificationMethod: z.array(
      z.object({ id: z.string(), type: z.string(), controller: z.string(), publicKeyMultibase: z.string() }),
    ),
    authentication: z.array(z.string()),
    assertionMethod: z.array(z.string()),
  })
  .openapi("DidDocument");

const resolutionShape = z.object({
  "@context": z.string(),
  didDocument: documentShape.nullable(),
  didDocumentMetadata: z.object({ created: z.string().optional(), deactivated: z.boolean().optional() }),
  didResolutionMetadata: z.object({ contentType: z.string().optional(), error: z.string().optional() }),
});

type DidDocument = z.infer<typeof documentShape>;

function documentOf(namespace: string, publicKeys: readonly string[]): DidDocument {
  const did = didOf(namespace);
  const verificationMethod = publicKeys
    .flatMap((text) => parseSigilumKey(text) ?? [])
    .map((key) => ({
      id: keyIdOf(namespace, key),
      type: "Ed25519VerificationKey2020",
      controller: did,
      publicKeyMultibase: `z${base58.encode(Buffer.concat([ED25519_MULTICODEC, key.bytes]))}`,
    }));
  const ids = verificationMethod.map(({ id }) => id);
  return {
    "@context": ["https://www.w3.org/ns/did/v1", "https://w3id.org/security/suites/ed25519-2020/v1"],
    id: did,
    controller: did,
    verificationMethod,
    authentication: ids,
    assertionMethod: ids,
  };
}

type Resolved = { document: DidDocument; created: Date } | "invalidDid" | "notFound";

async function resolve(db: Queries, did: string): Promise<Resolved> {
  const namespace = did.slice(PREFIX.length);
  if (!did.startsWith(PREFIX) || !slug.safeParse(namespace).success) return "invalidDid";
  const [owner] = await db.query<{ created_at: Date; keys: string[] }>(
    `select created_at,
       array(select distinct public_key from claims where namespace = $1 and status = 'approved' order by 1) as keys
     from owners where namespace = $1`,
    [namespace],
  );
  return owner ? { document: documentOf(namespace, owner.keys), created: owner.created_at } : "notFound";
}

type Resolution = z.infer<typeof resolutionShape>;

export function addDidRoutes(app: ServiceApp): void {
  const ofDid = { method: "get" as const, ...asAnyone, request: { params: z.object({ did: z.string() }) } };

  app.openapi(
    {
      path: "/.well-known/did/{did}",
      summary: "Get a namespace's DID document",
      ...ofDid,
      responses: {
        200: { description: "Its approved keys.", content: { [DOCUMENT_TYPE]: { schema: documentShape } } },
        ...refusals,
      },
    },
    async (c) => {
      const found = await resolve(c.var.parts.db, c.req.valid("param").did);
      if (found === "invalidDid") throw invalid([{ field: "did", message: `expected ${PREFIX}<namespace>` }]);
      if (found === "notFound") throw notFound("namespace");
      return c.json(found.document, 200, { "Content-Type": DOCUMENT_TYPE });
    },
  );

  const content = { [RESOLUTION_TYPE]: { schema: resolutionShape } };
  app.openapi(
    {
      path: "/1.0/identifiers/{did}",
      summary: "Resolve a DID, as a universal resolver's driver",
      ...ofDid,
      responses: {
        200: { description: "Resolved.", content },
        400: { description: "invalidDid.", content },
        404: { description: "notFound.", content },
        ...refusals,
      },
    },
    async (c) => {
      const found = await resolve(c.var.parts.db, c.req.valid("param").did);
      const answer = (
        status: 200 | 400 | 404,
        result: Omit<Resolution, "@context">,
      ): TypedResponse<Resolution, 200 | 400 | 404, "json"> =>
        c.json({ "@context": "https://w3id.org/did-resolution/v1", ...result }, status, {
          "Content-Type": RESOLUTION_TYPE,
        });
      if (typeof found === "string") {
        const failure = { didDocument: null, didDocumentMetadata: {}, didResolutionMetadata: { error: found } };
        return answer(found === "notFound" ? 404 : 400, failure);
      }
      return answer(200, {
        didDocument: found.document,
        didDocumentMetadata: { created: found.created.toISOString(), deactivated: false },
        didResolutionMetadata: { contentType: DOCUMENT_TYPE },
      });
    },
  );
}
