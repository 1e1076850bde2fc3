// The two kinds of key: ECDSA signs the digest under EIP-191, and Ed25519 signs it bare.
import { sign } from "node:crypto";
import { secp256k1 } from "@noble/curves/secp256k1";
import { LRUCache } from "lru-cache";
import { bytesToHex, hashMessage, hexToBytes, keccak256, type Hex } from "viem";
import { refuseOption } from "../../backend/errors";
import { agentAddressOf, agentKeyOf, isAddressKey } from "../registry/key";
import { SignatureError } from "../signatures/errors";
import { keyPairOf } from "../signatures/private-key";
import { ed25519Key, isSignedBy, type PublicKey } from "../signatures/public-key";

export type KeyType = "ecdsa" | "ed25519";

export interface DigestSigner {
  agentKey: Hex;
  sign(digest: Hex): Hex;
}

const addressOf = (point: Uint8Array): Hex =>
  `0x${keccak256(secp256k1.Point.fromBytes(point).toBytes(false).subarray(1)).slice(-40)}`;
const personalHash = (digest: Hex): Uint8Array => hashMessage({ raw: digest }, "bytes");

function badKey(rule: string): never {
  throw new SignatureError("INVALID_KEY", `The agent's private key must be ${rule}.`);
}

function ecdsaSigner(secret: Uint8Array): DigestSigner {
  // The library's own error would print the number.
  if (!secp256k1.utils.isValidSecretKey(secret)) badKey("above 0 and below the order of secp256k1");
  return {
    agentKey: agentKeyOf(addressOf(secp256k1.getPublicKey(secret))),
    sign(digest) {
      const signature = secp256k1.sign(personalHash(digest), secret);
      return bytesToHex(Uint8Array.of(...signature.toBytes("compact"), 27 + signature.recovery));
    },
  };
}

/** Takes a key as it comes from a file or the environment: with or without `0x`, and with space around it. */
export function signerOf(given: string | Uint8Array, keyType: string): DigestSigner {
  const text: unknown = given instanceof Uint8Array ? bytesToHex(given) : given;
  const digits = typeof text === "string" ? /^(?:0x)?([\da-f]{64})$/i.exec(text.trim())?.[1] : undefined;
  const secret = hexToBytes(`0x${digits ?? badKey("32 bytes, or their 64 hex digits")}`);
  if (keyType === "ecdsa") return ecdsaSigner(secret);
  if (keyType !== "ed25519") refuseOption('The option keyType must be "ecdsa" or "ed25519".');
  const { privateKey, publicKey } = keyPairOf(secret);
  return { agentKey: publicKey.agentKey, sign: (digest) => bytesToHex(sign(null, hexToBytes(digest), privateKey)) };
}

/** The lower-case address whose key made a signature of 65 bytes. Nearly any such bytes give some address. */
function recoverSigner(digest: Hex, signature: Uint8Array): Hex | undefined {
  const v = signature[64] ?? NaN;
  if (![0, 1, 27, 28].includes(v)) return undefined;
  try {
    const parsed = secp256k1.Signature.fromBytes(signature.subarray(0, 64), "compact").addRecoveryBit(v % 27);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Its successor has no types in this version.
    return addressOf(parsed.recoverPublicKey(personalHash(digest)).toBytes(false));
  } catch {
    return undefined;
  }
}

/** Whose signature held, in lower case. */
export interface KnownSigner {
  /** As a policy file names it. */
  actor: Hex;
  agentKey: Hex;
  address: string;
}

/** Checking a key and finding its address cost more than checking a signature. */
const checkedKeys = new LRUCache<Hex, { key: PublicKey; signer: KnownSigner }>({ max: 1000 });

export function ed25519SignerOf(digest: Hex, signature: Uint8Array, keyBytes: Buffer): KnownSigner | undefined {
  const agentKey: Hex = `0x${keyBytes.toString("hex")}`;
  const known = checkedKeys.get(agentKey);
  // No such key may pass for a padded address.
  const key = known?.key ?? (isAddressKey(agentKey) ? undefined : ed25519Key(keyBytes));
  if (!key || !isSignedBy(key, Buffer.from(digest.slice(2), "hex"), signature)) return undefined;
  if (known) return known.signer;
  const signer = { actor: agentKey, agentKey, address: agentAddressOf(agentKey).toLowerCase() };
  checkedKeys.set(agentKey, { key, signer });
  return signer;
}

export function ecdsaSignerOf(digest: Hex, signature: Uint8Array): KnownSigner | undefined {
  const address = recoverSigner(digest, signature);
  return address && { actor: address, agentKey: agentKeyOf(address), address };
}
