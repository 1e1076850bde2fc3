import { expect } from "chai";
import type { Contract } from "ethers";
import { ethers } from "hardhat";
import { constants, verify } from "node:crypto";
import manifest from "../../circuits/manifest.json";
import { Element } from "../../sdk/documents/ber";
import { isSignature } from "../../sdk/documents/signature";
import { bytesToNumber } from "../../sdk/encoding/field";
import { countryKeyToStruct, type CountryKey } from "../../sdk/encoding/trust";
import * as der from "../../sdk/testing/der";
import { chainOf, hex } from "./certificates";
import { withChain } from "./chain";
import { ecdsa, pkcs1, pss, rsaKey, seededBytes, type Scheme } from "./country-keys";
import { ecdsaVectors, pkcs1Vectors, pssVectors, type Vector } from "./signature-vectors";
import { countryKey, outcomeOf } from "./signer-certificates";

const MESSAGE = seededBytes("vectors", 40);
const P256_KEY_INFO = hex("3059301306072a8648ce3d020106082a8648ce3d03010703420004");

describe("signatures at the edges and with known faults", () => {
  let harness: Contract, library: Contract;
  withChain(async () => {
    library = await ethers.deployContract("CountrySignatures");
    harness = await ethers.deployContract("SignatureHarness", { libraries: { CountrySignatures: library } });
  });

  async function onChain(key: CountryKey, { identifier }: Scheme, signature: Uint8Array): Promise<boolean> {
    const call = harness.verify(countryKeyToStruct(key), identifier, MESSAGE, signature);
    const outcome = await outcomeOf(call, library);
    expect(outcome).to.be.oneOf(["accepted", "MalformedDer"]);
    return outcome === "accepted" && call;
  }

  /** The SDK reads real chips, so it may take a misspelt signature. Nothing is ever keyed on a signature's bytes. */
  function expectVerdict([name, verdict]: Vector, contract: boolean, openSsl: boolean, sdk: boolean): void {
    const valid = verdict === "valid";
    expect({ contract, openSsl }, name).to.deep.equal({ contract: valid, openSsl: valid });
    if (verdict !== "misspelt") expect(sdk, name).to.equal(valid);
  }

  for (const exponent of [3, 65537]) {
    for (const [name, vectorsOf, scheme, padding] of [
      ["rsa-pkcs1", pkcs1Vectors, pkcs1("sha256"), constants.RSA_PKCS1_PADDING],
      ["rsa-pss", pssVectors, pss("sha256"), constants.RSA_PKCS1_PSS_PADDING],
    ] as const) {
      it(`get OpenSSL's verdict from the trust store and the SDK, as ${name} with exponent ${exponent}`, async () => {
        const key = rsaKey("country", 2048, exponent);
        const publicKey = { type: "rsa", modulus: bytesToNumber(countryKey(key).material), exponent } as const;
        const named = { scheme: name, hash: "sha256", maskHash: "sha256", saltLength: 32 } as const;
        for (const vector of vectorsOf(key, MESSAGE)) {
          const [, , signature] = vector;
          expectVerdict(
            vector,
            await onChain(countryKey(key), scheme, signature),
            verify("sha256", MESSAGE, { key, padding, saltLength: 32 }, signature),
            isSignature(publicKey, named, MESSAGE, signature),
          );
        }
      });
    }
  }

  it("get OpenSSL's verdict from the trust store and the SDK, as ECDSA on P-256", async () => {
    for (const vector of ecdsaVectors(MESSAGE)) {
      const [name, , signature, material] = vector as Required<Vector>;
      const keyInfo = { key: Buffer.concat([P256_KEY_INFO, material]), format: "der", type: "spki" } as const;
      const publicKey = { type: "ec", curve: "P-256", point: Uint8Array.of(4, ...material) } as const;
      expectVerdict(
        vector,
        await onChain({ ...countryKey(), algorithm: "P-256", exponent: 0n, material }, ecdsa("sha256"), signature),
        // OpenSSL does not load a key that is no point.
        !name.startsWith("a key o") && verify("sha256", MESSAGE, keyInfo, signature),
        isSignature(publicKey, { scheme: "ecdsa", hash: "sha256" }, MESSAGE, signature),
      );
    }
  });

  it("get the same verdict on an attestation's certificate, where the NULL may be left out", async () => {
    const { verificationKey, provingKeyHash } = manifest.circuits.attestation;
    const groth16 = await ethers.deployContract("Groth16Verifier", [verificationKey, 0, provingKeyHash]);
    const libraries = { PoseidonT3: await ethers.deployContract("PoseidonT3") };
    const verifier = await ethers.deployContract("AttestationVerifier", [groth16], { libraries });
    const key = rsaKey("country", 2048, 3);
    const [leaf, ...above] = chainOf({ intermediate: { key } });
    const [body, algorithm] = Element.parse(leaf, "The leaf").children();
    for (const [name, verdict, signature] of pkcs1Vectors(key, body.bytes)) {
      const signed = der.sequence(body.bytes, algorithm.bytes, der.bitString(signature));
      expect(await outcomeOf(verifier.addSigningKey.staticCall(signed, ...above), verifier), name).to.equal(
        verdict === "valid" || name === "no NULL" ? "accepted" : "InvalidCertificateSignature",
      );
    }
  });
});
