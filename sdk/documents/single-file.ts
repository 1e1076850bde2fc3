// A document that is one file, known by its content: an Aadhaar code as text or picture, or a KYC credential.
import { findAadhaarKey, matchAadhaarKey, parseAadhaar, type AadhaarCode } from "./aadhaar";
import type { AadhaarCertificate } from "./aadhaar-keys";
import { readAadhaarPicture, type LoadQrWasm } from "./aadhaar-picture";
import { textOf } from "./chip-text";
import { verifyCredential } from "./credential";
import { isCredentialFile, parseCredential } from "./credential-file";
import type { IdentityDocument } from "./document";
import { DocumentError } from "./errors";
import type { SizeLimit } from "./named-file";
import { isPicture } from "./picture";

/** A document whose signature holds, or an Aadhaar code whose key is not at hand. */
export type Examined =
  { document: IdentityDocument; certificate?: AadhaarCertificate } | { unverified: AadhaarCode; reason: string };

/** What only an Aadhaar code needs, so that none of it is loaded for another document. */
export interface AadhaarSources {
  loadQrWasm: LoadQrWasm;
  loadCertificates: () => AadhaarCertificate[] | Promise<AadhaarCertificate[]>;
  /** Whether the certificates were named, and did not just lie beside the code. One of them must then fit. */
  areGiven: boolean;
}

export const DOCUMENT_LIMIT: SizeLimit = { bytes: 32 * 2 ** 20, stated: "32 MiB" };

/** Files that people take for the document, by their first bytes. */
const OTHER_FILES: readonly [start: RegExp, advice: string][] = [
  [/^%PDF/, "is a PDF: give a screenshot of the QR code in it"],
  [/^PK[^\w\s]{2}/, "is a ZIP archive: unpack it first"],
  [
    /^(GIF8|BM....\0\0\0\0|II\*\0|MM\0\*|RIFF....WEBP|....ftyp)/s,
    "is a picture or film of another kind: save it as PNG or JPEG",
  ],
  [/^(w[\x80-\x82]|a._)/s, "looks like a chip's: name the two files EF.SOD and EF.DG1, and give their folder"],
];

/** Blank, or opening as a number, an XML code or a scanner's output does. */
const AADHAAR_TEXT = /^\W*($|\d|QR-?Code:|<(\?xml|Print|Q[PD]|O[fK]))/i;

export function unknownFile(saved: Uint8Array): DocumentError {
  const start = String.fromCharCode(...saved.subarray(0, 16));
  const advice =
    OTHER_FILES.find(([pattern]) => pattern.test(start))?.[1] ??
    "is none of a chip's EF.SOD or EF.DG1, an Aadhaar QR as text or picture, and a KYC credential";
  return new DocumentError("UNKNOWN_DOCUMENT", `The file ${advice}.`);
}

const isAadhaarText = (text: string): boolean => AADHAAR_TEXT.test(text) && !/[\0\ufffd]/.test(text.slice(0, 16));

/** Tells whether a file sets out to be a document, whole or not. */
export function looksLikeDocument(saved: Uint8Array): boolean {
  if (isPicture(saved)) return true;
  const text = textOf(saved);
  return isCredentialFile(text) || isAadhaarText(text);
}

async function examineAadhaar(code: AadhaarCode, { loadCertificates, areGiven }: AadhaarSources): Promise<Examined> {
  const certificates = await loadCertificates();
  const keys = certificates.map(({ key }) => key);
  if (!areGiven && findAadhaarKey(code, keys) === undefined) {
    const cause = keys.length === 0 ? "none was given or lies beside the file" : "none beside the file fits it";
    return {
      unverified: code,
      reason: `The Aadhaar code's signature cannot be checked without UIDAI's certificate, and ${cause}.`,
    };
  }
  const document = matchAadhaarKey(code, keys);
  return { document, certificate: certificates.find(({ key }) => key === document.signerKey) };
}

export async function examineSingleFile(saved: Uint8Array, sources: AadhaarSources): Promise<Examined> {
  if (isPicture(saved)) return examineAadhaar(await readAadhaarPicture(saved, sources.loadQrWasm), sources);
  if (saved.length === 0) throw new DocumentError("FILE_EMPTY", "The file is empty.");
  const text = textOf(saved);
  if (isCredentialFile(text)) {
    const document = parseCredential(text);
    verifyCredential(document);
    return { document };
  }
  if (!isAadhaarText(text)) throw unknownFile(saved);
  return examineAadhaar(parseAadhaar(text), sources);
}

export function verifiedDocument(examined: Examined): IdentityDocument {
  if ("document" in examined) return examined.document;
  throw new DocumentError("SIGNER_CERTIFICATE_MISSING", examined.reason);
}
