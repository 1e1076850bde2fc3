// Reads a document from files in memory, with nothing of Node's.
import type { IsoDate } from "../encoding/date";
import { certificatesIn, isCertificateName } from "./aadhaar-keys";
import { noQrReader } from "./aadhaar-picture";
import { isChipFileName, readChipCopies } from "./chip-copies";
import type { IdentityDocument } from "./document";
import { DocumentError } from "./errors";
import { assertSize, type NamedFile } from "./named-file";
import { DOCUMENT_LIMIT, examineSingleFile, looksLikeDocument, unknownFile, verifiedDocument } from "./single-file";

export interface ReadDocumentFilesOptions {
  /** Settles the century of an MRZ's birth date. */
  today: IsoDate;
  /** For an Aadhaar code: UIDAI's certificates, beside any that are among the files. */
  certificates?: readonly NamedFile[];
  /** For a picture: your own copy of `zxing-wasm/reader/zxing_reader.wasm`, or its URL, which is fetched only then. */
  qrWasm?: Uint8Array | URL | string;
}

const MAX_FILES = 100;
const FETCH_TIMEOUT_MS = 120_000;

async function loadQrWasm(source: ReadDocumentFilesOptions["qrWasm"]): Promise<Uint8Array> {
  if (source === undefined) throw noQrReader("was not given as qrWasm");
  if (ArrayBuffer.isView(source)) return source;
  const bytes = await fetch(source, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) })
    .then((response) => (response.ok ? response.arrayBuffer() : undefined))
    .catch(() => undefined);
  if (bytes === undefined) throw noQrReader("could not be fetched");
  return new Uint8Array(bytes);
}

/** The one document among the files. Whatever else came along, such as a folder's README, is passed over. */
function documentAmong(files: readonly NamedFile[]): Uint8Array {
  const candidates = files.filter(({ name }) => !isCertificateName(name)).map(({ bytes }) => bytes);
  for (const { length } of candidates) assertSize(length, "The document", DOCUMENT_LIMIT);
  const [found, other] = candidates.filter(looksLikeDocument);
  if (other) throw new DocumentError("FILE_AMBIGUOUS", "Several of the files may be a document: give one at a time.");
  if (found) return found;
  if (candidates[0]) throw unknownFile(candidates[0]);
  const cause = files.length === 0 ? "No file was given" : "Only certificates were given: add the Aadhaar code";
  throw new DocumentError("FILE_MISSING", `${cause}.`);
}

/**
 * Reads the one document in the files that a person picked, and verifies its signature: a chip's files, an Aadhaar
 * Secure QR as text, PNG or JPEG, or a KYC credential. Whether its signer is trusted is for a registry to say.
 */
export async function readDocumentFiles(
  picked: readonly NamedFile[],
  { today, certificates = [], qrWasm }: ReadDocumentFilesOptions,
): Promise<IdentityDocument> {
  if (picked.length > MAX_FILES) throw new DocumentError("FILE_TOO_LARGE", `More than ${MAX_FILES} files were given.`);
  const files = picked.map(({ name, bytes }) => ({ name: name.split(/[\\/]/).at(-1) ?? name, bytes }));
  if (files.some(({ name }) => isChipFileName(name))) return readChipCopies(files, "selection", { today });
  const examined = await examineSingleFile(documentAmong(files), {
    loadQrWasm: () => loadQrWasm(qrWasm),
    loadCertificates: () =>
      [...certificates, ...files.filter(({ name }) => isCertificateName(name))].flatMap(certificatesIn),
    areGiven: certificates.length > 0,
  });
  return verifiedDocument(examined);
}
