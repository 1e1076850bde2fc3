import { X509Certificate } from "node:crypto";
import { expect } from "chai";
import { BrowserProvider, type Contract, type Signer } from "ethers";
import fc from "fast-check";
import { config, ethers } from "hardhat";
import { createProvider } from "hardhat/internal/core/providers/construction";
import manifest from "../../circuits/manifest.json";
import { GOOGLE_ROOT_KEY_HASH } from "../../sdk/attestation/chain";
import { parseToken } from "../../sdk/attestation/token";
import { ATTESTATION_SIGNALS } from "../../sdk/encoding/attestation";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { nameSignals } from "../../sdk/encoding/proof";
import { hashRsaKey } from "../../sdk/encoding/signer";
import { TEST_IMAGE_DIGEST } from "../../sdk/testing/attester";
import * as der from "../../sdk/testing/der";
import { readRecording, RECORDING_TIME } from "../../sdk/testing/recordings";
import { realToken } from "../attestation/token-support";
import {
  attester,
  chainOf,
  extension,
  extensions,
  FROM,
  hex,
  keyHashOf,
  keyOf,
  nameOf,
  rootHashOf,
  RSA_SHA256,
  rsaKeyInfo,
  timeOf,
  TO,
  validity,
  type Changes,
} from "./certificates";
import { FAULTS, MODULUS } from "./certificate-faults";
import { withChain } from "./chain";
import { withSignal } from "./scenario";

const { verificationKey: KEY, provingKeyHash } = manifest.circuits.attestation;
const [DEV, SOLO] = [0, 1];

async function deployVerifier(key: object, grade: number, signer?: Signer): Promise<Contract> {
  const groth16 = await ethers.deployContract("Groth16Verifier", [key, grade, provingKeyHash], signer);
  const libraries = { PoseidonT3: await ethers.deployContract("PoseidonT3", signer) };
  return ethers.deployContract("AttestationVerifier", [groth16], { libraries, signer });
}

