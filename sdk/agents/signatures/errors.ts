import { PassrootError } from "../../encoding/errors";

/** A key, a file of keys or a signature that cannot be used. No message holds a private key. */
export class SignatureError extends PassrootError<
  | "INVALID_KEY"
  | "INVALID_NAMESPACE"
  | "INVALID_REQUEST"
  | "MALFORMED_SIGNATURE"
  | "FILE_UNREADABLE"
  | "FILE_UNWRITABLE"
  | "INVALID_KEY_FILE"
  | "KEY_EXPOSED"
  | "IDENTITY_NOT_FOUND"
  | "KEY_SOURCE_FAILED"
> {}

export function malformed(message: string): never {
  throw new SignatureError("MALFORMED_SIGNATURE", message);
}
