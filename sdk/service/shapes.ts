import { z } from "@hono/zod-openapi";
import { NAMESPACE } from "../agents/sigilum/names";

/** A namespace, or a service's slug. */
export const slug = z.string().regex(NAMESPACE, "expected 3 to 64 of a-z, 0-9 and inner hyphens");

/** `/v1/namespaces/claims` is a route of its own. */
export const newNamespace = slug.refine((name) => name !== "claims", "this name is reserved");

/** 32 bytes have one spelling here, so that a revoked key cannot come back under another. */
export const publicKey = z.string().regex(/^ed25519:[A-Za-z0-9+/]{42}[AEIMQUYcgkosw048]=$/, {
  error: "expected ed25519: and 32 bytes in padded base64",
  abort: true,
});

/** Postgres cannot hold NUL or half a surrogate pair, and overrides of direction would let a name pass for another. */
const UNSAFE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/u;

/** One line of a user's text. */
export const text = (min: number, max: number): z.ZodString =>
  z
    .string()
    .min(min)
    .max(max)
    .refine((value) => !UNSAFE.test(value), "expected no control characters");

/** Any id fits, so that a wrong one is not found rather than malformed. */
export const id = text(1, 128);

/** A `Date` from the database, which JSON turns into text. */
export const time = z.date().openapi({ type: "string", format: "date-time" });

const errorShape = z
  .object({
    error: z.string(),
    code: z.string(),
    details: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  })
  .openapi("Error");

interface JsonContent<Shape> {
  content: { "application/json": { schema: Shape } };
}

/** A route's body. `required` makes a request with another content type fail instead of skipping the check. */
export const jsonBody = <Shape extends z.ZodType>(schema: Shape): JsonContent<Shape> & { required: true } => ({
  required: true,
  content: { "application/json": { schema } },
});

export const jsonAnswer = <Shape extends z.ZodType>(
  description: string,
  schema: Shape,
): JsonContent<Shape> & { description: string } => ({ description, content: { "application/json": { schema } } });

export const done = jsonAnswer("Done.", z.object({ success: z.boolean() }));

/** Spread into every route's `responses`. */
export const refusals = { default: jsonAnswer("A refusal, with a code that programs can rely on.", errorShape) };
