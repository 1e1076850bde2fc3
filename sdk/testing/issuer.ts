import { issuerSigner, type Credential } from "../documents/credential";
import { issueCredential, issuerPublicKey } from "../documents/credential-signing";
import type { DocumentType } from "../encoding/document-type";
import type { IdentityRecord } from "../encoding/record";
import type { Signer } from "../encoding/signer";
import { TEST_PERSON } from "./person";

/** A stand-in for a KYC provider, which vouches for anyone. Its key is real, and nobody has reason to trust it. */
export interface TestIssuer {
  /** What a registry must enrol to accept its credentials. */
  signer: Signer;
  issue: (documentType: DocumentType, person?: Partial<IdentityRecord>) => Credential;
}

export function createTestIssuer(privateKey: Uint8Array = crypto.getRandomValues(new Uint8Array(32))): TestIssuer {
  return {
    signer: issuerSigner(issuerPublicKey(privateKey)),
    issue: (documentType, person = {}) => issueCredential(privateKey, documentType, { ...TEST_PERSON, ...person }),
  };
}
