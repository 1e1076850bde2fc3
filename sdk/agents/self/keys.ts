// The two kinds of key: ECDSA signs the digest under EIP-191, and Ed25519 signs it bare.
import { createPublicKey, verify } from "node:crypto";
import { ed25519, ED25519_TORSION_SUBGROUP } from "@noble/curves/ed25519";
import { secp256k1 } from "@noble/curves/secp256k1";
import { bytesToHex, hashMessage, hexToBytes, keccak256, type Hex } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { refuseOption } from "../../backend/errors";
import { AgentRegistryError } from "../registry/errors";
import { agentKeyOf, isAddressKey } from "../registry/key";

export type KeyType = "ecdsa" | "ed25519";

export interface DigestSigner {
  agentKey: Hex;
  sign(digest: Hex): Hex | Promise<Hex>;
}

function badKey(rule: string): never {
  throw new AgentRegistryError("INVALID_AGENT_KEY", `The agent's private key must be ${rule}.`);
}

/** Takes a key as it comes from a file or the environment: with or without `0x`, and with space around it. */
export function signerOf(privateKey: string | Uint8Array, keyType: string): DigestSigner {
  const text: unknown = privateKey instanceof Uint8Array ? bytesToHex(privateKey) : privateKey;
  const digits = typeof text === "string" ? /^(?:0x)?([\da-f]{64})$/i.exec(text.trim())?.[1] : undefined;
  const secret: Hex = `0x${digits ?? badKey("32 bytes, or their 64 hex digits")}`;
  const seed = hexToBytes(secret);
  if (keyType === "ed25519") {
    const sign = (digest: Hex): Hex => bytesToHex(ed25519.sign(hexToBytes(digest), seed));
    return { agentKey: agentKeyOf(ed25519.getPublicKey(seed)), sign };
  }
  if (keyType !== "ecdsa") refuseOption('The option keyType must be "ecdsa" or "ed25519".');
  // The library's own error would print the number.
  if (!secp256k1.utils.isValidPrivateKey(seed)) badKey("above 0 and below the order of secp256k1");
  const account = privateKeyToAccount(secret);
  return { agentKey: agentKeyOf(account.address), sign: (raw) => account.signMessage({ message: { raw } }) };
}

/** The lower-case address whose key made a signature of 65 bytes. Nearly any such bytes give some address. */
export function recoverSigner(digest: Hex, signature: Uint8Array): Hex | undefined {
  const v = signature[64] ?? NaN;
  if (![0, 1, 27, 28].includes(v)) return undefined;
  const signed = hashMessage({ raw: digest }, "bytes");
  try {
    const parsed = secp256k1.Signature.fromCompact(signature.subarray(0, 64)).addRecoveryBit(v % 27);
    return `0x${keccak256(parsed.recoverPublicKey(signed).toRawBytes(false).subarray(1)).slice(-40)}`;
  } catch {
    return undefined;
  }
}

/** A point is written as its y, lowest byte first, under one bit of x. */
const yOf = (point: Buffer): bigint => BigInt.asUintN(255, BigInt(bytesToHex(Buffer.from(point).reverse())));
const SMALL_ORDER = new Set(ED25519_TORSION_SUBGROUP.map((point) => yOf(Buffer.from(point, "hex"))));

export function holdsEd25519(digest: Hex, signature: Uint8Array, publicKey: Hex): boolean {
  const point = Buffer.from(publicKey.slice(2), "hex");
  // OpenSSL takes keys of small order, for which anyone can sign. And no key may pass for a padded address.
  if (SMALL_ORDER.has(yOf(point) % ed25519.CURVE.Fp.ORDER) || isAddressKey(publicKey)) return false;
  const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x: point.toString("base64url") } });
  return verify(null, hexToBytes(digest), key, signature);
}
