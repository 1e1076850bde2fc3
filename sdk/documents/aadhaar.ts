import { pow } from "@noble/curves/abstract/modular";
import { bytesToNumber } from "../encoding/field";
import { NAME_LENGTH, type IdentityRecord } from "../encoding/record";
import { hashRsaKey, type Signer } from "../encoding/signer";
import { AADHAAR_ISSUER, aadhaarRecord, readAadhaarFields } from "./aadhaar-fields";
import { unpackAadhaar } from "./aadhaar-packing";
import { keyBitsOf, type RsaKey } from "./certificate";
import { DocumentError } from "./errors";
import { pkcs1FormOf } from "./signature";

/** A Secure QR taken apart. It names no key, so nothing in it is authentic until {@link matchAadhaarKey} finds one. */
export interface AadhaarCode {
  documentType: "aadhaar";
  /** `V1` for a code that states none. */
  version: string;
  record: IdentityRecord;
  /** They hold the holder's address and photo too. */
  signedBytes: Uint8Array;
  signature: Uint8Array;
}

/** A Secure QR with the key that signed it. */
export interface AadhaarDocument extends AadhaarCode {
  signerKey: RsaKey;
}

/** What 26 blocks of SHA-256 hold. */
export const MAX_AADHAAR_SIGNED_BYTES = 1655;
const MAX_AADHAAR_NAME_BYTES = 99;

const KEY = { bits: 2048, exponent: 65537 };
const SIGNATURE_BYTES = KEY.bits / 8;
const PADDING = `1${"ff".repeat(32)}`;

/** Takes the decimal text of a Secure QR apart. */
export function parseAadhaar(text: string): AadhaarCode {
  return readAadhaarBytes(unpackAadhaar(text));
}

/** Takes the unpacked bytes of a Secure QR apart. */
export function readAadhaarBytes(bytes: Uint8Array): AadhaarCode {
  const signedBytes = bytes.slice(0, -SIGNATURE_BYTES);
  const fields = readAadhaarFields(signedBytes);
  return {
    documentType: "aadhaar",
    version: fields.version ?? "V1",
    record: aadhaarRecord(fields),
    signedBytes,
    signature: bytes.slice(-SIGNATURE_BYTES),
  };
}

const formOf = ({ signedBytes, signature }: AadhaarCode, key: RsaKey): ReturnType<typeof pkcs1FormOf> =>
  pkcs1FormOf(key, "sha256", signedBytes, signature);

function invalidSignature(cause: string): DocumentError {
  return new DocumentError("INVALID_SIGNATURE", `The Aadhaar code's signature ${cause}.`);
}

/**
 * The key that made a code's signature, whatever it was made over: only that key opens it to PKCS#1's padding. This
 * tells an altered code from one whose certificate is missing, and verifies nothing.
 */
export function findAadhaarKey({ signature }: AadhaarCode, keys: readonly RsaKey[]): RsaKey | undefined {
  const value = bytesToNumber(signature);
  return keys.find(({ modulus, exponent }) => pow(value, BigInt(exponent), modulus).toString(16).startsWith(PADDING));
}

/** Gives a code the key, out of some, that signed it. Whether that key is UIDAI's is for a registry to say. */
export function matchAadhaarKey(code: AadhaarCode, keys: readonly RsaKey[]): AadhaarDocument {
  const signerKey = keys.find((key) => formOf(code, key) !== undefined);
  if (signerKey !== undefined) return { ...code, signerKey };
  if (findAadhaarKey(code, keys)) throw invalidSignature("is over other data: the code was altered");
  throw invalidSignature("fits none of the given certificates: the code was altered, or another key signed it");
}

/** Throws unless the document's key signed its bytes, and its record is the one in those bytes. */
export function verifyAadhaar(document: AadhaarDocument): void {
  if (formOf(document, document.signerKey) === undefined) {
    throw invalidSignature("is invalid: the code was altered, or another key signed it");
  }
  const signed = aadhaarRecord(readAadhaarFields(document.signedBytes));
  const facts = Object.keys(signed) as (keyof IdentityRecord)[];
  if (facts.some((fact) => signed[fact] !== document.record[fact])) throw invalidSignature("is over another record");
}

/** What governance enrols so that the Aadhaar registry accepts the codes of this key. */
export function aadhaarSigner(key: RsaKey): Signer {
  return { keyHash: hashRsaKey(key), country: AADHAAR_ISSUER };
}

/** Throws `UNSUPPORTED`, naming the limit, unless the Aadhaar circuit can take the code, and its key if it has one. */
export function assertAadhaarSupported(code: AadhaarCode | AadhaarDocument): void {
  const { record, signedBytes, version } = code;
  const { name, sex } = readAadhaarFields(signedBytes);
  const key = "signerKey" in code ? code.signerKey : undefined;
  const limits: [isOver: boolean, what: string][] = [
    [
      signedBytes.length > MAX_AADHAAR_SIGNED_BYTES,
      `${signedBytes.length} signed bytes (the limit is ${MAX_AADHAAR_SIGNED_BYTES})`,
    ],
    [version.length > 2, "a version of more than one digit"],
    [name.length > MAX_AADHAAR_NAME_BYTES, `a name of more than ${MAX_AADHAAR_NAME_BYTES} bytes`],
    [/[\x80-\xff]/.test(name), "a name with a character outside ASCII"],
    [record.surname.length > NAME_LENGTH, `a last name of more than ${NAME_LENGTH} letters`],
    [record.givenNames.length > NAME_LENGTH, `given names of more than ${NAME_LENGTH} characters`],
    [record.birthDate === null, "a code with no birth date"],
    [!/^[A-Za-z]$/.test(sex), "a sex that is not one letter"],
    [
      key !== undefined && (keyBitsOf(key) !== KEY.bits || key.exponent !== KEY.exponent),
      `a key other than RSA with ${KEY.bits} bits and the exponent ${KEY.exponent}`,
    ],
    [
      key !== undefined && formOf(code, key) === "withoutNull",
      "a PKCS#1 signature whose DigestInfo has no NULL parameters",
    ],
  ];
  const over = limits.find(([isOver]) => isOver);
  if (over) throw new DocumentError("UNSUPPORTED", `The Aadhaar code is unsupported: no circuit covers ${over[1]}.`);
}
