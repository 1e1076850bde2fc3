import { checkPrimeSync, constants, createHash, sign } from "node:crypto";
import { invert, pow } from "@noble/curves/abstract/modular";
import { expect } from "chai";
import fc from "fast-check";
import { bytesToNumber, FIELD_ORDER, numberToBytes } from "../../sdk/encoding/field";
import { pssSaltOf } from "../../sdk/documents/signature";
import { CHIP_VARIANTS } from "../../sdk/documents/variants";
import { hashRsaKey } from "../../sdk/encoding/signer";
import { toLength, toLimbs } from "../../sdk/prover/gadget-input";
import { fixedKey } from "./rsa-keys";
import { gadget, seeded } from "./support";

const EXPONENT = 65537;

/** The same number, with one limb raised by 2^32 and the next lowered by 1. */
const withOversizeLimb = (limbs: bigint[]) => limbs.with(0, limbs[0] + 2n ** 32n).with(1, limbs[1] - 1n);

describe("circuit gadgets: big numbers", () => {
  const BITS = 512;
  const ONES = 2n ** 512n - 1n;
  const inLimbs = (values: Record<string, bigint>) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, toLimbs(value, BITS)]));

  describe("ModMul", () => {
    const multiply = gadget("big-number", "ModMul", { limbs: 16 });
    const limb = fc.oneof(fc.constantFrom(0n, 1n, 0xffffffffn), fc.bigInt(0n, 0xffffffffn));
    const number = fc.array(limb, { minLength: 16, maxLength: 16 }).map((all) => all.reduce((n, l) => (n << 32n) | l));

    it("multiplies as bigint does", () =>
      fc.assert(
        fc.asyncProperty(number, number, number, async (x, y, m) => {
          const modulus = m | (1n << 511n);
          const [a, b] = [x % modulus, y % modulus];
          expect(await multiply.accepts(inLimbs({ a, b, modulus }))).to.deep.equal(toLimbs((a * b) % modulus, BITS));
        }),
        seeded(60),
      ));

    it("takes the largest operands of the largest and the smallest modulus", async () => {
      for (const modulus of [ONES, 1n << 511n]) {
        const input = inLimbs({ a: modulus - 1n, b: modulus - 1n, modulus });
        expect(await multiply.accepts(input)).to.deep.equal(toLimbs(1n, BITS));
      }
    });

    const input = inLimbs({ a: 3n ** 300n, b: 5n ** 200n, modulus: ONES - 568n });

    for (const [name, part] of [
      ["quotient", 0],
      ["remainder", 1],
    ] as const) {
      it(`refuses the right ${name} in oversize limbs`, () =>
        multiply.refusesForgery(input, {
          "return result;": `result[${part}][0] += 1 << 32; result[${part}][1] -= 1; return result;`,
        }));
    }

    it("pins every hint", () => multiply.pinsEveryHint(input));
  });

  describe("ProductEquals", () => {
    const product = gadget("big-number", "ProductEquals", { limbs: 16 });
    const good = { a: ONES, b: ONES, quotient: ONES, modulus: ONES, remainder: 0n };

    it("takes limbs of all ones, and the largest carries of either sign", async () => {
      await product.accepts(inLimbs(good));
      await product.accepts(inLimbs({ a: ONES, b: ONES, quotient: ONES - 1n, modulus: ONES, remainder: ONES }));
      await product.accepts(inLimbs({ a: 1n << 511n, b: ONES, quotient: ONES, modulus: 1n << 511n, remainder: 0n }));
    });

    it("refuses a product that is off by 1, by the field's order, or in its top limb", async () => {
      for (const remainder of [1n, FIELD_ORDER, 1n << 511n]) {
        await product.refuses(inLimbs({ ...good, remainder }), "Fits(CARRY_BITS");
      }
    });

    it("refuses a product that is off only above the last carry", () =>
      product.refuses(
        inLimbs({ a: 1n << 480n, b: 1n << 480n, quotient: 0n, modulus: ONES, remainder: 0n }),
        "sum === 0",
      ));
  });

  describe("BigLessThan", () => {
    const less = gadget("big-number", "BigLessThan", { limbs: 3 });

    it("orders numbers whichever limb decides, and refuses equal ones", async () => {
      const numbers = Array.from({ length: 8 }, (_, n) => [0, 1, 2].map((i) => ((n >> i) & 1) * 0xffffffff));
      for (const [i, a] of numbers.entries()) {
        for (const [j, b] of numbers.entries()) expect(await less.holds({ a, b }), `${i} < ${j}`).to.equal(i < j);
      }
    });

    it("refuses a low limb as the deciding one when a higher one differs", () =>
      less.refusesForgery({ a: [0, 0, 2], b: [1, 0, 1] }, { "<-- highestDifference": "<-- 0" }));

    it("pins every hint", () => {
      const reason = "A limb below the deciding one decides nothing.";
      return less.pinsEveryHint({ a: [5, 1, 7], b: [2, 3, 7] }, { a: reason, b: reason });
    });
  });
});

