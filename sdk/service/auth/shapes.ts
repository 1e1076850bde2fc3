import { z } from "@hono/zod-openapi";
import { newNamespace, text, time } from "../shapes";

const base64url = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .regex(/^[\w-]+$/, "expected base64url");

/** WebAuthn allows 1,023 bytes. */
export const passkeyId = base64url(1364);

export const passkeyName = text(1, 100);

export const newcomer = z.object({ email: z.email().max(254), namespace: newNamespace });

const credential = { id: passkeyId, rawId: passkeyId, type: z.literal("public-key") };

export const newCredential = z
  .object({
    ...credential,
    response: z.object({
      clientDataJSON: base64url(4096),
      attestationObject: base64url(16_384),
      transports: z.array(text(1, 32)).max(10).default([]),
    }),
  })
  .openapi("NewCredential");

export const usedCredential = z
  .object({
    ...credential,
    response: z.object({
      clientDataJSON: base64url(4096),
      authenticatorData: base64url(4096),
      signature: base64url(4096),
    }),
  })
  .openapi("UsedCredential");

/** For `navigator.credentials`, in WebAuthn's JSON form. */
export const optionsShape = z.object({ challenge: z.string() });

export const passkeyShape = z
  .object({
    id: z.string(),
    name: z.string(),
    device_type: z.enum(["singleDevice", "multiDevice"]),
    backed_up: z.boolean(),
    created_at: time,
    last_used_at: time.nullable(),
  })
  .openapi("Passkey");

export const settingsShape = z.record(z.string(), z.unknown());

export const userShape = z
  .object({
    id: z.string(),
    email: z.string(),
    email_verified: z.literal(false),
    namespace: z.string(),
    settings: settingsShape,
    created_at: time,
    passkeys: z.array(passkeyShape),
  })
  .openapi("User");

export const successShape = z.object({ success: z.literal(true) });

export type NewCredential = z.infer<typeof newCredential>;
export type UsedCredential = z.infer<typeof usedCredential>;
export type Passkey = z.infer<typeof passkeyShape>;
export type User = z.infer<typeof userShape>;
