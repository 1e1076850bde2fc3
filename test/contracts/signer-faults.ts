import { generateKeyPairSync } from "node:crypto";
import { authorityExtensions, SIGNER_EXTENSIONS } from "../../sdk/testing/certificate";
import * as der from "../../sdk/testing/der";
import { MODULUS } from "./certificate-faults";
import { algorithm, extension, extensions, hex, keyInfoOf, rsaKeyInfo } from "./certificates";
import { ecdsa, HASHES, rsaKey } from "./country-keys";
import { nameIn, type Change } from "./signer-certificates";

const withOnly = (...list: Uint8Array[]): Change => ({ extensions: extensions(...list) });
const withAlso = (...list: Uint8Array[]): Change => withOnly(...SIGNER_EXTENSIONS, ...list);
const usage = (bits: number) => withOnly(extension("2.5.29.15", der.bitString(Uint8Array.of(bits))));
const purpose = (id: string, isCritical = true) =>
  withAlso(extension("2.5.29.37", der.sequence(der.oid(id)), isCritical));

/** The SubjectPublicKeyInfo of a new key, as OpenSSL writes it. */
export const ecKeyInfo = (namedCurve: string, paramEncoding: "named" | "explicit" = "named") =>
  keyInfoOf(generateKeyPairSync("ec", { namedCurve, paramEncoding }).privateKey);

/** A P-256 key that spells its curve out, with one bit changed in the number that starts with these digits. */
function withParameterChanged(digits: string): Change {
  const keyInfo = ecKeyInfo("P-256", "explicit");
  keyInfo[keyInfo.indexOf(hex(digits)) + digits.length / 2] ^= 1;
  return { keyInfo };
}

function withPoint(change: (point: Buffer) => Uint8Array): Change {
  const named = der.sequence(der.oid("1.2.840.10045.2.1"), der.oid("1.2.840.10045.3.1.7"));
  return { keyInfo: der.sequence(named, der.bitString(change(ecKeyInfo("P-256").subarray(-65)))) };
}

const PARAMETERS = {
  "kind of field": "2a8648ce3d01",
  version: "3081f70201",
  prime: "022100ffffffff00000001",
  a: "0420ffffffff00000001",
  b: "5ac635d8",
  generator: "6b17d1f2",
  order: "bce6faad",
};

/** One fault each, by the error that it gets, and the error's values where they say something. */
export const FAULTS: Record<string, [fault: string, change: () => Change, ...args: unknown[]][]> = {
  NotSignedByCountryKey: [
    ["a signature by another key", () => ({ signedBy: rsaKey("stranger") })],
    ["a signature by its own key, under the country's name", () => ({ signedBy: rsaKey("signer") })],
    ["an RSA signature that is called ECDSA", () => ({ scheme: ecdsa("sha256") })],
    ["a signature with another hash than it names", () => ({ algorithm: algorithm(HASHES.sha512.rsa) })],
  ],
  SelfSignedCertificate: [
    ["a self-signed certificate", () => ({ issuer: nameIn("NL", "Signer"), signedBy: rsaKey("signer") })],
    ["the country's key under a signer's name", () => ({ keyInfo: keyInfoOf(rsaKey("country")) })],
  ],
  SignatureAlgorithmMismatch: [["another algorithm outside", () => ({ outerAlgorithm: algorithm(HASHES.sha1.rsa) })]],
  UnsupportedSignatureAlgorithm: [["MD5", () => ({ algorithm: algorithm("1.2.840.113549.1.1.4") })]],
  UnsupportedCertificateVersion: [["version 1", () => ({ version: hex(""), extensions: hex("") })]],
  SignerIsAuthority: [
    ["the country's next key", () => withOnly(...authorityExtensions(0))],
    ["an authority with a signer's key usage", () => withAlso(extension("2.5.29.19", der.sequence(der.TRUE), false))],
  ],
  NotDocumentSigner: [
    ["a master list's signer", () => purpose("2.23.136.1.1.3"), "0x678108010103"],
    ["a deviation list's signer", () => purpose("2.23.136.1.1.8"), "0x678108010108"],
    ["a master list's signer whose purpose is not critical", () => purpose("2.23.136.1.1.3", false)],
    ["a web server", () => purpose("1.3.6.1.5.5.7.3.1", false)],
  ],
  SignerCannotSign: [
    ["non-repudiation alone", () => usage(0x40), "0x4000"],
    ["no key usage", () => ({ extensions: hex("") }), "0x0000"],
  ],
  KeyUsageTooWide: [
    ["a key that also signs certificates", () => usage(0x84), "0x8400"],
    ["a key that also signs revocation lists", () => usage(0x82)],
    ["a key that also encrypts", () => usage(0xa0)],
  ],
  UnknownCriticalExtension: [["an unknown critical extension", () => withAlso(extension("1.2.3", der.NULL)), "0x2a03"]],
  DuplicateExtension: [["key usage twice", () => withAlso(...SIGNER_EXTENSIONS)]],
  SignerOfAnotherCountry: [
    ["another country's name", () => ({ subject: nameIn("BE", "Signer") }), "0x4245", "0x4e4c"],
    ["a longer code that starts like the country's", () => ({ subject: nameIn("NLD", "Signer") })],
    ["no country", () => ({ subject: nameIn(null, "Signer") }), "0x", "0x4e4c"],
  ],
  UnsupportedPublicKey: [
    ["exponent 1", () => ({ keyInfo: rsaKeyInfo(MODULUS, 1) })],
    ["an even exponent", () => ({ keyInfo: rsaKeyInfo(MODULUS, 4) })],
    ["an exponent of 33 bits", () => ({ keyInfo: rsaKeyInfo(MODULUS, 2 ** 32 + 3) })],
    ["a modulus of 2,047 bits", () => ({ keyInfo: rsaKeyInfo(MODULUS - 2n, 65537) })],
    ["a modulus of 8,193 bits", () => ({ keyInfo: rsaKeyInfo((1n << 8192n) + 1n, 65537) })],
    ["an Ed25519 key", () => ({ keyInfo: keyInfoOf(generateKeyPairSync("ed25519").privateKey) })],
    ["a curve of 192 bits", () => ({ keyInfo: ecKeyInfo("prime192v1") })],
    ["an unknown curve that is spelt out", () => ({ keyInfo: ecKeyInfo("secp256k1", "explicit") })],
    ["a compressed point", () => withPoint((point) => Uint8Array.of(2, ...point.subarray(1, 33)))],
    ["a hybrid point", () => withPoint((point) => Uint8Array.of(6, ...point.subarray(1)))],
    ...Object.entries(PARAMETERS).map(([name, digits]): [string, () => Change] => [
      `P-256 with another ${name}`,
      () => withParameterChanged(digits),
    ]),
  ],
  MalformedDer: [
    ["a key whose length runs into the extensions", () => ({ keyInfo: hex("30043000") })],
    ["bytes after the key's numbers", () => ({ keyInfo: der.sequence(rsaKeyInfo(MODULUS, 3).subarray(4), der.NULL) })],
    ["an empty list of purposes", () => withAlso(extension("2.5.29.37", der.sequence(), false))],
    ["a purpose with no identifier", () => withAlso(extension("2.5.29.37", hex("30020600"), false))],
    ["a critical extension with no identifier", () => withAlso(der.sequence(hex("0600"), der.TRUE, hex("0400")))],
  ],
};
