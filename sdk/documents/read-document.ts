import { readdir } from "node:fs/promises";
import path from "node:path";
import type { IsoDate } from "../encoding/date";
import { certificatesBeside, readAadhaarCertificates } from "./aadhaar-certificates";
import { isChipFileName } from "./chip-copies";
import { readChipFolder } from "./chip-files";
import type { IdentityDocument } from "./document";
import { DocumentError } from "./errors";
import { isPicture } from "./picture";
import { isFolder, readQrWasm, readSaved, unreadable } from "./saved-file";
import { DOCUMENT_LIMIT, examineSingleFile, verifiedDocument, type Examined } from "./single-file";

export interface ReadDocumentOptions {
  /** Settles the century of an MRZ's birth date. */
  today: IsoDate;
  /** For an Aadhaar code: files or folders of UIDAI's certificates. The default is those that lie beside the code. */
  certificates?: readonly string[];
}

async function examineFile(file: string, { today, certificates = [] }: ReadDocumentOptions): Promise<Examined> {
  const saved = await readSaved(file, "The document", DOCUMENT_LIMIT);
  if (!isPicture(saved) && isChipFileName(path.basename(file))) {
    return { document: await readChipFolder(path.dirname(file), { today }) };
  }
  const areGiven = certificates.length > 0;
  return examineSingleFile(saved, {
    loadQrWasm: readQrWasm,
    loadCertificates: () => (areGiven ? readAadhaarCertificates(certificates) : certificatesBeside(file)),
    areGiven,
  });
}

/** {@link readDocument} for showing a document: an Aadhaar code with no certificate at hand is given, unverified. */
export async function examineDocument(source: string, options: ReadDocumentOptions): Promise<Examined> {
  if (!(await isFolder(source, "The document"))) return examineFile(source, options);
  const entries = await readdir(source).catch(unreadable("The document's folder"));
  if (entries.some(isChipFileName)) return { document: await readChipFolder(source, options) };
  const advice = "for an Aadhaar QR or a credential, name the file itself";
  throw new DocumentError("FILE_MISSING", `EF.SOD and EF.DG1 are missing from the folder: ${advice}.`);
}

/**
 * Reads any document and verifies its signature: a folder of chip files or one of those files, an Aadhaar Secure QR as
 * text, PNG or JPEG, or a KYC credential file. Whether its signer is trusted is for a registry to say.
 */
export async function readDocument(source: string, options: ReadDocumentOptions): Promise<IdentityDocument> {
  return verifiedDocument(await examineDocument(source, options));
}
