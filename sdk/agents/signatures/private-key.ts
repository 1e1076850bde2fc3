import { createPrivateKey, createPublicKey, KeyObject, type JsonWebKey } from "node:crypto";
import { isPlainObject } from "../../encoding/policy-shape";
import { decodeExactly } from "./encodings";
import { SignatureError } from "./errors";
import { ed25519Key, type Ed25519Key } from "./public-key";

/** An Ed25519 private key: its 32-byte seed, a `KeyObject` or a JWK. */
export type PrivateKeyInput = Uint8Array | KeyObject | JsonWebKey;

export interface KeyPair {
  /** It shows nothing of itself when it is logged or serialised. */
  privateKey: KeyObject;
  publicKey: Ed25519Key;
}

/** What stands before the seed in PKCS #8 (RFC 8410). */
const PKCS8_HEAD = Buffer.from("302e020100300506032b657004220420", "hex");

function privateKeyOf(input: unknown): KeyObject | undefined {
  if (input instanceof KeyObject) {
    return input.type === "private" && input.asymmetricKeyType === "ed25519" ? input : undefined;
  }
  const seed = isPlainObject(input) && input.crv === "Ed25519" ? decodeExactly(input.d, "base64url") : input;
  if (!(seed instanceof Uint8Array) || seed.length !== 32) return undefined;
  return createPrivateKey({ format: "der", type: "pkcs8", key: Buffer.concat([PKCS8_HEAD, seed]) });
}

export function keyPairOf(input: PrivateKeyInput): KeyPair {
  const privateKey = privateKeyOf(input);
  const spki = privateKey && createPublicKey(privateKey).export({ format: "der", type: "spki" });
  const publicKey = ed25519Key(spki?.subarray(-32));
  if (privateKey && publicKey) return { privateKey, publicKey };
  throw new SignatureError("INVALID_KEY", "The private key must be Ed25519: a 32-byte seed, a KeyObject or a JWK.");
}
