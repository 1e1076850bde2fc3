import { expect } from "chai";
import type { Contract } from "ethers";
import { ethers } from "hardhat";
import { keyHashOf, readPublicKey } from "../../sdk/documents/certificate";
import { hashRsaKey } from "../../sdk/encoding/signer";
import * as der from "../../sdk/testing/der";
import { deployStack } from "../support/stack";
import { elementOf, readCertificate } from "./certificate-reading";
import { rsaKeyInfo } from "./certificates";
import { withChain } from "./chain";
import { derMutants, GAS, tryMutants } from "./mutants";
import { countryKey, nameIn, signerCertificate, trust } from "./signer-certificates";

describe("the trust store's checks, given mutants", () => {
  let store: Contract, under: Awaited<ReturnType<typeof trust>>;
  withChain(async () => {
    store = (await deployStack()).trustStore;
    under = await trust(store, [countryKey()]);
  });

  // Governance's entry, where no signature keeps a mutant from the checks behind it.
  const vouch = (certificate: Uint8Array) => store.enrolChecked.staticCall(certificate, ...under(), GAS);

  it("enrol only a signer's certificate, under the key that the SDK reads from it", async () => {
    const short = { issuer: der.sequence(), subject: nameIn("NL", "Signer") };
    await tryMutants(derMutants(signerCertificate(short)), {
      runs: 120,
      errorsOf: [store],
      call: vouch,
      accepted: (mutant, keyHash) => {
        const { publicKeyInfo, subject, isAuthority, keyUsage, purpose, unknownCritical } = readCertificate(mutant);
        expect(keyHash).to.equal(keyHashOf(readPublicKey(elementOf(ethers.getBytes(publicKeyInfo)))));
        expect([isAuthority, purpose, unknownCritical]).to.deep.equal([false, "0x", "0x"]);
        expect(keyUsage).to.be.oneOf(["0x8000", "0xc000"]);
        expect(subject).to.match(/0603550406..02[46]e[46]c/);
      },
      outcomes: ["accepted", "MalformedDer", "UnsupportedPublicKey", "SignerOfAnotherCountry"],
    });
  });

  it("hash every word of a key of each size, as the SDK does", async () => {
    for (const bits of [2048, 3072, 4096]) {
      const hashes = new Set<bigint>();
      for (let bit = bits - 2; bit > 0; bit -= 224) {
        const modulus = (1n << BigInt(bits - 1)) | (1n << BigInt(bit)) | 1n;
        const keyHash = await vouch(signerCertificate({ keyInfo: rsaKeyInfo(modulus, 65537) }));
        expect(keyHash).to.equal(hashRsaKey({ modulus, exponent: 65537 }));
        hashes.add(keyHash);
      }
      expect(hashes.size).to.equal(Math.ceil(bits / 224));
    }
  });
});
