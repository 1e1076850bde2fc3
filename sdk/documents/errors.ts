import { PassrootError } from "../encoding/errors";

/** A document that cannot be read, is not authentic, or is of a kind that no circuit covers. */
export class DocumentError extends PassrootError<
  | "FILE_MISSING"
  | "FILE_UNREADABLE"
  | "FILE_AMBIGUOUS"
  | "FILE_EMPTY"
  | "FILE_TOO_LARGE"
  | "FILE_TRUNCATED"
  | "FILE_MALFORMED"
  | "UNKNOWN_DOCUMENT"
  | "QR_NOT_FOUND"
  | "QR_READER_MISSING"
  | "NOT_AADHAAR"
  | "AADHAAR_OLD_FORMAT"
  | "INVALID_MRZ"
  | "WRONG_CHECK_DIGIT"
  | "DG1_HASH_MISMATCH"
  | "MESSAGE_DIGEST_MISMATCH"
  | "SIGNER_CERTIFICATE_MISSING"
  | "INVALID_SIGNATURE"
  | "INVALID_KEY"
  | "UNSUPPORTED"
> {}
