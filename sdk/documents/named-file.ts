import { DocumentError } from "./errors";

/** A file that is already in memory, such as one that a person picked in a browser. */
export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

export interface SizeLimit {
  bytes: number;
  /** How a refusal puts the limit, if not in bytes. */
  stated?: string;
}

export function assertSize(size: number, what: string, { bytes, stated = `${bytes} bytes` }: SizeLimit): void {
  if (size > bytes) throw new DocumentError("FILE_TOO_LARGE", `${what} is larger than the limit of ${stated}.`);
}
