// An issuer's side. It is apart from verifying because this library brings a Buffer polyfill to a browser.
import { derivePublicKey, signMessage } from "@zk-kit/eddsa-poseidon";
import type { DocumentType } from "../encoding/document-type";
import type { IdentityRecord } from "../encoding/record";
import { messageOf, type Credential, type Point } from "./credential";
import { DocumentError } from "./errors";

const PRIVATE_KEY_BYTES = 32;

/** The public key of a private one, which is 32 random bytes. */
export function issuerPublicKey(privateKey: Uint8Array): Point {
  if (privateKey.length !== PRIVATE_KEY_BYTES) {
    throw new DocumentError("INVALID_KEY", `An issuer's private key must be ${PRIVATE_KEY_BYTES} bytes.`);
  }
  return derivePublicKey(privateKey);
}

export function issueCredential(
  privateKey: Uint8Array,
  documentType: DocumentType,
  record: IdentityRecord,
): Credential {
  const issuerKey = issuerPublicKey(privateKey);
  const { R8, S } = signMessage(privateKey, messageOf(documentType, record));
  return { documentType, record: { ...record }, issuerKey, signature: { r8: R8, s: S } };
}
