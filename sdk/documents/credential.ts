import { DOCUMENT_TYPE_NAMES, type DocumentType } from "../encoding/document-type";
import { credentialMessage } from "../encoding/identity";
import { assertRecord, type IdentityRecord } from "../encoding/record";
import { hashIssuerKey, type Signer } from "../encoding/signer";
import { isEddsaSignature, type Point } from "./eddsa";
import { DocumentError } from "./errors";

export type { Point };

/** A record that a KYC issuer vouches for, signed with EdDSA over Poseidon. */
export interface Credential {
  documentType: DocumentType;
  record: IdentityRecord;
  issuerKey: Point;
  signature: { r8: Point; s: bigint };
}

/** What is signed of a credential. */
export function messageOf(documentType: DocumentType, record: IdentityRecord): bigint {
  if (!DOCUMENT_TYPE_NAMES.includes(documentType)) {
    throw new DocumentError("UNSUPPORTED", `A credential's type must be one of ${DOCUMENT_TYPE_NAMES.join(", ")}.`);
  }
  assertRecord(record);
  return credentialMessage(documentType, record);
}

/** What governance enrols so that a registry accepts this issuer's credentials. */
export function issuerSigner(publicKey: Readonly<Point>): Signer {
  return { keyHash: hashIssuerKey(publicKey), country: null };
}

/** Throws unless the credential's own key signed it. Whether that issuer is trusted is for a registry to say. */
export function verifyCredential({ documentType, record, issuerKey, signature }: Credential): void {
  if (!isEddsaSignature(issuerKey, messageOf(documentType, record), signature)) {
    throw new DocumentError(
      "INVALID_SIGNATURE",
      "The credential's signature does not match its record and its issuer.",
    );
  }
}
