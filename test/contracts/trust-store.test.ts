import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { BrowserProvider, type Contract, type Signer } from "ethers";
import { config, ethers } from "hardhat";
import { createProvider } from "hardhat/internal/core/providers/construction";
import { generateKeyPairSync } from "node:crypto";
import { hashEcKey, signerLeaf } from "../../sdk/encoding/signer";
import { countryKeyId, serialToHex } from "../../sdk/encoding/trust";
import { SIGNER_EXTENSIONS } from "../../sdk/testing/certificate";
import * as der from "../../sdk/testing/der";
import { deployStack, type Stack } from "../support/stack";
import { MODULUS } from "./certificate-faults";
import { extension, extensions, FROM, hex, keyHashOf, keyInfoOf, rsaKeyInfo, validity } from "./certificates";
import { addressOf, as, withChain } from "./chain";
import { ecdsa, rsaKey } from "./country-keys";
import { countryKey, nameIn, outcomeOf, signerCertificate, trust, type Change } from "./signer-certificates";
import { ecKeyInfo, FAULTS } from "./signer-faults";

const [NLD, UNO, UNA] = ["NLD", "UNO", "UNA"].map((code) => ethers.hexlify(Buffer.from(code)));
const STRANGER = 9;

describe("the trust store", () => {
  const [p256, p384] = ["P-256", "P-384"].map((namedCurve) => generateKeyPairSync("ec", { namedCurve }).privateKey);
  const unitedNations = (issuer: string) => countryKey(rsaKey("UN"), "UN", issuer);
  const ofUnitedNations = () => signerCertificate({ signedBy: rsaKey("UN"), subject: nameIn("UN", "Signer") });
  let stack: Stack, store: Contract, open: Contract, registries: Contract[], keyHash: bigint, keyId: string;
  let under: Awaited<ReturnType<typeof trust>>;

  withChain(async () => {
    stack = await deployStack();
    [store, open] = [stack.trustStore, await as(stack.trustStore, STRANGER)];
    registries = [stack.registries.passport, stack.registries.idCard];
    [keyHash, keyId] = [keyHashOf(rsaKey("signer")), countryKeyId(countryKey())];
    const others = [countryKey(p256), countryKey(p384), unitedNations("UNO"), unitedNations("UNA")];
    under = await trust(store, [countryKey(), ...others]);
  });

  const enrol = (change?: Change) => open.enrol(signerCertificate(change), ...under());
  const hashFor = (change?: Change) => open.enrol.staticCall(signerCertificate(change), ...under());
  const enrolledIn = (country = NLD) =>
    Promise.all(Object.values(stack.registries).map((registry) => registry.isSigner(keyHash, country)));

  describe("given a sound certificate", () => {
    it("adds its key, for anyone, to the passport and ID card registries and for that country alone", async () => {
      await expect(enrol()).to.emit(store, "CertificateEnrolled").withArgs(keyId, keyHash, NLD, "0x01", false);
      expect(await enrolledIn()).to.deep.equal([true, true, false, false]);
      for (const registry of registries) {
        expect(await registry.signerRoot()).to.equal(signerLeaf({ keyHash, country: "NLD" }));
      }
    });

    it("adds the key only where it is missing, and still records a second certificate of it", async () => {
      await registries[0].addSigner(keyHash, NLD);
      await enrol();
      await expect(enrol({ serial: der.integer(2) }))
        .to.emit(store, "CertificateEnrolled")
        .withArgs(keyId, keyHash, NLD, "0x02", false);
      expect(await Promise.all(registries.map((registry) => registry.signerTreeSize()))).to.deep.equal([1, 1]);
    });

    it("adds it for each issuer that the tree gives the country key, one at a time", async () => {
      await open.enrol(ofUnitedNations(), ...under(unitedNations("UNO")));
      expect([(await enrolledIn(UNO))[0], (await enrolledIn(UNA))[0]]).to.deep.equal([true, false]);
      await open.enrol(ofUnitedNations(), ...under(unitedNations("UNA")));
      expect((await enrolledIn(UNA))[0]).to.equal(true);
    });

    it("finds the true key behind a key-shaped serial number and before a key-shaped extension", async () => {
      const decoy = rsaKeyInfo(MODULUS, 65537);
      const hidden = extensions(...SIGNER_EXTENSIONS, extension("1.2.3", decoy, false));
      expect(await hashFor({ serial: der.element(0x02, decoy), extensions: hidden })).to.equal(keyHash);
    });

    it("takes a country in lower case, non-repudiation, and basic constraints that deny being an authority", async () => {
      const usage = extension("2.5.29.15", der.bitString(hex("c0"), 6));
      for (const change of [
        { subject: nameIn("nl", "Signer") },
        { extensions: extensions(usage) },
        { extensions: extensions(...SIGNER_EXTENSIONS, extension("2.5.29.19", der.sequence())) },
      ]) {
        expect(await hashFor(change)).to.equal(keyHash);
      }
    });

    it("hashes RSA keys of each size and exponent as the SDK does", async () => {
      for (const key of [rsaKey("signer", 2048, 3), rsaKey("signer", 3072), rsaKey("signer", 4096)]) {
        expect(await hashFor({ keyInfo: keyInfoOf(key) })).to.equal(keyHashOf(key));
      }
    });

    it("hashes a key on each curve as the SDK does, whether the curve is named or spelt out", async () => {
      const nist = [224, 256, 384, 521].map((bits) => [`P-${bits}`, bits] as const);
      const brainpool = [224, 256, 320, 384, 512].map((bits) => [`brainpoolP${bits}r1`, bits] as const);
      for (const [curve, bits] of [...nist, ...brainpool]) {
        for (const keyInfo of [ecKeyInfo(curve), ecKeyInfo(curve, "explicit")]) {
          const point = keyInfo.subarray(-2 * Math.ceil(bits / 8));
          expect(await hashFor({ keyInfo }), curve).to.equal(hashEcKey({ curve, point }));
        }
      }
    });
  });

  describe("refuses", () => {
    for (const [error, faults] of Object.entries(FAULTS)) {
      for (const [fault, change, ...args] of faults) {
        it(`${fault}: ${error}`, async () => {
          const assertion = expect(hashFor(change())).to.be.revertedWithCustomError(store, error);
          await (args.length > 0 ? assertion.withArgs(...args) : assertion);
        });
      }
    }

    it("trailing bytes, a cut certificate and none", async () => {
      const whole = signerCertificate();
      for (const bytes of [Uint8Array.of(...whole, 0), whole.subarray(0, -1), hex("")]) {
        await expect(open.enrol(bytes, ...under())).to.be.revertedWithCustomError(store, "MalformedDer");
      }
    });

    it("a curve's country key under a signer's name", async () => {
      const own = signerCertificate({ signedBy: p256, scheme: ecdsa("sha256"), keyInfo: keyInfoOf(p256) });
      const refused = open.enrol(own, ...under(countryKey(p256)));
      await expect(refused).to.be.revertedWithCustomError(store, "SelfSignedCertificate");
    });

    it("a country key with any part that the tree does not hold", async () => {
      const [key, proof] = under();
      const material = ethers.hexlify(countryKey(rsaKey("stranger")).material);
      for (const part of [
        { country: "0x4245" },
        { issuer: UNO },
        { algorithm: "P-256" },
        { exponent: 3 },
        { material },
      ]) {
        const refused = open.enrol(signerCertificate(), { ...key, ...part }, proof);
        await expect(refused).to.be.revertedWithCustomError(store, "CountryKeyNotTrusted");
      }
    });

    it("a country key as soon as the root has changed, and leaves its signers", async () => {
      await enrol();
      await expect(store.setTrustRoot(ethers.ZeroHash)).to.emit(store, "TrustRootSet").withArgs(ethers.ZeroHash);
      await expect(enrol()).to.be.revertedWithCustomError(store, "CountryKeyNotTrusted").withArgs(keyId, NLD);
      expect(await enrolledIn()).to.deep.equal([true, true, false, false]);
    });

    it("everything while the hub is paused", async () => {
      await stack.hub.pause();
      await expect(enrol()).to.be.revertedWithCustomError(store, "EnrolmentPaused");
    });

    it("an expired certificate only if it ended before the cut-off, which cannot be in the future", async () => {
      const end = FROM + 1000;
      const expired = { validity: validity(FROM, end) };
      await expect(store.setExpiryCutoff(end)).to.emit(store, "ExpiryCutoffSet").withArgs(end);
      expect(await hashFor(expired)).to.equal(keyHash);
      await store.setExpiryCutoff(end + 1);
      await expect(enrol(expired))
        .to.be.revertedWithCustomError(store, "SignerExpired")
        .withArgs(end, end + 1);
      const ahead = store.setExpiryCutoff((await time.latest()) + 1000);
      await expect(ahead).to.be.revertedWithCustomError(store, "SettingOutOfRange");
    });

    it("a test authority's certificate off a local chain, by either of its names", async () => {
      const hardhat = { ...config.networks.hardhat, chainId: 11142220 };
      const chain = await createProvider({ ...config, networks: { ...config.networks, hardhat } }, "hardhat");
      const remote = await deployBare(await new BrowserProvider(chain, undefined, { cacheTimeout: -1 }).getSigner());
      const there = await trust(remote, [countryKey()]);
      // Whatever gets past the check of names then ends at this one, short of the registries that are not there.
      await remote.revoke(keyId, ["0x01"]);
      const organization = "passroot test, renamed";
      for (const change of [
        { subject: nameIn("NL", "a", organization) },
        { issuer: nameIn("NL", "b", organization) },
      ]) {
        expect(await hashFor(change)).to.equal(keyHash);
        for (const entry of [remote.enrol, remote.enrolChecked]) {
          const call = entry.staticCall(signerCertificate(change), ...there());
          expect(await outcomeOf(call, store)).to.equal("TestSignerNotAllowed");
        }
      }
      // Another name passes that check, and so reaches the next.
      expect(await outcomeOf(remote.enrol.staticCall(signerCertificate(), ...there()), store)).to.equal(
        "SignerRevoked",
      );
    });
  });

  describe("given a country key on a costly curve", () => {
    const certificate = (change?: Change) => signerCertificate({ signedBy: p384, scheme: ecdsa("sha384"), ...change });
    const vouch = (change?: Change) => store.enrolChecked(certificate(change), ...under(countryKey(p384)));

    it("takes the signature on governance's word alone, and says so", async () => {
      await expect(open.enrol(certificate(), ...under(countryKey(p384))))
        .to.be.revertedWithCustomError(store, "UnsupportedCountryKey")
        .withArgs("P-384");
      await expect(vouch())
        .to.emit(store, "CertificateEnrolled")
        .withArgs(countryKeyId(countryKey(p384)), keyHash, NLD, "0x01", true);
      expect(await enrolledIn()).to.deep.equal([true, true, false, false]);
    });

    it("still checks all else", async () => {
      const foreign = vouch({ subject: nameIn("BE", "Signer") });
      await expect(foreign).to.be.revertedWithCustomError(store, "SignerOfAnotherCountry");
      const unproved = store.enrolChecked(certificate(), under(countryKey(p384))[0], []);
      await expect(unproved).to.be.revertedWithCustomError(store, "CountryKeyNotTrusted");
      await store.revoke(countryKeyId(countryKey(p384)), ["0x01"]);
      await expect(vouch()).to.be.revertedWithCustomError(store, "SignerRevoked");
    });
  });

  describe("revoking", () => {
    it("bars a certificate that was never submitted, and no other serial number or country key", async () => {
      await expect(store.revoke(keyId, ["0x07", "0x01"]))
        .to.emit(store, "CertificateRevoked")
        .withArgs(keyId, "0x01");
      await expect(enrol()).to.be.revertedWithCustomError(store, "SignerRevoked").withArgs(keyId, "0x01");
      expect(await hashFor({ serial: der.integer(0x0100) })).to.equal(keyHash);
      await open.enrol(ofUnitedNations(), ...under(unitedNations("UNO")));
      await expect(store.revoke(keyId, ["0x01"])).not.to.emit(store, "CertificateRevoked");
    });

    it("matches a serial number with or without its leading zeros, as the SDK does", async () => {
      for (const [written, revoked] of [
        ["0081", "81"],
        ["82", "0082"],
        ["00", "0000"],
      ]) {
        expect(await store.isRevoked(keyId, hex(written))).to.equal(false);
        await store.revoke(keyId, [hex(revoked)]);
        expect(await store.isRevoked(keyId, hex(written))).to.equal(true);
        await expect(enrol({ serial: der.element(0x02, hex(written)) }))
          .to.be.revertedWithCustomError(store, "SignerRevoked")
          .withArgs(keyId, serialToHex(hex(written)));
      }
    });
  });

  describe("and the registries", () => {
    for (const [index, type] of ["passport", "ID card"].entries()) {
      it(`never bring back a key that left the ${type} registry, under any certificate of its country`, async () => {
        const registry = registries[index];
        await enrol();
        await registry.removeSigner(keyHash, NLD);
        expect(await registry.wasSignerRemoved(keyHash, NLD)).to.equal(true);
        for (const send of [
          () => enrol(),
          () => enrol({ serial: der.integer(2) }),
          () => store.enrolChecked(signerCertificate(), ...under()),
        ]) {
          await expect(send()).to.be.revertedWithCustomError(registry, "SignerWasRemoved").withArgs(keyHash, NLD);
        }
        await registry.addSigner(keyHash, NLD);
        expect(await registry.isSigner(keyHash, NLD)).to.equal(true);
      });
    }

    it("let no country have another's key barred by certifying it too", async () => {
      await open.enrol(ofUnitedNations(), ...under(unitedNations("UNO")));
      for (const registry of registries) await registry.removeSigner(keyHash, ethers.toUtf8Bytes("UNO"));
      await enrol();
      expect(await registries[0].isSigner(keyHash, NLD)).to.equal(true);
    });

    it("take no signer for every country, even if the tree has such a leaf", async () => {
      const anyIssuer = await trust(store, [countryKey(rsaKey("country"), "NL", "")]);
      const refused = open.enrol(signerCertificate(), ...anyIssuer());
      await expect(refused).to.be.revertedWithCustomError(registries[0], "InvalidSigner");
    });

    it("take certified signers from the store alone, and not once it is cut off", async () => {
      await expect(registries[0].addCertifiedSigner(keyHash, NLD))
        .to.be.revertedWithCustomError(registries[0], "CallerNotTrustStore")
        .withArgs(await addressOf(0));
      const notContract = registries[1].setTrustStore(await addressOf(STRANGER));
      await expect(notContract).to.be.revertedWithCustomError(registries[1], "InvalidAddress");
      await expect(registries[1].setTrustStore(ethers.ZeroAddress)).to.emit(registries[1], "TrustStoreSet");
      await expect(enrol()).to.be.revertedWithCustomError(registries[1], "CallerNotTrustStore");
    });
  });
});

/** A store and a hub with no registries, for a chain that would refuse the dev keys of a whole deployment. */
async function deployBare(signer: Signer): Promise<Contract> {
  const deploy = (name: string, libraries = {}) => ethers.deployContract(name, { libraries, signer });
  const proxy = async (implementation: Contract, ...args: unknown[]) => {
    const setUp = implementation.interface.encodeFunctionData("initialize", [await signer.getAddress(), ...args]);
    const { target } = await ethers.deployContract("PassrootProxy", [implementation, setUp], signer);
    return implementation.attach(target) as Contract;
  };
  const [PoseidonT3, CountrySignatures] = [await deploy("PoseidonT3"), await deploy("CountrySignatures")];
  const PolicyWriter = await deploy("PolicyWriter", { PoseidonT3 });
  const hub = await proxy(await deploy("IdentityVerificationHub", { PoseidonT3, PolicyWriter }), 0);
  return proxy(await deploy("TrustStore", { PoseidonT3, CountrySignatures }), hub.target);
}
