import { expect } from "chai";
import { ethers } from "hardhat";
import { X509Certificate } from "node:crypto";
import { Element } from "../../sdk/documents/ber";
import { countryKeyToStruct } from "../../sdk/encoding/trust";
import { readItemFiles } from "../../sdk/trust/files";
import { toTrustKey } from "../../sdk/trust/keys";
import { readMasterList } from "../../sdk/trust/master-list";
import { parseCertificate } from "../../sdk/trust/x509";
import { sharedData } from "../support/shared-data";
import { withChain } from "./chain";
import { enrolAll } from "./real-signers";

describe("real certificates", () => {
  withChain(async () => {});

  it("of 29 signers in 18 countries all enrol, and none does with one byte changed", async function () {
    const list = sharedData(this, "pki/master-lists/DE_ML_2026-05-28.ml");
    expect(await enrolAll(list, sharedData(this, "pki/signers"))).to.deep.equal({
      onChain: 24,
      offChainOnly: 5,
      sameKeyAgain: 0,
      leaves: 29,
      refused: [],
      alteredAccepted: 0,
    });
  });

  it("of ICAO's non-conformant signers all enrol, and none does with one byte changed", async function () {
    this.timeout(60 * 60_000);
    expect(await enrolAll(sharedData(this, "pki/master-lists"), sharedData(this, "pki/ldif"))).to.deep.equal({
      onChain: 497,
      offChainOnly: 5,
      sameKeyAgain: 2,
      leaves: 500,
      refused: [],
      alteredAccepted: 0,
    });
  });

  // These have the hashes, salts, sizes and exponents that no signer's certificate in the data has.
  it("of the countries verify under their own keys just where OpenSSL says that they do", async function () {
    const lists = await readItemFiles([sharedData(this, "pki/master-lists")]);
    const all = lists.flatMap(({ bytes }) => readMasterList(bytes).certificates);
    const libraries = { CountrySignatures: await ethers.deployContract("CountrySignatures") };
    const harness = await ethers.deployContract("SignatureHarness", { libraries });
    const counts = { selfSigned: 0, others: 0 };

    for (const bytes of new Map(all.map((each) => [ethers.sha256(each), each])).values()) {
      const { key, body, signature, subject } = parseCertificate(bytes);
      if (key.type === "ec" && key.curve !== "P-256") continue;
      const [own, openssl] = [{ ...toTrustKey(key), country: "", issuer: "" }, new X509Certificate(bytes)];
      const identifier = Element.parse(bytes, "It").child(1).bytes;
      const expected = openssl.verify(openssl.publicKey);
      // A link's signature may be too long for P-256, which reverts.
      const holds = await harness.verify(countryKeyToStruct(own), identifier, body, signature).catch(() => false);
      expect(holds, subject.label).to.equal(expected);
      counts[expected ? "selfSigned" : "others"]++;
    }
    console.log(`      ${counts.selfSigned} are self-signed, and ${counts.others} are not`);
    expect(counts.selfSigned).to.be.above(300);
  });
});
