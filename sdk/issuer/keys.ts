import { hex } from "@scure/base";
import { inCurve, mulPointEscalar, subOrder } from "@zk-kit/baby-jubjub";
import { signMessage, verifySignature } from "@zk-kit/eddsa-poseidon";
import { z } from "zod";
import type { Point } from "../documents/credential";
import { issuerPublicKey } from "../documents/credential-signing";
import { fieldElement, formatStored, parseStored, point } from "../documents/credential-json";
import { textToNumber } from "../encoding/field";
import { poseidon } from "../encoding/poseidon";
import { hashIssuerKey } from "../encoding/signer";
import { IssuerError } from "./errors";

const PRIVATE_KEY = {
  format: "passroot.issuer-private-key",
  name: "private key file",
  shape: z.strictObject({ privateKey: z.string().regex(/^[\da-f]{64}$/i), keyHash: z.string() }),
};

const PUBLIC_KEY = {
  format: "passroot.issuer-public-key",
  name: "public key file",
  shape: z.strictObject({
    publicKey: point,
    keyHash: z.string(),
    possession: z.strictObject({ r8: point, s: fieldElement }),
  }),
};

function refuse(message: string): never {
  throw new IssuerError("INVALID_KEY", `${message}.`);
}

/** A key's hash as people compare it, and as a registry's events show it. */
export const formatKeyHash = (keyHash: bigint): string => `0x${keyHash.toString(16).padStart(64, "0")}`;

export const keyHashOf = (publicKey: Point): string => formatKeyHash(hashIssuerKey(publicKey));

/** Its tag and its width keep it from being any credential's message. */
const possessionMessage = (publicKey: Point): bigint =>
  poseidon([textToNumber("passroot.possession.v1"), hashIssuerKey(publicKey)]);

export const randomIssuerKey = (): Uint8Array => crypto.getRandomValues(new Uint8Array(32));

/** Any 32 bytes are a key, so the file holds the key's hash too: a damaged one would sign as an unknown issuer. */
export function serializePrivateKey(privateKey: Uint8Array): string {
  const keyHash = keyHashOf(issuerPublicKey(privateKey));
  return formatStored(PRIVATE_KEY, { privateKey: hex.encode(privateKey), keyHash });
}

export function parsePrivateKey(text: string): Uint8Array {
  const stored = parseStored(PRIVATE_KEY, text);
  const privateKey = hex.decode(stored.privateKey.toLowerCase());
  if (keyHashOf(issuerPublicKey(privateKey)) === stored.keyHash.toLowerCase()) return privateKey;
  return refuse("The private key file is damaged: its key does not match its keyHash");
}

/** What governance enrols: the public key, its hash, and a signature that shows that somebody can sign with it. */
export function serializePublicKey(privateKey: Uint8Array): string {
  const publicKey = issuerPublicKey(privateKey);
  const { R8, S } = signMessage(privateKey, possessionMessage(publicKey));
  return formatStored(PUBLIC_KEY, { publicKey, keyHash: keyHashOf(publicKey), possession: { r8: R8, s: S } });
}

/** Reads and checks a public key file. It cannot tell whose the key is: compare its hash with the issuer. */
export function parsePublicKey(text: string): Point {
  const { publicKey, keyHash, possession } = parseStored(PUBLIC_KEY, text);
  if (!inCurve(publicKey)) refuse("The public key is not a point of the Baby Jubjub curve");
  const isNeutral = ([x, y]: Point): boolean => x === 0n && y === 1n;
  if (isNeutral(publicKey) || !isNeutral(mulPointEscalar(publicKey, subOrder))) {
    refuse("The public key is of small order, or outside the subgroup that every real key is in");
  }
  if (keyHashOf(publicKey) !== keyHash.toLowerCase()) refuse("The public key does not match its file's keyHash");
  if (!verifySignature(possessionMessage(publicKey), { R8: possession.r8, S: possession.s }, publicKey)) {
    refuse("The public key file was not signed by its own key");
  }
  return publicKey;
}
