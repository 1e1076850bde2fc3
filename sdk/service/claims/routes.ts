import { z } from "@hono/zod-openapi";
import { parseSigilumKey } from "../../agents/sigilum/names";
import { asOwner, asService, asSigner } from "../access";
import type { ServiceApp } from "../context";
import { ApiError, forbidden } from "../errors";
import { id, jsonAnswer, jsonBody, publicKey, refusals, slug, text, time } from "../shapes";
import { assertSignedFor } from "../signatures";
import { claimShape, statusShape, type Claim } from "./claim";
import { decideClaim, readOwnClaim } from "./decide";
import { expireClaims } from "./expire";
import { submitClaim } from "./submit";

const submission = z.object({
  namespace: slug,
  public_key: publicKey.refine(parseSigilumKey, "expected a key that only its holder can sign with"),
  service: slug,
  agent_ip: text(1, 64),
  nonce: text(8, 256),
  subject: text(1, 256).nullish(),
  agent_id: text(1, 128).nullish(),
  agent_name: text(1, 128).nullish(),
});
const submitted = z.object({ claim_id: z.string(), status: statusShape, service: z.string(), message: z.string() });

const verdict = z.union([
  z.object({ authorized: z.literal(true), claim_id: z.string(), approved_at: time }),
  z.object({ authorized: z.literal(false), reason: z.literal("no_approved_claim") }),
]);

const decided = z.object({ claim_id: z.string(), status: statusShape });
const anchored = decided.extend({ blockchain_tx_status: z.string().describe("queued, or else disabled.") });
const anchoredOf = ({ claim_id, status, blockchain_tx_status }: Claim): z.infer<typeof anchored> => ({
  claim_id,
  status,
  blockchain_tx_status: blockchain_tx_status ?? "disabled",
});

function addAgentRoutes(app: ServiceApp): void {
  app.openapi(
    {
      method: "get",
      path: "/v1/verify",
      summary: "Tell whether an agent is approved at a service",
      ...asSigner,
      request: {
        query: z.object({
          namespace: slug,
          // A `+` that was not escaped arrives as a space.
          public_key: z
            .string()
            .transform((key) => key.replaceAll(" ", "+"))
            .pipe(publicKey),
          service: slug,
        }),
      },
      responses: { 200: jsonAnswer("Either way.", verdict), ...refusals },
    },
    async (c) => {
      const { namespace, public_key, service } = c.req.valid("query");
      assertSignedFor(c, namespace);
      const [claim] = await c.var.parts.db.query<{ claim_id: string; approved_at: Date }>(
        `select claim_id, approved_at from claims
         where namespace = $1 and service = $2 and public_key = $3 and status = 'approved'`,
        [namespace, service, public_key],
      );
      if (claim) return c.json({ authorized: true as const, ...claim }, 200);
      return c.json({ authorized: false as const, reason: "no_approved_claim" as const }, 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/claims",
      summary: "Ask an owner to approve an agent",
      description: "To ask for a key other than the signer's, send `X-Sigilum-Claim-Binding: namespace-only`.",
      ...asService(403),
      request: { body: jsonBody(submission) },
      responses: {
        200: jsonAnswer("The key has a claim already.", submitted),
        201: jsonAnswer("A new claim, which is rejected at once if a limit is reached.", submitted),
        ...refusals,
      },
    },
    async (c) => {
      const { nonce, ...fields } = c.req.valid("json");
      const { parts, service: caller, signer, address } = c.var;
      assertSignedFor(c, fields.namespace);
      if (fields.service !== caller.slug) throw forbidden("The API key belongs to another service.");
      // The header is not signed, so it earns no trust: the claim says whether the key was proven, whatever it holds.
      const key_proven = signer.publicKey === fields.public_key;
      if (!key_proven && c.req.header("x-sigilum-claim-binding")?.toLowerCase() !== "namespace-only") {
        throw new ApiError(403, "SIGNATURE_KEY_MISMATCH", "The request is signed by another key than public_key.");
      }
      const claim = { ...fields, key_proven };
      const { claim_id, status, created, message } = await submitClaim(parts, { claim, nonce, caller, address });
      return c.json({ claim_id, status, service: caller.slug, message }, created || status === "rejected" ? 201 : 200);
    },
  );
}

function addOwnerRoutes(app: ServiceApp): void {
  const ofClaim = { ...asOwner, request: { params: z.object({ claimId: id }) } };

  app.openapi(
    {
      method: "get",
      path: "/v1/claims/{claimId}",
      summary: "Get a claim",
      ...ofClaim,
      responses: { 200: jsonAnswer("The claim.", claimShape), ...refusals },
    },
    async (c) => {
      const { parts, owner } = c.var;
      await expireClaims(parts, parts.now(), owner.namespace);
      return c.json(await readOwnClaim(parts.db, owner, c.req.valid("param").claimId), 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/claims/{claimId}/approve",
      summary: "Approve a pending claim",
      ...ofClaim,
      responses: {
        200: jsonAnswer("Approved.", anchored.extend({ agents_approved: z.int(), agents_limit: z.int() })),
        ...refusals,
      },
    },
    async (c) => {
      const { parts, owner } = c.var;
      const { claim, agentsBefore } = await decideClaim(parts, owner, c.req.valid("param").claimId, "approved");
      const agents = { agents_approved: agentsBefore + 1, agents_limit: parts.limits.agentsPerService };
      return c.json({ ...anchoredOf(claim), ...agents }, 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/claims/{claimId}/reject",
      summary: "Reject a pending claim",
      ...ofClaim,
      responses: { 200: jsonAnswer("Rejected.", decided), ...refusals },
    },
    async (c) => {
      const { claim } = await decideClaim(c.var.parts, c.var.owner, c.req.valid("param").claimId, "rejected");
      return c.json({ claim_id: claim.claim_id, status: claim.status }, 200);
    },
  );

  app.openapi(
    {
      method: "post",
      path: "/v1/claims/{claimId}/revoke",
      summary: "Revoke an approved claim",
      ...ofClaim,
      responses: { 200: jsonAnswer("Revoked.", anchored), ...refusals },
    },
    async (c) => {
      const { claim } = await decideClaim(c.var.parts, c.var.owner, c.req.valid("param").claimId, "revoked");
      return c.json(anchoredOf(claim), 200);
    },
  );
}

export function addClaimRoutes(app: ServiceApp): void {
  addAgentRoutes(app);
  addOwnerRoutes(app);
}
