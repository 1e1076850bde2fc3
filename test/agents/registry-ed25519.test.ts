import { ed25519, ED25519_TORSION_SUBGROUP } from "@noble/curves/ed25519";
import { bytesToNumberLE, concatBytes, hexToBytes, numberToBytesLE } from "@noble/curves/utils";
import { sha512 } from "@noble/hashes/sha2";
import { expect } from "chai";
import type { Contract } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";

const { Point } = ed25519;
const [ORDER, P] = [Point.Fn.ORDER, Point.Fp.ORDER];
const word = (value: bigint) => numberToBytesLE(value, 32);

/** RFC 8032, 7.1: tests 1, 2, 3 and SHA(abc). */
const VECTORS = [
  [
    "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a",
    "",
    "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b",
  ],
  [
    "3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c",
    "72",
    "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00",
  ],
  [
    "fc51cd8e6218a1a38da47ed00230f0580816ed13ba3303ac5deb911548908025",
    "af82",
    "6291d657deec24024827e69c3abe01a30ce548a284743a445e3680d7db5ac3ac18ff9b538d16f290ae67f760984dc6594a7c15e9716ed28dc027beceea1ec40a",
  ],
  [
    "ec172b93ad5e563bf4932c70e1245034c35467ef2efd4d64ebf819683467e2bf",
    "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f",
    "dc2a4459e7369633a52b1bf277839a00201009a3efbf3ecb69bea2186c26b58909351fc9ac90b3ecfdfbc7c66431e0303dca179c138ac17ad9bef1177331a704",
  ],
].map((vector) => vector.map((hex) => hexToBytes(hex)));

describe("Ed25519 on chain", () => {
  let library: Contract;
  before(async () => {
    library = await ethers.deployContract("Ed25519");
  });

  const verify = (key: Uint8Array, message: Uint8Array, signature: Uint8Array): Promise<boolean> =>
    library.verify(key, message, signature);
  const challenge = (...parts: Uint8Array[]) => bytesToNumberLE(sha512(concatBytes(...parts))) % ORDER;
  const [KEY, MESSAGE, SIGNATURE] = VECTORS[2];
  const SECRET = 0x1234567890abcdefn;

  /** A message whose challenge is, or is not, a multiple of 8, and so cancels any point of small order. */
  function messageWhere(cancels: boolean, r: Uint8Array, key: Uint8Array) {
    for (let i = 0; ; i++) {
      if ((challenge(r, key, Uint8Array.of(i)) % 8n === 0n) === cancels) return Uint8Array.of(i);
    }
  }

  it("accepts the vectors of RFC 8032", async () => {
    for (const [key, message, signature] of VECTORS) expect(await verify(key, message, signature)).to.equal(true);
  });

  it("accepts what @noble/curves signs, and nothing that differs from it by a bit", async () => {
    const seeds = fc.uint8Array({ minLength: 32, maxLength: 32 });
    // With 64 bytes before it, a message of 48 is the first whose padding needs a second block.
    const messages = fc.constantFrom(32, 47, 48, 64).chain((n) => fc.uint8Array({ minLength: n, maxLength: n }));
    await fc.assert(
      fc.asyncProperty(seeds, messages, fc.nat(2), fc.nat(511), async (seed, message, part, bit) => {
        const parts = [ed25519.getPublicKey(seed), message, ed25519.sign(message, seed)] as const;
        expect(await verify(...parts)).to.equal(true);
        parts[part][(bit >> 3) % parts[part].length] ^= 1 << (bit & 7);
        expect(await verify(...parts)).to.equal(false);
      }),
      { seed: 8032, numRuns: 10, endOnFailure: true },
    );
  });

  it("refuses a second spelling of S, and any other length", async () => {
    const [r, s] = [SIGNATURE.slice(0, 32), bytesToNumberLE(SIGNATURE.slice(32))];
    const spellings = [concatBytes(r, word(s + ORDER)), SIGNATURE.slice(0, 63), concatBytes(SIGNATURE, word(0n))];
    for (const signature of [...spellings, new Uint8Array()]) {
      expect(await verify(KEY, MESSAGE, signature)).to.equal(false);
    }
  });

  it("refuses every key of small order, in every spelling, though its equation holds", async () => {
    const respelt = [P, P + 1n, P + 2n ** 255n, 1n + 2n ** 255n, P - 1n + 2n ** 255n].map(word);
    const r = Point.BASE.multiply(SECRET).toBytes();
    for (const key of [...ED25519_TORSION_SUBGROUP.map((hex) => hexToBytes(hex)), ...respelt]) {
      const [message, signature] = [messageWhere(true, r, key), concatBytes(r, word(SECRET))];
      expect(ed25519.verify(signature, message, key, { zip215: true })).to.equal(true);
      expect(await verify(key, message, signature)).to.equal(false);
    }
  });

  it("refuses an R of small order, though its equation holds", async () => {
    const [key, r] = [Point.BASE.multiply(SECRET).toBytes(), Point.ZERO.toBytes()];
    const signature = concatBytes(r, word((challenge(r, key, MESSAGE) * SECRET) % ORDER));
    expect(ed25519.verify(signature, MESSAGE, key, { zip215: true })).to.equal(true);
    expect(await verify(key, MESSAGE, signature)).to.equal(false);
  });

  it("refuses what holds only with the cofactor", async () => {
    const torsion = Point.fromHex(ED25519_TORSION_SUBGROUP[1]);
    const [key, r] = [Point.BASE.multiply(SECRET).add(torsion).toBytes(), Point.BASE.multiply(7n).toBytes()];
    for (const cancels of [true, false]) {
      const message = messageWhere(cancels, r, key);
      const signature = concatBytes(r, word((7n + challenge(r, key, message) * SECRET) % ORDER));
      expect(ed25519.verify(signature, message, key, { zip215: true })).to.equal(true);
      expect(await verify(key, message, signature)).to.equal(cancels);
    }
  });

  it("refuses a key or an R that is not on the curve", async () => {
    const off = word(2n);
    expect(() => Point.fromHex(off)).to.throw();
    expect(await verify(off, MESSAGE, SIGNATURE)).to.equal(false);
    expect(await verify(KEY, MESSAGE, concatBytes(off, SIGNATURE.slice(32)))).to.equal(false);
  });
});
