import * as z from "zod";
import { DOCUMENT_TYPE_NAMES } from "../encoding/document-type";
import { assertRecord } from "../encoding/record";
import type { Credential } from "./credential";
import { fieldElement, formatStored, parseStored, point, storedFormatOf } from "./credential-json";

export const recordShape = z.strictObject({
  issuer: z.string(),
  nationality: z.string().nullable(),
  surname: z.string(),
  givenNames: z.string(),
  number: z.string(),
  birthDate: z.string().nullable(),
  expiry: z.string().nullable(),
  sex: z.enum(["F", "M", "X"]),
});

const CREDENTIAL = {
  format: "passroot.credential",
  name: "credential file",
  shape: z.strictObject({
    documentType: z.enum(DOCUMENT_TYPE_NAMES),
    record: recordShape,
    issuerKey: point,
    signature: z.strictObject({ r8: point, s: fieldElement }),
  }),
};

/** The text of a credential file. Whoever holds it can register it, so it is a secret until its owner has. */
export function serializeCredential({ documentType, record, issuerKey, signature: { r8, s } }: Credential): string {
  // Named one by one, so that nothing else that the caller's record holds is written, unsigned, beside them.
  const { issuer, nationality, surname, givenNames, number, birthDate, expiry, sex } = record;
  return formatStored(CREDENTIAL, {
    documentType,
    record: { issuer, nationality, surname, givenNames, number, birthDate, expiry, sex },
    issuerKey,
    signature: { r8, s },
  });
}

/** Reads a credential file. It leaves the signature to `verifyDocument`. */
export function parseCredential(text: string): Credential {
  const credential = parseStored(CREDENTIAL, text);
  assertRecord(credential.record);
  return credential;
}

/** Tells whether a text calls itself a credential file, of any version, whole or not. */
export const isCredentialFile = (text: string): boolean => storedFormatOf(text) === CREDENTIAL.format;
