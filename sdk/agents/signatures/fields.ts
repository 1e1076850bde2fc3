import { isInnerList, parseDictionary, type Dictionary, type InnerList } from "structured-headers";
import type { SignedRequest } from "../pipeline/scheme";
import { malformed } from "./errors";

/** For each header that is parsed before any signature is known to hold. */
export const MAX_HEADER_LENGTH = 8192;

export interface MessageSignature {
  label: string;
  /** The covered components, and the parameters. */
  input: InnerList;
  bytes: Uint8Array;
}

export function dictionaryOf(header: string): Dictionary | undefined {
  try {
    return header.length <= MAX_HEADER_LENGTH ? parseDictionary(header) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Pairs the members of `Signature-Input` with those of `Signature`.
 * @throws SignatureError `MALFORMED_SIGNATURE`
 */
export function signaturesOf(headers: SignedRequest["headers"]): MessageSignature[] {
  const read = (name: string): Dictionary =>
    dictionaryOf(headers.get(name) ?? "") ??
    malformed(`The header ${name} is not a structured dictionary of at most ${MAX_HEADER_LENGTH} characters.`);
  const signatures = read("signature");
  return Array.from(read("signature-input"), ([label, input]) => {
    const bytes = signatures.get(label)?.[0];
    if (!isInnerList(input)) malformed("A member of signature-input is not a list of components.");
    if (!(bytes instanceof ArrayBuffer)) malformed("A member of signature-input has no signature under its label.");
    return { label, input, bytes: new Uint8Array(bytes) };
  });
}