describe("circuit gadgets: RSA", () => {
  const MESSAGE = Buffer.from("a message");
  const digest = createHash("sha256").update(MESSAGE).digest();
  const words = toLimbs(bytesToNumber(digest), 256).toReversed();

  describe("RsaPkcs1Sha256", () => {
    // The template is the same at every size, and 512 bits is the least that holds the encoding.
    const BITS = 512;
    const rsa = gadget("rsa", "RsaPkcs1Sha256", { keyBits: BITS });
    const encoded = Buffer.concat([
      Buffer.from(`0001${"ff".repeat(10)}003031300d060960864801650304020105000420`, "hex"),
      digest,
    ]);

    const primeFrom = (n: bigint): bigint => (checkPrimeSync(n) ? n : primeFrom(n + 2n));
    function keyNear(topByte: bigint) {
      const [p, q] = [1n, 1n + 3n ** 150n * 2n].map((low) => primeFrom((topByte << 248n) + low));
      const secret = invert(BigInt(EXPONENT), (p - 1n) * (q - 1n));
      return { modulus: p * q, sign: (bytes: Uint8Array) => pow(bytesToNumber(bytes), secret, p * q) };
    }
    // Its modulus is just above 2^511, which leaves room for the signature plus the modulus.
    const key = keyNear(0xb6n);
    const inputOf = (signature: bigint, modulus = key.modulus) => ({
      signature: toLimbs(signature, BITS),
      modulus: toLimbs(modulus, BITS),
      exponent: EXPONENT,
      digest: words,
      omitsNull: 0,
    });
    const good = inputOf(key.sign(encoded));

    for (const [exponent, other] of [
      [3, 65537],
      [65537, 3],
    ]) {
      it(`accepts Node's signature under the exponent ${exponent}, and not under ${other}`, async () => {
        const { privateKey, modulus } = fixedKey(BITS, exponent);
        const input = inputOf(bytesToNumber(sign("sha256", MESSAGE, privateKey)), modulus);
        await rsa.accepts({ ...input, exponent });
        await rsa.refuses({ ...input, exponent: other }, "ProductEquals in RsaOpens");
      });
    }

    it("refuses every other exponent", async () => {
      for (const exponent of [0, 1, 17, 32770, 65537 + 65534]) await rsa.refuses({ ...good, exponent }, "isCube");
    });

    it("accepts a DigestInfo without NULL, and no blend of the two spellings", async () => {
      const short = Buffer.from(`0001${"ff".repeat(12)}00302f300b06096086480165030402010420`, "hex");
      const input = inputOf(key.sign(Buffer.concat([short, digest])));
      await rsa.accepts({ ...input, omitsNull: 1 });
      await rsa.refuses(input, "ProductEquals in RsaOpens");
      await rsa.refuses({ ...good, omitsNull: 1 }, "ProductEquals in RsaOpens");
      await rsa.refuses({ ...good, omitsNull: 2 }, "omitsNull * (omitsNull - 1)");
    });

    it("accepts a modulus at either end of its size", async () => {
      const large = keyNear(0xffn);
      await rsa.accepts(good);
      await rsa.accepts(inputOf(large.sign(encoded), large.modulus));
    });

    it("refuses a modulus that is one bit short", async () => {
      const short = keyNear(0xb4n);
      await rsa.refuses(inputOf(short.sign(encoded), short.modulus), "Fits(31)");
    });

    it("refuses the signature plus the modulus", async () => {
      const raised = key.sign(encoded) + key.modulus;
      expect(raised < 2n ** 512n).to.equal(true);
      await rsa.refuses(inputOf(raised), "BigLessThan");
    });

    it("refuses a true signature of an encoding with any one byte wrong", async () => {
      for (const [at, byte] of encoded.entries()) {
        await rsa.refuses(inputOf(key.sign(encoded.with(at, byte ^ 1))), "ProductEquals in RsaOpens");
      }
    });

    it("refuses the signatures 0 and 1", async () => {
      for (const signature of [0n, 1n]) await rsa.refuses(inputOf(signature), "ProductEquals in RsaOpens");
    });

    for (const name of ["signature", "modulus"] as const) {
      it(`refuses the ${name} in oversize limbs`, () =>
        rsa.refuses({ ...good, [name]: withOversizeLimb(good[name]) }, `Limbs(LIMBS)(${name})`));
    }

    it("pins every hint", () => rsa.pinsEveryHint(good));
  });

  describe("RsaPssSha256", () => {
    // The least size that holds the longest salt.
    const BITS = 800;
    const rsa = gadget("rsa-pss", "RsaPssSha256", { keyBits: BITS });

    function signed(saltLength: number, key = fixedKey(BITS, EXPONENT)) {
      const padding = constants.RSA_PKCS1_PSS_PADDING;
      const signature = sign("sha256", MESSAGE, { key: key.privateKey, padding, saltLength });
      const scheme = { scheme: "rsa-pss", hash: "sha256", maskHash: "sha256", saltLength } as const;
      return {
        signature: toLimbs(bytesToNumber(signature), BITS),
        modulus: toLimbs(key.modulus, BITS),
        exponent: key.exponent,
        digest: words,
        salt: toLength(pssSaltOf({ type: "rsa", ...key }, scheme, MESSAGE, signature)!, 64),
        saltLength,
      };
    }

    it("accepts Node's signatures, with salts from none to the longest and both exponents", async () => {
      for (const saltLength of [0, 1, 20, 32, 63, 64]) await rsa.accepts(signed(saltLength));
      await rsa.accepts(signed(32, fixedKey(BITS, 3)));
    });

    it("refuses another digest, another salt and another length of salt", async () => {
      const good = signed(32);
      await rsa.refuses({ ...good, digest: words.with(7, words[7] ^ 1n) }, "ProductEquals in RsaOpens");
      await rsa.refuses({ ...good, salt: good.salt.with(31, good.salt[31] ^ 1) }, "ProductEquals in RsaOpens");
      await rsa.refuses({ ...good, saltLength: 33 }, "ProductEquals in RsaOpens");
      await rsa.refuses({ ...good, salt: good.salt.with(32, 1) }, "message[i] * (1 - inside[i])");
      for (const saltLength of [65n, FIELD_ORDER - 1n]) await rsa.refuses({ ...good, saltLength }, "AtMost");
    });

    it("refuses a true signature of an encoding with a wrong zero, 0x01, salt, seed or 0xbc", async () => {
      const key = fixedKey(BITS, EXPONENT);
      const good = signed(32, key);
      const signature = good.signature.reduceRight((number, limb) => (number << 32n) | limb);
      const encoding = numberToBytes(pow(signature, BigInt(EXPONENT), key.modulus), BITS / 8);
      for (const at of [0, 1, 33, 34, 35, 66, 67, 98, 99]) {
        const forged = key.signRaw(encoding.with(at, encoding[at] ^ 1));
        await rsa.refuses({ ...good, signature: toLimbs(forged, BITS) }, "ProductEquals in RsaOpens");
      }
    });

    it("pins every hint", () => rsa.pinsEveryHint(signed(20)));
  });

  for (const keyBits of new Set(CHIP_VARIANTS.map((variant) => variant.keyBits))) {
    it(`RsaKeyHash equals hashRsaKey at ${keyBits} bits, and changes with each limb and the exponent`, async () => {
      const hash = gadget("rsa", "RsaKeyHash", { keyBits });
      const base = BigInt.asUintN(keyBits, 3n ** 2600n) | (1n << BigInt(keyBits - 1));
      const changed = Array.from({ length: keyBits / 32 }, (_, i) => base ^ (1n << BigInt(32 * i)));
      const keys = [base, 2n ** BigInt(keyBits) - 1n, ...changed].map((modulus) => ({ modulus, exponent: EXPONENT }));
      keys.push({ modulus: base, exponent: 3 });
      const hashes = new Set<bigint>();
      for (const key of keys) {
        const [out] = await hash.accepts({ ...key, modulus: toLimbs(key.modulus, keyBits) });
        expect(out).to.equal(hashRsaKey(key));
        hashes.add(out);
      }
      expect(hashes.size).to.equal(keys.length);
    });
  }
});
