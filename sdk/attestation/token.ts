import { base64 } from "@scure/base";
import { base64url, decodeJwt, decodeProtectedHeader } from "jose";
import * as z from "zod";
import { parseCertificate, type Certificate } from "../trust/x509";
import { AttestationError } from "./errors";

/** A real token is about 12,000 characters. */
export const MAX_TOKEN_CHARS = 65_536;

const headerSchema = z.object({ alg: z.literal("RS256"), x5c: z.array(z.string()).min(1).max(8) });

const claimsSchema = z.object({
  iat: z.int().positive().max(9_999_999_999),
  exp: z.int().optional(),
  aud: z.string().optional(),
  eat_nonce: z.union([z.string(), z.array(z.string())]).optional(),
  hwmodel: z.string().optional(),
  dbgstat: z.string().optional(),
  submods: z.object({ container: z.object({ image_digest: z.string().optional() }).optional() }).optional(),
});

/** A Confidential Space token of the PKI type, taken apart. Nothing in it is authentic until its chain is checked. */
export interface Token {
  /** The header, a dot and the payload, as they are signed. */
  signedText: string;
  /** The payload's JSON, as it is written. */
  payload: string;
  signature: Uint8Array;
  /** The leaf first. */
  certificates: readonly Certificate[];
  /** With `expiresAt`, in Unix seconds. */
  issuedAt: number;
  expiresAt: number | null;
  audience: string | null;
  nonces: readonly string[];
  /** With its `sha256:`. */
  imageDigest: string | null;
  /** Such as `GCP_INTEL_TDX`. */
  hardware: string | null;
  /** True unless the token says that debugging has been off since boot. */
  debug: boolean;
}

function malformed(cause: string): never {
  throw new AttestationError("TOKEN_MALFORMED", `This is no Confidential Space token of the PKI type: ${cause}.`);
}

function decoded<Part>(name: string, schema: z.ZodType<Part>, decode: () => unknown): Part {
  let json: unknown;
  try {
    json = decode();
  } catch {
    malformed(`its ${name} is not a JSON object`);
  }
  const { data, error } = schema.safeParse(json);
  return data ?? malformed(`its ${name} has no usable "${error?.issues[0]?.path.join(".") ?? ""}"`);
}

/** The DER of a certificate in base64 or in PEM. Google has written its chains both ways. */
export const derOf = (text: string): Uint8Array => base64.decode(text.replace(/-----[A-Z ]+-----|\s/g, ""));

function certificateOf(entry: string, index: number): Certificate {
  try {
    return parseCertificate(derOf(entry));
  } catch {
    return malformed(`its certificate ${index + 1} is not X.509`);
  }
}

function bytesOf(name: string, part: string): Uint8Array {
  try {
    return base64url.decode(part);
  } catch {
    return malformed(`its ${name} is not base64url`);
  }
}

/** Reads a token. Space and line breaks, which a copy may have gained, are ignored. */
export function parseToken(text: string): Token {
  if (text.length > MAX_TOKEN_CHARS) malformed(`it is longer than ${MAX_TOKEN_CHARS} characters`);
  const compact = text.replace(/\s/g, "");
  if (compact === "") malformed("it is empty");
  const [, signedText, payload, signature] = /^([\w-]+\.([\w-]+))\.([\w-]+)$/.exec(compact) ?? [];
  if (!signedText || !payload || !signature) malformed("it is not three parts of base64url, joined by dots");

  const { x5c } = decoded("header", headerSchema, () => decodeProtectedHeader(compact));
  const claims = decoded("payload", claimsSchema, () => decodeJwt(compact));
  return {
    signedText,
    payload: new TextDecoder().decode(bytesOf("payload", payload)),
    signature: bytesOf("signature", signature),
    certificates: x5c.map(certificateOf),
    issuedAt: claims.iat,
    expiresAt: claims.exp ?? null,
    audience: claims.aud ?? null,
    nonces: [claims.eat_nonce ?? []].flat(),
    imageDigest: claims.submods?.container?.image_digest ?? null,
    hardware: claims.hwmodel ?? null,
    debug: claims.dbgstat !== "disabled-since-boot",
  };
}
