import { p256 } from "@noble/curves/nist";
import { expect } from "chai";
import type { Contract } from "ethers";
import { ethers } from "hardhat";
import { constants, createHash, generateKeyPairSync, privateEncrypt, publicDecrypt, sign } from "node:crypto";
import { bytesToNumber, numberToBytes } from "../../sdk/encoding/field";
import { countryKeyToStruct, type CountryKey } from "../../sdk/encoding/trust";
import * as der from "../../sdk/testing/der";
import { algorithm, hex } from "./certificates";
import { withChain } from "./chain";
import {
  ecdsa,
  HASH_NAMES,
  HASHES,
  pkcs1,
  PSS,
  pss,
  pssFields,
  pssIdentifier,
  rsaKey,
  seededBytes,
  type Hash,
} from "./country-keys";
import { countryKey } from "./signer-certificates";

const MESSAGE = seededBytes("message", 40);
const digestOf = (hash: string, ...parts: Uint8Array[]) => createHash(hash).update(Buffer.concat(parts)).digest();
const RAW = { padding: constants.RSA_NO_PADDING };

describe("a country's signature", () => {
  let harness: Contract, library: Contract;
  withChain(async () => {
    library = await ethers.deployContract("CountrySignatures");
    harness = await ethers.deployContract("SignatureHarness", { libraries: { CountrySignatures: library } });
  });

  const verify = (key: CountryKey, identifier: Uint8Array, signature: Uint8Array, message: Uint8Array = MESSAGE) =>
    harness.verify(countryKeyToStruct(key), identifier, message, signature) as Promise<boolean>;
  const holds = (key = rsaKey("country"), scheme = pkcs1("sha256")) =>
    verify(countryKey(key), scheme.identifier, scheme.sign(MESSAGE, key));

  it("is hashed as Node hashes, at each length where the padding changes", async () => {
    const lengths = [0, 1, 55, 56, 63, 64, 65, 111, 112, 119, 120, 127, 128, 129, 239, 240, 700];
    const messages = [...lengths.map((length) => seededBytes("hash", length)), Buffer.alloc(256, 0xff)];
    for (const [index, hash] of HASH_NAMES.entries()) {
      const expected = messages.map((message) => ethers.hexlify(digestOf(hash, message)));
      expect([...(await harness.digests(index, messages))], hash).to.deep.equal(expected);
    }
  });

  describe("with RSA", () => {
    const key = () => rsaKey("country");
    const signRaw = (encoded: Uint8Array, by = key()) => privateEncrypt({ key: by, ...RAW }, encoded);
    const open = (signature: Uint8Array, by = key()) => publicDecrypt({ key: by, ...RAW }, signature);

    it("holds for each scheme and hash, and not for another message", async () => {
      for (const scheme of HASH_NAMES.flatMap((hash) => [pkcs1(hash), pss(hash)])) {
        const signature = scheme.sign(MESSAGE, key());
        expect(await verify(countryKey(), scheme.identifier, signature)).to.equal(true);
        expect(await verify(countryKey(), scheme.identifier, signature, MESSAGE.subarray(1))).to.equal(false);
      }
    });

    it("holds for keys of odd sizes and exponents, up to 8,192 bits", async () => {
      for (const [bits, exponent] of [
        [2049, 3],
        [2050, 65537],
        [2055, 38129],
        [8192, 2 ** 32 - 5],
      ]) {
        for (const scheme of [pkcs1("sha256"), pss("sha256")]) {
          expect(await holds(rsaKey("country", bits, exponent), scheme), `${bits}`).to.equal(true);
        }
      }
    });

    it("holds with a salt of any length that fits, and only of the length that is named", async () => {
      for (const length of [0, 20, 256 - 32 - 2]) {
        const { identifier, sign } = pss("sha256", length);
        const signature = sign(MESSAGE, key());
        expect(await verify(countryKey(), identifier, signature)).to.equal(true);
        for (const other of [length + 1, 19, 2 ** 40]) {
          expect(await verify(countryKey(), pss("sha256", other).identifier, signature)).to.equal(false);
        }
      }
    });

    it("reads parameters that are left out as their defaults, and masks with the hash that is named", async () => {
      const bare = der.sequence(der.oid(HASHES.sha256.rsa));
      const trailer = pssIdentifier(...pssFields("sha256", 32), der.explicit(3, der.integer(1)));
      expect(await holds(key(), { ...pkcs1("sha256"), identifier: bare })).to.equal(true);
      expect(await holds(key(), { ...pss("sha1", 20), identifier: pssIdentifier() })).to.equal(true);
      expect(await holds(key(), { ...pss("sha256"), identifier: trailer })).to.equal(true);

      const seed = digestOf("sha256", new Uint8Array(8), digestOf("sha256", MESSAGE));
      const blocks = Array.from({ length: 12 }, (_, i) => digestOf("sha1", seed, numberToBytes(BigInt(i), 4)));
      const masked = Buffer.concat(blocks).subarray(0, 223);
      [masked[0], masked[222]] = [masked[0] & 0x7f, masked[222] ^ 1];
      const signature = signRaw(Buffer.concat([masked, seed, hex("bc")]));
      expect(await verify(countryKey(), pssIdentifier(...pssFields("sha256", 0, "sha1")), signature)).to.equal(true);
      expect(await verify(countryKey(), pssIdentifier(...pssFields("sha256", 0)), signature)).to.equal(false);
    });

    for (const [name, scheme, places] of [
      // The two first bytes, both ends of the ones, the zero, the DigestInfo's tags and NULL, both ends of the digest.
      ["PKCS#1", pkcs1("sha256"), [0, 1, 2, 100, 203, 204, 205, 206, 219, 220, 223, 224, 255]],
      // Both ends of the zeros, the 0x01, both ends of the salt and of the hash, and 0xbc.
      ["PSS", pss("sha256"), [0, 1, 100, 189, 190, 191, 222, 223, 254, 255]],
    ] as const) {
      it(`fails with one wrong bit in any part of the ${name} padding, though the key signed it`, async () => {
        const encoded = open(scheme.sign(MESSAGE, key()));
        expect(await verify(countryKey(), scheme.identifier, signRaw(encoded))).to.equal(true);
        for (const place of places) {
          const signature = signRaw(encoded.with(place, encoded[place] ^ 1));
          expect(await verify(countryKey(), scheme.identifier, signature), `byte ${place}`).to.equal(false);
        }
      });

      it(`fails as ${name} with the modulus added, with a zero in front, and as 0, 1 or nothing`, async () => {
        const roomy = rsaKey("country", 2050);
        const [trusted, signature] = [countryKey(roomy), scheme.sign(MESSAGE, roomy)];
        const [s, n] = [signature, trusted.material].map(bytesToNumber);
        const others = [s + n, n, 0n, 1n].map((value) => numberToBytes(value, signature.length));
        expect(await verify(trusted, scheme.identifier, signature)).to.equal(true);
        for (const other of [...others, Uint8Array.of(0, ...signature), hex("")]) {
          expect(await verify(trusted, scheme.identifier, other)).to.equal(false);
        }
      });
    }

    it("fails as PSS when the message is as long as the modulus", async () => {
      const { identifier, sign } = pss("sha256");
      for (const [bits, topBit] of [
        [2048, 0x80],
        [2049, 0x01],
      ]) {
        const by = rsaKey("country", bits, 3);
        let encoded: Buffer;
        // The salt is random, and only some messages stay below the modulus with this bit set.
        do {
          encoded = open(sign(MESSAGE, by), by);
          encoded[0] |= topBit;
        } while (Buffer.compare(encoded, countryKey(by).material) >= 0);
        expect(await verify(countryKey(by), identifier, signRaw(encoded, by)), `${bits}`).to.equal(false);
      }
    });

    it("fails as PKCS#1 with short padding and bytes after the digest, which exponent 3 would let anyone forge", async () => {
      const encoded = open(sign("sha256", MESSAGE, key()));
      const early = Buffer.concat([encoded.subarray(0, 10), encoded.subarray(204)], 256);
      expect(await verify(countryKey(), pkcs1("sha256").identifier, signRaw(early))).to.equal(false);
    });

    it("is refused under a weak country key", async () => {
      const { identifier } = pkcs1("sha256");
      const encoded = open(sign("sha256", MESSAGE, key()));
      const padded = Uint8Array.of(0, ...countryKey().material);
      for (const weak of [{ exponent: 1n }, { material: padded }, countryKey(rsaKey("country", 2047))]) {
        const refused = verify({ ...countryKey(), ...weak }, identifier, encoded);
        await expect(refused).to.be.revertedWithCustomError(library, "UnsupportedPublicKey");
      }
    });

    it("is refused, by name, with a hash, a mask or a trailer that is unknown", async () => {
      const [hash, mask, salt] = pssFields("sha256", 32);
      for (const identifier of [
        algorithm("1.2.840.113549.1.1.14"),
        der.sequence(der.oid(HASHES.sha256.rsa), der.integer(0)),
        pssIdentifier(der.explicit(0, algorithm("2.16.840.1.101.3.4.2.4")), mask, salt),
        pssIdentifier(hash, der.explicit(1, der.sequence(der.oid(PSS), algorithm(HASHES.sha256.id))), salt),
        pssIdentifier(hash, mask, salt, der.explicit(3, der.integer(2))),
      ]) {
        await expect(holds(key(), { ...pss("sha256"), identifier }))
          .to.be.revertedWithCustomError(library, "UnsupportedSignatureAlgorithm")
          .withArgs(identifier);
      }
    });
  });

  describe("with ECDSA on P-256", () => {
    const key = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
    const N = p256.Point.Fn.ORDER;
    const check = (r: bigint, s: bigint, hash: Hash = "sha256", message?: Uint8Array) =>
      verify(countryKey(key), ecdsa(hash).identifier, der.sequence(der.integer(r), der.integer(s)), message);
    const signed = (hash: Hash) => {
      const signature = sign(hash, MESSAGE, { key, dsaEncoding: "ieee-p1363" });
      return [signature.subarray(0, 32), signature.subarray(32)].map(bytesToNumber);
    };

    it("holds for each hash with either s, and not for another message", async () => {
      for (const hash of HASH_NAMES) {
        const [r, s] = signed(hash);
        const results = [check(r, s, hash), check(r, N - s, hash), check(r, s, hash, hex("00"))];
        expect(await Promise.all(results), hash).to.deep.equal([true, true, false]);
      }
    });

    it("fails with r or s at zero or from the order up, and when it is called RSA", async () => {
      const [r, s] = signed("sha256");
      for (const [badR, badS] of [
        [0n, s],
        [r, 0n],
        [0n, 0n],
        [N, s],
        [r, N],
        [r, N + 1n],
      ]) {
        expect(await check(badR, badS)).to.equal(false);
      }
      expect(await holds(key, pkcs1("sha256"))).to.equal(false);
    });

    it("is refused under a key with a byte too many or too few", async () => {
      const [{ material }, { identifier, sign }] = [countryKey(key), ecdsa("sha256")];
      for (const other of [Uint8Array.of(...material, 0), material.subarray(1)]) {
        const refused = verify({ ...countryKey(key), material: other }, identifier, sign(MESSAGE, key));
        await expect(refused).to.be.revertedWithCustomError(library, "UnsupportedPublicKey");
      }
    });

    it("is refused with a third number, or bytes after the two", async () => {
      const numbers = signed("sha256").map(der.integer);
      for (const signature of [der.sequence(...numbers, der.NULL), Uint8Array.of(...der.sequence(...numbers), 0)]) {
        const refused = verify(countryKey(key), ecdsa("sha256").identifier, signature);
        await expect(refused).to.be.revertedWithCustomError(library, "MalformedDer");
      }
    });
  });
});
