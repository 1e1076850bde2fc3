import path from "node:path";
import { expect } from "chai";
import { parseCredential } from "../../sdk/documents/credential-file";
import { verifyDocument } from "../../sdk/documents/document";
import { readPrivateKey, readPublicKey } from "../../sdk/issuer/files";
import { parsePrivateKey, parsePublicKey } from "../../sdk/issuer/keys";
import { fixture, fromLaterRelease, jsonOf, textOf, THROWAWAY_KEY, useCopies } from "./support";

describe("an issuer's files of version 1", () => {
  const copyOf = useCopies();

  it("give the private key", async () => {
    const file = path.join(copyOf("issuer-v1"), "throwaway.private.json");
    expect(await readPrivateKey(file)).to.deep.equal(THROWAWAY_KEY);
  });

  it("give a credential that the public key signed", async () => {
    const credential = parseCredential(textOf("credential-v1.json"));
    verifyDocument(credential);
    expect(credential).to.deep.include({
      documentType: "kyc",
      record: jsonOf("commitments-v1.json").documents[3].record,
      issuerKey: await readPublicKey(fixture("issuer-v1/throwaway.public.json")),
    });
  });

  it("are refused under a later version", () => {
    for (const [name, parse] of Object.entries({
      "credential-v1.json": parseCredential,
      "issuer-v1/throwaway.private.json": parsePrivateKey,
      "issuer-v1/throwaway.public.json": parsePublicKey,
    })) {
      expect(() => parse(fromLaterRelease(name)), name).to.throw("is not of version 1");
    }
  });
});
