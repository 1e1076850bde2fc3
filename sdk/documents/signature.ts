import { pow } from "@noble/curves/abstract/modular";
import { ObjectIdentifier } from "asn1js";
import { bytesToNumber, numberToBytes } from "../encoding/field";
import { HASHES, type HashName, type SignatureScheme } from "./algorithms";
import { Element, MAX_NUMBER_BYTES, TAG } from "./ber";
import { concatBytes, equalBytes } from "./bytes";
import { keyBitsOf, type EcKey, type PublicKey, type RsaKey } from "./certificate";
import { ecdsaOn } from "./curves";

// RSA is checked here and not by WebCrypto, which lacks SHA-224, a mask hash of its own and a DigestInfo without NULL.
// As in the circuits, the expected encoding is built and compared whole; nothing in a signature's padding is parsed.

/** The message that an RSA signature encodes in `bits` bits, if it encodes one. */
function openRsa({ modulus, exponent }: RsaKey, signature: Uint8Array, bits: number): Uint8Array | undefined {
  if (signature.length > MAX_NUMBER_BYTES) return undefined;
  const value = bytesToNumber(signature);
  if (value >= modulus) return undefined;
  const encoded = pow(value, BigInt(exponent), modulus);
  return encoded >> BigInt(bits) === 0n ? numberToBytes(encoded, Math.ceil(bits / 8)) : undefined;
}

const shortElement = (tag: number, ...parts: Uint8Array[]): Uint8Array => {
  const content = concatBytes(...parts);
  return Uint8Array.of(tag, content.length, ...content);
};

/** Checks PKCS#1 v1.5 (RFC 8017, 9.2), and tells which of the two spellings of the hash's name was signed. */
export function pkcs1FormOf(
  key: RsaKey,
  hash: HashName,
  message: Uint8Array,
  signature: Uint8Array,
): "withNull" | "withoutNull" | undefined {
  const encoded = openRsa(key, signature, keyBitsOf(key));
  if (encoded === undefined) return undefined;
  const oid = new Uint8Array(new ObjectIdentifier({ value: HASHES[hash].oid }).toBER());
  const digest = shortElement(TAG.octetString, HASHES[hash].digest(message));
  return (["withNull", "withoutNull"] as const).find((form) => {
    const name = form === "withNull" ? [oid, shortElement(TAG.null)] : [oid];
    const info = shortElement(TAG.sequence, shortElement(TAG.sequence, ...name), digest);
    const padding = new Uint8Array(encoded.length - info.length - 3).fill(0xff);
    return equalBytes(encoded, Uint8Array.of(0, 1, ...padding, 0, ...info));
  });
}

function mgf1(hash: HashName, seed: Uint8Array, length: number): Uint8Array {
  const { digest } = HASHES[hash];
  const blocks = Array.from({ length: Math.ceil(length / digest.outputLen) }, (_, counter) =>
    digest(concatBytes(seed, numberToBytes(BigInt(counter), 4))),
  );
  return concatBytes(...blocks).subarray(0, length);
}

/** Checks RSA-PSS (RFC 8017, 9.1.2), and gives the salt that was signed. */
export function pssSaltOf(
  key: RsaKey,
  { hash, maskHash, saltLength }: Extract<SignatureScheme, { scheme: "rsa-pss" }>,
  message: Uint8Array,
  signature: Uint8Array,
): Uint8Array | undefined {
  const { digest } = HASHES[hash];
  const bits = keyBitsOf(key) - 1;
  const encoded = openRsa(key, signature, bits);
  if (encoded?.at(-1) !== 0xbc || encoded.length < digest.outputLen + saltLength + 2) return undefined;
  const blockLength = encoded.length - digest.outputLen - 1;
  const seed = encoded.subarray(blockLength, -1);
  const masked = bytesToNumber(encoded.subarray(0, blockLength));
  const mask = bytesToNumber(mgf1(maskHash, seed, blockLength));
  // The block is zeros, a one, then the salt.
  const block = BigInt.asUintN(bits - 8 * (digest.outputLen + 1), masked ^ mask);
  const salt = numberToBytes(block, saltLength);
  const salted = concatBytes(new Uint8Array(8), digest(message), salt);
  return block >> BigInt(8 * saltLength) === 1n && equalBytes(seed, digest(salted)) ? salt : undefined;
}

function isEcdsaSignature(key: EcKey, hash: HashName, message: Uint8Array, signature: Uint8Array): boolean {
  const curve = ecdsaOn(key.curve);
  try {
    const pair = Element.parse(signature, "The signature");
    const numbers = new curve.Signature(pair.child(0).integer(), pair.child(1).integer());
    const options = { lowS: false, prehash: false, format: "compact" } as const;
    return curve.verify(numbers.toBytes("compact"), HASHES[hash].digest(message), key.point, options);
  } catch {
    // Not a pair of numbers in range, so not a signature.
    return false;
  }
}

/** Tells whether `key` signed `message` under `scheme`. A key of the wrong kind for the scheme signed nothing. */
export function isSignature(
  key: PublicKey,
  scheme: SignatureScheme,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  if (key.type === "ec") return scheme.scheme === "ecdsa" && isEcdsaSignature(key, scheme.hash, message, signature);
  if (scheme.scheme === "rsa-pss") return pssSaltOf(key, scheme, message, signature) !== undefined;
  return scheme.scheme === "rsa-pkcs1" && pkcs1FormOf(key, scheme.hash, message, signature) !== undefined;
}
