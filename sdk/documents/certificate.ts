import { hashEcKey, hashRsaKey } from "../encoding/signer";
import { OID, unsupportedAlgorithm } from "./algorithms";
import { TAG, type Element } from "./ber";
import { coordinatesOf, curveBits, readCurve, type CurveName } from "./curves";
import { DocumentError } from "./errors";

export interface RsaKey {
  type: "rsa";
  modulus: bigint;
  exponent: number;
}

export interface EcKey {
  type: "ec";
  curve: CurveName;
  /** In the encoding of SEC 1. */
  point: Uint8Array;
}

export type PublicKey = RsaKey | EcKey;

/** The parts of an X.509 certificate that tell whose it is. */
export interface CertificateFields {
  serialNumber: bigint;
  issuer: Element;
  keyInfo: Element;
  keyIdentifier: Uint8Array | undefined;
}

export const RSA_BITS = { least: 1024, most: 8192 };

export const keyBitsOf = (key: PublicKey): number =>
  key.type === "rsa" ? key.modulus.toString(2).length : curveBits(key.curve);

/** The hash by which the registries know a document signer's key. */
export const keyHashOf = (key: PublicKey): bigint =>
  key.type === "rsa" ? hashRsaKey(key) : hashEcKey({ curve: key.curve, point: coordinatesOf(key.curve, key.point) });

export function readCertificate(certificate: Element): CertificateFields {
  const body = certificate.child(0);
  // A certificate of version 1 leaves its version out.
  const first = body.child(0).tag === TAG.context ? 1 : 0;
  const extensions = body.explicit(3)?.children() ?? [];
  const identifier = extensions.find((extension) => extension.child(0).oid() === OID.subjectKeyIdentifier);
  const value = identifier?.optional(TAG.octetString);
  return {
    serialNumber: body.child(first).integer(),
    issuer: body.child(first + 2),
    keyInfo: body.child(first + 5),
    keyIdentifier: value?.parseInner(value.octets()).octets(),
  };
}

/** Throws unless two numbers are an RSA key of a size that is read. */
export function rsaKeyOf(modulus: bigint, exponent: bigint): RsaKey {
  if (modulus % 2n === 0n || exponent % 2n === 0n || exponent === 1n) {
    throw new DocumentError("INVALID_KEY", "The signer's RSA key is invalid: its numbers must be odd and above 1.");
  }
  const key = { type: "rsa", modulus, exponent: Number(exponent) } as const;
  if (keyBitsOf(key) < RSA_BITS.least || keyBitsOf(key) > RSA_BITS.most || exponent >= 2n ** 32n) {
    const limits = `${RSA_BITS.least} to ${RSA_BITS.most} bits and an exponent below 2^32`;
    throw new DocumentError("UNSUPPORTED", `The signer's RSA key is unsupported: it must have ${limits}.`);
  }
  return key;
}

const readRsaKey = (numbers: Element): RsaKey => rsaKeyOf(numbers.child(0).integer(), numbers.child(1).integer());

/** Reads a SubjectPublicKeyInfo. */
export function readPublicKey(keyInfo: Element): PublicKey {
  const [algorithm, bits] = [keyInfo.child(0), keyInfo.child(1).bits()];
  const oid = algorithm.child(0).oid();
  if (oid === OID.rsaKey || oid === OID.rsaPss) return readRsaKey(keyInfo.parseInner(bits));
  if (oid === OID.ecKey) return { type: "ec", curve: readCurve(algorithm.child(1)), point: bits };
  throw unsupportedAlgorithm("key algorithm", oid);
}
