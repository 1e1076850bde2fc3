// The keys that may have signed an Aadhaar code, from the bytes of certificate files.
import { sha256 } from "@noble/hashes/sha2";
import { hex } from "@scure/base";
import { printable } from "../encoding/errors";
import { Element, TAG } from "./ber";
import { readCertificate, readPublicKey, type RsaKey } from "./certificate";
import { decodeChipFile, textOf } from "./chip-text";
import { DocumentError } from "./errors";
import { assertSize, type NamedFile, type SizeLimit } from "./named-file";

/** A certificate that may be UIDAI's. Only its key is read: neither its chain nor its dates are checked. */
export interface AadhaarCertificate {
  /** The name of its file, with no folder. */
  file: string;
  /** The SHA-256 of its DER in hex, to compare with what UIDAI publishes. */
  fingerprint: string;
  key: RsaKey;
}

export const CERTIFICATE_LIMIT: SizeLimit = { bytes: 262_144 };

/** What is taken from a folder. A file that is named outright may have any ending. */
export const isCertificateName = (name: string): boolean => /^[^.].*\.(cer|crt|der|pem)$/i.test(name);

const PEM_BLOCK = /-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g;

function dersIn(saved: Uint8Array, what: string): Uint8Array[] {
  const blocks = [...textOf(saved).matchAll(PEM_BLOCK)].map(([, base64]) => new TextEncoder().encode(base64));
  return (blocks.length > 0 ? blocks : [saved]).map((block) => decodeChipFile(block, what));
}

function keyIn(der: Uint8Array, what: string): Omit<AadhaarCertificate, "file"> | undefined {
  if (der.length === 0) throw new DocumentError("FILE_EMPTY", `${what} is empty.`);
  const certificate = der[0] === TAG.sequence ? Element.parse(der, what) : undefined;
  // A key, which people mistake for a certificate, has another number of parts.
  if (certificate?.children().length !== 3) {
    throw new DocumentError("FILE_MALFORMED", `${what} is not an X.509 certificate in DER or PEM.`);
  }
  const key = readPublicKey(readCertificate(certificate).keyInfo);
  return key.type === "rsa" ? { fingerprint: hex.encode(sha256(certificate.bytes)), key } : undefined;
}

/** The RSA certificates in a file. */
export function certificatesIn({ name, bytes }: NamedFile): AadhaarCertificate[] {
  const what = `The certificate ${printable(name)}`;
  assertSize(bytes.length, what, CERTIFICATE_LIMIT);
  const keys = dersIn(bytes, what).flatMap((der) => keyIn(der, what) ?? []);
  return keys.map((found) => ({ file: name, ...found }));
}