describe("the attestation verifier", () => {
  let verifier: Contract;
  withChain(async () => (verifier = await deployVerifier(KEY, DEV)));

  const add = (changes?: Changes) => verifier.addSigningKey(...chainOf(changes));
  const periods = async () =>
    (await verifier.signingKeyPeriods(rootHashOf(keyOf("root")), keyHashOf(keyOf("leaf")))).toArray(true);

  /** The name of the custom error that a chain gets. A panic or a bare revert gives `undefined`. */
  const outcomeOf = (chain: readonly Uint8Array[], at = verifier): Promise<string | undefined> =>
    at.addSigningKey.staticCall(...chain).then(
      () => "accepted",
      ({ data }) =>
        at.interface.fragments
          .find((f) => f.type === "error" && ethers.id(f.format()).slice(0, 10) === data?.slice(0, 10))
          ?.format()
          .split("(")[0],
    );

  describe("given a sound chain", () => {
    it("records, for anyone, the time in which all three certificates are valid", async () => {
      const chain = chainOf({
        intermediate: { validity: validity(FROM + 1, TO) },
        root: { validity: validity(FROM, TO - 1) },
      });
      await expect((verifier.connect((await ethers.getSigners())[9]) as Contract).addSigningKey(...chain))
        .to.emit(verifier, "SigningKeyAdded")
        .withArgs(rootHashOf(keyOf("root")), keyHashOf(keyOf("leaf")), FROM + 1, TO - 1);
      expect(await periods()).to.deep.equal([[FROM + 1, TO - 1]]);
    });

    it("lets no later chain shorten or displace the record", async () => {
      await add();
      await expect(add()).not.to.emit(verifier, "SigningKeyAdded");
      await expect(add({ leaf: { validity: validity(FROM, FROM + 1) } })).not.to.emit(verifier, "SigningKeyAdded");
      await add({ root: { key: keyOf("intermediate"), validity: validity(FROM, FROM + 1) } });
      const later = { validity: validity(TO + 10, TO + 20) };
      await add({ leaf: later, intermediate: later, root: later });
      expect(await periods()).to.deep.equal([
        [FROM, TO],
        [TO + 10, TO + 20],
      ]);
    });

    it("hashes keys of other sizes and exponents as the SDK does", async () => {
      for (const [bits, exponent] of [
        [2049, 3],
        [2240, 2 ** 32 - 1],
        [4096, 65537],
      ]) {
        const modulus = (1n << BigInt(bits)) - 12345n ** 100n;
        const [, keyHash] = await verifier.addSigningKey.staticCall(
          ...chainOf({ leaf: { keyInfo: rsaKeyInfo(modulus, exponent) } }),
        );
        expect(keyHash).to.equal(hashRsaKey({ modulus, exponent }));
      }
    });

    it("takes the key from its place, not from an extension that looks like one", async () => {
      const decoy = extensions(extension("1.2.3.4", rsaKeyInfo(MODULUS, 65537), false));
      const [, keyHash] = await verifier.addSigningKey.staticCall(...chainOf({ leaf: { extensions: decoy } }));
      expect(keyHash).to.equal(keyHashOf(keyOf("leaf")));
    });

    it("takes a leaf with no extensions, and an algorithm with no parameters", async () => {
      await add({ leaf: { extensions: hex(""), algorithm: der.sequence(der.oid(RSA_SHA256)) } });
      expect(await periods()).to.deep.equal([[FROM, TO]]);
    });

    it("reads both forms of time as JavaScript does", async () => {
      const harness = await ethers.deployContract("LibraryHarness");
      const edges = ["1970-01-01", "2000-02-29", "2000-03-01", "2100-03-01", "9999-12-31T23:59:59Z"].map(
        (day) => Date.parse(day) / 1000,
      );
      const times = [...edges, ...fc.sample(fc.integer({ min: 0, max: 2 ** 33 }), { seed: 3, numRuns: 60 })];
      const short = ["491231235959Z", "700101000001Z", "500101000000Z"].map((text) =>
        der.element(0x17, Buffer.from(text)),
      );
      const read = await harness.timesOf(der.sequence(...times.map(timeOf), ...short), times.length + short.length);
      expect(read.map(Number)).to.deep.equal([...times, Date.parse("2049-12-31T23:59:59Z") / 1000, 1, 0]);
    });
  });

  describe("refuses a chain with", () => {
    for (const [fault, changes, error, ...args] of FAULTS) {
      it(fault, async () => {
        const refused = expect(verifier.addSigningKey.staticCall(...chainOf(changes()))).to.be.revertedWithCustomError(
          verifier,
          error,
        );
        await (args.length > 0 ? refused.withArgs(...args) : refused);
      });
    }

    it("a byte too many or too few in any certificate, or none at all", async () => {
      const chain = chainOf();
      for (const [position, certificate] of chain.entries()) {
        for (const bad of [Buffer.concat([certificate, hex("00")]), certificate.subarray(0, -1), hex("")]) {
          expect(await outcomeOf(chain.with(position, bad))).to.equal("MalformedDer");
        }
      }
    });

    it("any splice of its bytes, always by a custom error", async () => {
      const chain = chainOf();
      const byte = fc.oneof(fc.constantFrom(0, 1, 0x30, 0x7f, 0x80, 0x81, 0x82, 0x84, 0xff), fc.nat(255));
      // Most places are in the signed part, outside the modulus, where the structure is.
      const place = fc.oneof(fc.nat(200), fc.integer({ min: 440, max: 530 }));
      const refused = fc.asyncProperty(
        fc.nat(2),
        place,
        fc.nat(3),
        fc.array(byte, { maxLength: 3 }),
        fc.boolean(),
        async (position, at, cut, bytes, inPlace) => {
          const bad = Buffer.from([...chain[position]].toSpliced(at, inPlace ? bytes.length : cut, ...bytes));
          fc.pre(!bad.equals(chain[position]));
          expect(await outcomeOf(chain.with(position, bad))).not.to.be.oneOf([undefined, "accepted"]);
        },
      );
      await fc.assert(refused, { seed: 5, numRuns: 80 });
    });
  });

  for (const name of ["production-tdx", "debug-sev"]) {
    describe(`given Google's chain of the token ${name}`, () => {
      it("records its key under Google's root, for the leaf's validity", async function () {
        const { certificates } = parseToken(realToken(this, name));
        const { publicKey, validFrom, validTo } = new X509Certificate(certificates[0].bytes);
        const { gasUsed } = await (await verifier.addSigningKey(...certificates.map(({ bytes }) => bytes))).wait();
        console.log(`        ${gasUsed} gas`);
        const recorded = await verifier.signingKeyPeriods(GOOGLE_ROOT_KEY_HASH, keyHashOf(publicKey));
        expect(recorded).to.deep.equal([[validFrom, validTo].map((time) => Date.parse(time) / 1000)]);
      });

      it("refuses it with a byte changed", async function () {
        const chain = parseToken(realToken(this, name)).certificates.map(({ bytes }) => bytes);
        const changes = fc.tuple(fc.nat(2), fc.noBias(fc.nat(10_000)), fc.integer({ min: 1, max: 255 }));
        for (const [position, at, mask] of fc.sample(changes, { seed: name.length, numRuns: 15 })) {
          const bad = Buffer.from(chain[position]);
          bad[at % bad.length] ^= mask;
          expect(await outcomeOf(chain.with(position, bad)), `${position}, ${at}`).not.to.be.oneOf([
            undefined,
            "accepted",
          ]);
        }
      });
    });
  }

  describe("given a recorded proof", () => {
    const verify = (proof = readRecording("firstUpdate"), root = keyOf("root")) =>
      verifier.verify(proof, rootHashOf(root));

    it("gives its claims once the key is certified, even for that second alone", async () => {
      await expect(verify())
        .to.be.revertedWithCustomError(verifier, "SigningKeyNotCertified")
        .withArgs(attester().rootKeyHash, keyHashOf(keyOf("leaf")), RECORDING_TIME);
      await add({ leaf: { validity: validity(RECORDING_TIME, RECORDING_TIME) } });
      const { nonceHigh, nonceLow } = nameSignals(ATTESTATION_SIGNALS, readRecording("firstUpdate"));
      expect(await verify()).to.deep.equal([
        TEST_IMAGE_DIGEST,
        ethers.toBeHex((nonceHigh << 128n) | nonceLow, 32),
        RECORDING_TIME,
      ]);
    });

    it("refuses it if any certificate had expired at the issue time, or had not begun", async () => {
      for (const role of ["leaf", "intermediate", "root"]) {
        await add({ [role]: { validity: validity(FROM, RECORDING_TIME - 1) } });
        await add({ [role]: { validity: validity(RECORDING_TIME + 1, TO) } });
        await expect(verify(), role).to.be.revertedWithCustomError(verifier, "SigningKeyNotCertified");
      }
    });

    it("refuses it under any root but the one that certified the key", async () => {
      await add({ root: { key: keyOf("intermediate") } });
      await expect(verify()).to.be.revertedWithCustomError(verifier, "SigningKeyNotCertified");
      expect((await verify(undefined, keyOf("intermediate"))).issuedAt).to.equal(RECORDING_TIME);
    });

    it("refuses it with any signal changed, outside the field or missing", async () => {
      await add();
      const proof = readRecording("firstUpdate");
      for (const index of ATTESTATION_SIGNALS.keys()) {
        await expect(verify(withSignal(proof, index, (signal) => signal + 1n))).to.be.revertedWithCustomError(
          verifier,
          "InvalidAttestationProof",
        );
        await expect(verify(withSignal(proof, index, (signal) => signal + FIELD_ORDER))).to.be.revertedWithCustomError(
          verifier,
          "SignalOutOfField",
        );
      }
      await expect(verify({ ...proof, pubSignals: proof.pubSignals.slice(1) }))
        .to.be.revertedWithCustomError(verifier, "WrongSignalCount")
        .withArgs(5, 6);
    });
  });

  it("cannot be deployed over no verifier, or another circuit's", async () => {
    await expect(deployVerifier(manifest.circuits.registerKyc.verificationKey, DEV)).to.be.revertedWithCustomError(
      verifier,
      "WrongSignalCount",
    );
    const libraries = { PoseidonT3: verifier };
    await expect(
      ethers.deployContract("AttestationVerifier", [ethers.ZeroAddress], { libraries }),
    ).to.be.revertedWithCustomError(verifier, "InvalidAddress");
  });

  it("refuses test authorities off a local chain, by their name and by the default root's key", async () => {
    const hardhat = { ...config.networks.hardhat, chainId: 11142220 };
    const chain = await createProvider({ ...config, networks: { ...config.networks, hardhat } }, "hardhat");
    const signer = await new BrowserProvider(chain, undefined, { cacheTimeout: -1 }).getSigner();
    const remote = await deployVerifier({ ...KEY, beta: KEY.delta, delta: KEY.beta }, SOLO, signer);

    const root = { key: keyOf("intermediate") };
    const subject = nameOf("any", "passroot test, renamed");
    expect(await outcomeOf(chainOf({ root }), remote)).to.equal("accepted");
    const named = [{ root, leaf: { subject } }, { root, intermediate: { subject } }, { root: { ...root, subject } }];
    for (const test of [attester().certificates, chainOf(), ...named.map(chainOf)]) {
      expect(await outcomeOf(test, remote)).to.equal("TestAuthorityNotAllowed");
    }
  });
});
