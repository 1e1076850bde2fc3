import { p256 } from "@noble/curves/nist";
import { expect } from "chai";
import type { Contract } from "ethers";
import { ethers } from "hardhat";
import { readSignatureScheme } from "../../sdk/documents/algorithms";
import { authorityExtensions, SIGNER_EXTENSIONS } from "../../sdk/testing/certificate";
import * as der from "../../sdk/testing/der";
import { MODULUS } from "./certificate-faults";
import { elementOf, only, readCertificate } from "./certificate-reading";
import { extension, extensions, rsaKeyInfo } from "./certificates";
import { withChain } from "./chain";
import { ecdsa, HASH_NAMES, pkcs1, pss, pssFields, pssIdentifier } from "./country-keys";
import { derMutants, GAS, partsOf, tryMutants, type Part } from "./mutants";
import { signerCertificate } from "./signer-certificates";
import { ecKeyInfo } from "./signer-faults";

const { hexlify } = ethers;

/** A key that spells P-256 out, with a point that is the same in every run. */
const speltOut = () =>
  Buffer.concat([ecKeyInfo("P-256", "explicit").subarray(0, -65), p256.Point.BASE.double().toBytes(false)]);

describe("the contracts' readers of DER, given mutants", () => {
  let harness: Contract;
  withChain(async () => (harness = await ethers.deployContract("ParserHarness")));

  it("read a certificate as RFC 5280 does, or name the fault", async () => {
    const purposes = extension("2.5.29.37", der.sequence(der.oid("1.2.3")));
    // Names are not read here, so they are left empty for the mutants to fall elsewhere.
    const bare = { issuer: der.sequence(), subject: der.sequence(), keyInfo: der.sequence() };
    const samples = [
      signerCertificate({ ...bare, extensions: extensions(...authorityExtensions(1)) }),
      signerCertificate({
        ...bare,
        validity: der.sequence(der.time("2024-02-29"), der.time("2050-01-01")),
        extensions: extensions(...SIGNER_EXTENSIONS, purposes),
      }),
    ];
    await tryMutants(derMutants(...samples), {
      runs: 120,
      errorsOf: [harness],
      call: (mutant) => harness.certificate(mutant, GAS),
      accepted: (mutant, read) => expect(read.toObject()).to.deep.equal(readCertificate(mutant)),
      outcomes: ["accepted", "MalformedDer", "UnsupportedCertificateVersion", "SignatureAlgorithmMismatch"],
    });
  });

  it("take an RSA key only in its one true encoding", async () => {
    await tryMutants(derMutants(rsaKeyInfo(MODULUS, 65537), rsaKeyInfo((MODULUS << 8n) | 1n, 3)), {
      runs: 120,
      errorsOf: [harness],
      call: (mutant) => harness.rsaKey(mutant, GAS),
      accepted: (mutant, { modulus, exponent }) => {
        expect(hexlify(rsaKeyInfo(BigInt(modulus), exponent))).to.equal(hexlify(mutant));
        expect([BigInt(modulus) >= MODULUS, BigInt(modulus) % 2n, exponent % 2n]).to.deep.equal([true, 1n, 1n]);
        expect(exponent).to.be.at.least(3);
      },
      outcomes: ["accepted", "MalformedDer", "UnsupportedPublicKey"],
    });
  });

  it("name a key's curve only if every number of it is that curve's", async () => {
    const [explicit, point] = partsOf(only(0x30, speltOut()));
    const named = der.sequence(der.oid("1.2.840.10045.2.1"), der.oid("1.2.840.10045.3.1.7"));
    /** All but the seed and the cofactor. A coefficient may have leading zeros. */
    const curveOf = (algorithm: Part) => {
      const [kind, curve, ...beyond] = partsOf(algorithm.content);
      if (curve.tag !== 0x30) return algorithm.whole;
      const [version, field, equation, generator, order, ...cofactor] = partsOf(curve.content);
      const [a, b, ...seed] = partsOf(equation.content);
      expect([...seed, ...cofactor, ...beyond].map(({ tag }) => tag).join()).to.be.oneOf(["3,2", "3", "2", ""]);
      return [kind, version, field, generator, order, [a, b].map(({ content }) => BigInt(hexlify(content)))];
    };
    await tryMutants(derMutants(speltOut(), der.sequence(named, point.whole)), {
      runs: 80,
      errorsOf: [harness],
      call: (mutant) => harness.ecKey(mutant, GAS),
      accepted: (mutant, read) => {
        if (read.point === "0x") {
          return expect(mutant.subarray(4, 17).includes(der.oid("1.2.840.10045.2.1") as Buffer)).to.equal(false);
        }
        const [algorithm, bits, ...beyond] = partsOf(only(0x30, mutant));
        expect(curveOf(algorithm)).to.be.deep.oneOf([curveOf(explicit), curveOf(partsOf(named)[0])]);
        expect([ethers.decodeBytes32String(read.curve), beyond]).to.deep.equal(["P-256", []]);
        expect(hexlify(bits.whole)).to.equal(ethers.concat(["0x03420004", read.point]));
      },
      outcomes: ["accepted", "MalformedDer", "UnsupportedPublicKey"],
    });
  });

  it("refuse a field after the prime, the seed or the cofactor of a curve", async () => {
    const [algorithm, point] = partsOf(only(0x30, speltOut()));
    const [kind, curve] = partsOf(algorithm.content);
    const fields: Uint8Array[] = partsOf(curve.content).map(({ whole }) => whole);
    const longer = (index: number) => fields.with(index, der.sequence(only(0x30, fields[index]), der.NULL));
    const keyOf = (parts: Uint8Array[]) => der.sequence(der.sequence(kind.whole, der.sequence(...parts)), point.whole);
    expect((await harness.ecKey(keyOf(fields.slice(0, -1)))).curve).to.equal(ethers.encodeBytes32String("P-256"));
    for (const parts of [longer(1), longer(2), [...fields, der.NULL]]) {
      await expect(harness.ecKey(keyOf(parts))).to.be.revertedWithCustomError(harness, "MalformedDer");
    }
  });

  it("read a signature's algorithm as the SDK does", async () => {
    const whole = pssIdentifier(...pssFields("sha512", 64, "sha1"), der.explicit(3, der.integer(1)));
    const samples = [pkcs1("sha256"), pkcs1("sha1"), ecdsa("sha384"), pss("sha256")].map((each) => each.identifier);
    await tryMutants(derMutants(whole, ...samples), {
      runs: 80,
      errorsOf: [harness],
      call: (mutant) => harness.algorithm(mutant, GAS),
      accepted: (mutant, read) => {
        const reading = () => readSignatureScheme(elementOf(mutant), "sha224");
        // No key has room for such a salt. The SDK says so here, and the contract when it verifies.
        if (read.saltLength > 1024n) return expect(reading).to.throw("out of range");
        const scheme = ["rsa-pkcs1", "rsa-pss", "ecdsa"][read.scheme];
        const mask = { maskHash: HASH_NAMES[read.maskHash], saltLength: Number(read.saltLength) };
        expect(reading()).to.deep.equal({ scheme, hash: HASH_NAMES[read.hash], ...(scheme === "rsa-pss" && mask) });
      },
      outcomes: ["accepted", "MalformedDer", "UnsupportedSignatureAlgorithm"],
    });
  });

  it("find a country only as the value of its own attribute", async () => {
    const attribute = (id: string, text: string) => der.sequence(der.oid(id), der.printableString(text));
    const last = der.sequence(der.set(attribute("2.5.4.3", "BE")), der.set(attribute("2.5.4.6", "NL")));
    await tryMutants(derMutants(last), {
      runs: 100,
      errorsOf: [harness],
      call: (mutant) => harness.country(mutant, GAS),
      accepted: (mutant, read) => {
        const at = mutant.indexOf(der.oid("2.5.4.6")) + 5;
        const value =
          at < 5 ? "0x" : hexlify(mutant.subarray(at + 2 + (mutant[at + 1] > 0x80 ? mutant[at + 1] - 0x80 : 0)));
        expect(value.slice(0, read.length)).to.equal(read);
        if (mutant.subarray(-13).equals(last.subarray(-13))) expect(read).to.equal(hexlify(Buffer.from("NL")));
      },
      outcomes: ["accepted", "MalformedDer"],
    });
  });
});
