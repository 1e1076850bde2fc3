import { expect } from "chai";
import { issuerSigner, verifyCredential } from "../../sdk/documents/credential";
import { issueCredential, issuerPublicKey } from "../../sdk/documents/credential-signing";
import type { Credential } from "../../sdk/documents/credential";
import { EncodingError } from "../../sdk/encoding/errors";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { hashIssuerKey } from "../../sdk/encoding/signer";
import { expectRefusal, SAMPLE_RECORD } from "./support";

const SUBGROUP_ORDER = 2736030358979909402780800718157159386076813972158567259200215660948447373041n;

describe("credentials", () => {
  const key = new Uint8Array(32).fill(7);
  let credential: Credential;
  before(() => (credential = issueCredential(key, "kyc", SAMPLE_RECORD)));

  it("verifies what it issued, under the issuer's key", () => {
    expect(() => verifyCredential(credential)).not.to.throw();
    expect(credential.issuerKey).to.deep.equal(issuerPublicKey(key));
    expect(issuerSigner(credential.issuerKey)).to.eql({ keyHash: hashIssuerKey(credential.issuerKey), country: null });
  });

  for (const [change, edit] of Object.entries<(credential: Credential) => Partial<Credential>>({
    "another birth date": ({ record }) => ({ record: { ...record, birthDate: "1980-05-17" } }),
    "another document type": () => ({ documentType: "passport" }),
    "another issuer": () => ({ issuerKey: issuerPublicKey(new Uint8Array(32).fill(8)) }),
    "the group's order added to s": ({ signature }) => ({
      signature: { ...signature, s: signature.s + SUBGROUP_ORDER },
    }),
    "a coordinate outside the field": ({ issuerKey: [x, y] }) => ({ issuerKey: [x + FIELD_ORDER, y] }),
    "a key under which anything verifies": () => ({ issuerKey: [0n, 1n], signature: { r8: [0n, 1n], s: 0n } }),
  })) {
    it(`refuses ${change}`, () => {
      expectRefusal(() => verifyCredential({ ...credential, ...edit(credential) }), "INVALID_SIGNATURE");
    });
  }

  it("refuses to sign a record that the circuits cannot hold", () => {
    expect(() => issueCredential(key, "kyc", { ...SAMPLE_RECORD, surname: "Müller" })).to.throw(
      EncodingError,
      "surname",
    );
  });

  it("refuses a short private key", () => {
    expectRefusal(() => issueCredential(key.subarray(1), "kyc", SAMPLE_RECORD), "INVALID_KEY", "32 bytes");
  });
});
