import { constants, createHash, createPublicKey, verify, type KeyObject } from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519";
import type { AgentKey } from "../pipeline/scheme";
import { decodeExactly } from "./encodings";

/** The members that RFC 7638 hashes, in its order. */
export type PublicJwk = { crv: "Ed25519"; kty: "OKP"; x: string } | { e: string; kty: "RSA"; n: string };

export interface PublicKey {
  /** As RFC 9421 names it. The key decides it, never the request. */
  algorithm: "ed25519" | "rsa-pss-sha512";
  jwk: PublicJwk;
  /** RFC 7638's, with SHA-256, in base64url. */
  thumbprint: string;
  agentKey: AgentKey;
  object: KeyObject;
}

export interface Ed25519Key extends PublicKey {
  bytes: Buffer;
}

const RSA_BYTES = { least: 256, most: 1024 };

const hashOf = (jwk: PublicJwk): Buffer => createHash("sha256").update(JSON.stringify(jwk)).digest();

/** OpenSSL takes a point of small order, under which anyone can sign anything, and some points in two spellings. */
function isSoundPoint(bytes: Uint8Array): boolean {
  try {
    return !ed25519.Point.fromBytes(bytes).isSmallOrder();
  } catch {
    return false;
  }
}

export function ed25519Key(bytes: Buffer | undefined): Ed25519Key | undefined {
  if (bytes?.length !== 32 || !isSoundPoint(bytes)) return undefined;
  const jwk = { crv: "Ed25519", kty: "OKP", x: bytes.toString("base64url") } as const;
  return {
    algorithm: "ed25519",
    jwk,
    thumbprint: hashOf(jwk).toString("base64url"),
    agentKey: `0x${bytes.toString("hex")}`,
    object: createPublicKey({ format: "jwk", key: jwk }),
    bytes,
  };
}

function rsaKey(n: unknown, e: unknown): PublicKey | undefined {
  const modulus = decodeExactly(n, "base64url");
  if (e !== "AQAB" || !modulus?.[0] || modulus.length < RSA_BYTES.least || modulus.length > RSA_BYTES.most) {
    return undefined;
  }
  const jwk = { e, kty: "RSA", n: modulus.toString("base64url") } as const;
  const hash = hashOf(jwk);
  return {
    algorithm: "rsa-pss-sha512",
    jwk,
    thumbprint: hash.toString("base64url"),
    agentKey: `0x${hash.toString("hex")}`,
    object: createPublicKey({ format: "jwk", key: jwk }),
  };
}

/** An Ed25519 key, or an RSA key of 2,048 to 8,192 bits with the exponent 65537. */
export function keyFromJwk({ kty, crv, x, n, e }: Record<string, unknown>): PublicKey | undefined {
  if (kty === "RSA") return rsaKey(n, e);
  return kty === "OKP" && crv === "Ed25519" ? ed25519Key(decodeExactly(x, "base64url")) : undefined;
}

export function isSignedBy({ algorithm, object }: PublicKey, message: Uint8Array, signature: Uint8Array): boolean {
  if (algorithm === "ed25519") return verify(null, message, object, signature);
  return verify("sha512", message, { key: object, padding: constants.RSA_PKCS1_PSS_PADDING }, signature);
}
