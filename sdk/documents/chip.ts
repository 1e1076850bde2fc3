import type { IsoDate } from "../encoding/date";
import type { IdentityRecord } from "../encoding/record";
import type { Signer } from "../encoding/signer";
import { HASHES, OID, readHash, type HashName, type SignatureScheme } from "./algorithms";
import { Element, TAG } from "./ber";
import { equalBytes } from "./bytes";
import { keyBitsOf, keyHashOf, type PublicKey } from "./certificate";
import type { CurveName } from "./curves";
import { DocumentError } from "./errors";
import { parseMrz, type MrzFormat } from "./mrz";
import { isSignature } from "./signature";
import { readSignedData } from "./signed-data";

/** The two files of a chip that registration needs: `EF.SOD` and `EF.DG1`. */
export interface ChipFiles {
  sod: Uint8Array;
  dg1: Uint8Array;
}

/** `hash` is the signature's, over the signed attributes. An issuer may choose each of the three hashes apart. */
export type ChipAlgorithm = SignatureScheme & {
  /** The hash of the security object. */
  contentHash: HashName;
  /** The hash of each data group. */
  groupHash: HashName;
  keyBits: number;
  exponent?: number;
  curve?: CurveName;
};

/** A chip's files taken apart, every signed byte as it was signed. */
export interface ChipDocument {
  documentType: "passport" | "idCard";
  format: MrzFormat;
  code: string;
  record: IdentityRecord;
  /** `EF.SOD` without the chip's wrapper and padding. With `dg1`, it is the source of all the rest. */
  sod: Uint8Array;
  dg1: Uint8Array;
  /** The hash of DG1, as the security object states it. */
  dg1Hash: Uint8Array;
  /** The list of the data groups' hashes: CMS's eContent. */
  securityObject: Uint8Array;
  /** The hash of the security object, as the signed attributes state it. */
  messageDigest: Uint8Array;
  /** With the tag 0x31, as they are signed. */
  signedAttributes: Uint8Array;
  signature: Uint8Array;
  algorithm: ChipAlgorithm;
  signerKey: PublicKey;
  /** The document signer's X.509 certificate. */
  signerCertificate: Uint8Array;
}

export const CHIP_FILES = {
  sod: { name: "EF.SOD", tag: 0x77 },
  dg1: { name: "EF.DG1", tag: 0x61 },
} as const;

/** A real `EF.SOD` is a few thousand bytes. */
export const MAX_CHIP_FILE_BYTES = 32_768;

/** ICAO's identifier of a security object, and those that some states' documents carry in its place. */
const CONTENT_TYPES = [OID.securityObject, "1.3.27.1.1.1", "1.2.528.1.1006.1.20.1", "1.2.840.113549.1.7.1"];

const MRZ_TAG = Uint8Array.of(0x5f, 0x1f);

function openFile(files: ChipFiles, kind: keyof ChipFiles): Element {
  const [bytes, { name, tag }] = [files[kind], CHIP_FILES[kind]];
  if (bytes.length === 0) throw new DocumentError("FILE_EMPTY", `${name} is empty.`);
  if (bytes.length > MAX_CHIP_FILE_BYTES) {
    throw new DocumentError("FILE_TOO_LARGE", `${name} is larger than the limit of ${MAX_CHIP_FILE_BYTES} bytes.`);
  }
  // Some readers save the CMS structure of EF.SOD without the chip's wrapper.
  if (bytes[0] !== tag && !(kind === "sod" && bytes[0] === TAG.sequence)) {
    const fault = `it does not start with the tag 0x${tag.toString(16)}`;
    throw new DocumentError("FILE_MALFORMED", `${name} is malformed or another file: ${fault}.`);
  }
  // A copy, so that the document does not change when the caller reuses the buffer.
  return Element.parse(Uint8Array.from(bytes), name);
}

function mrzOf(dg1: Element): string {
  const zone = dg1.child(0, CHIP_FILES.dg1.tag);
  if (!equalBytes(zone.bytes.subarray(0, 2), MRZ_TAG)) dg1.refuse("it holds no MRZ");
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(zone.content);
  // The circuit reads these very bytes, so they get none of the leeway that typed text does.
  return /^[A-Z\d<]*$/.test(text) ? text : dg1.refuse("its MRZ holds a character other than A to Z, 0 to 9 and <");
}

function dg1HashOf(securityObject: Element): Uint8Array {
  const groups = securityObject.child(2).children();
  const [group, ...others] = groups.filter((entry) => entry.child(0).integer() === 1n);
  if (group === undefined || others.length > 0) securityObject.refuse("it must list exactly one hash of DG1");
  return group.child(1).octets();
}

/** Takes a chip's files apart and checks the MRZ. Nothing in the result is authentic until {@link verifyChip} passes. */
export function readChip(files: ChipFiles, { today }: { today: IsoDate }): ChipDocument {
  const dg1 = openFile(files, "dg1");
  const mrz = parseMrz(mrzOf(dg1), { today });
  const sod = openFile(files, "sod");
  const contentInfo = sod.tag === TAG.sequence ? sod : sod.child(0, CHIP_FILES.sod.tag);
  const { content, contentHash, scheme, ...signed } = readSignedData(contentInfo, CONTENT_TYPES);
  const securityObject = sod.parseInner(content);
  const key = signed.signerKey;
  return {
    documentType: mrz.format === "TD3" ? "passport" : "idCard",
    ...mrz,
    sod: contentInfo.bytes,
    dg1: dg1.bytes,
    dg1Hash: dg1HashOf(securityObject),
    securityObject: content,
    ...signed,
    algorithm: {
      ...scheme,
      contentHash,
      groupHash: readHash(securityObject.child(1)),
      keyBits: keyBitsOf(key),
      ...(key.type === "rsa" ? { exponent: key.exponent } : { curve: key.curve }),
    },
  };
}

/**
 * Throws unless the certificate inside the document signed its MRZ, by way of the security object and the signed
 * attributes. Anyone can make such a certificate: whether the signer is trusted is for a registry to say.
 */
export function verifyChip(document: ChipDocument): void {
  const { algorithm, signerKey, signedAttributes, signature } = document;
  const { digest, label } = HASHES[algorithm.groupHash];
  if (!equalBytes(digest(document.dg1), document.dg1Hash)) {
    const cause =
      document.dg1Hash.length === digest.outputLen
        ? "one of them was altered, or they are from different documents"
        : `that hash has ${document.dg1Hash.length} bytes, where ${label} gives ${digest.outputLen}`;
    throw new DocumentError("DG1_HASH_MISMATCH", `EF.DG1 does not match its hash in EF.SOD: ${cause}.`);
  }
  if (!equalBytes(HASHES[algorithm.contentHash].digest(document.securityObject), document.messageDigest)) {
    const cause = "its security object does not match the signed message digest";
    throw new DocumentError("MESSAGE_DIGEST_MISMATCH", `EF.SOD was altered: ${cause}.`);
  }
  if (!isSignature(signerKey, algorithm, signedAttributes, signature)) {
    const cause = "the file was altered, or its signer's certificate holds another key";
    throw new DocumentError("INVALID_SIGNATURE", `The signature in EF.SOD is invalid: ${cause}.`);
  }
}

/**
 * The signer that a registry must already trust for this document to register. The country is the document's own
 * claim, so this is what to look up, and no ground for enrolling it.
 */
export function signerOf({ signerKey, record }: ChipDocument): Signer {
  return { keyHash: keyHashOf(signerKey), country: record.issuer };
}
