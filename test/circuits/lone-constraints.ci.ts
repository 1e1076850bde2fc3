// Each input here is wrong in one way and right in all else, so that a single check stands between it and a proof.
import { constants, createHash, generateKeyPairSync, privateEncrypt } from "node:crypto";
import { expect } from "chai";
import { bytesToNumber, FIELD_ORDER } from "../../sdk/encoding/field";
import { toLimbs } from "../../sdk/prover/gadget-input";
import { aadhaarSignedBytes } from "../../sdk/testing/aadhaar";
import { gadget } from "./support";

const inLimbs = (bits: number, values: Record<string, bigint>) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, toLimbs(value, bits)]));
const sha256 = (...parts: Uint8Array[]) => createHash("sha256").update(Buffer.concat(parts)).digest();

describe("circuit gadgets: what one constraint alone refuses", () => {
  it("Hash refuses a witness that starts from one input and goes on from another, within the first S-box", async () => {
    const circuit = await gadget("hash", "Hash", { inputs: 1 }).load();
    const [start, spliced] = [await circuit.witness({ in: [1] }), await circuit.witness({ in: [2] })];
    expect(circuit.satisfies(spliced)).to.equal(true);
    for (const name of ["in[0]", "square[1]", "fourth[1]"]) {
      spliced[circuit.wire(name)] = circuit.signal(start, name);
      expect(circuit.satisfies(spliced), `spliced after ${name}`).to.equal(false);
    }
  });

  it("ProductEquals refuses a remainder that is right only modulo the field's order", async () => {
    const product = gadget("big-number", "ProductEquals", { limbs: 16 });
    const inputOf = (remainder: bigint) => inLimbs(512, { a: 2n, b: 3n, quotient: 0n, modulus: 7n, remainder });
    await product.accepts(inputOf(6n));
    await product.refusesForgery(inputOf(6n + FIELD_ORDER), {});
  });

  describe("RsaOpens", () => {
    const opens = gadget("rsa", "RsaOpens", { keyBits: 128 });
    const modulus = 2n ** 127n + 45n;
    const inputOf = (signature: bigint, exponent: number, encoded: bigint) => ({
      ...inLimbs(128, { signature, modulus, encoded }),
      exponent,
    });

    it("refuses a signature above the modulus, though every quotient fits", async () => {
      const small = 3n ** 70n;
      await opens.accepts(inputOf(small, 3, small ** 3n % modulus));
      await opens.refusesForgery(inputOf(small + modulus, 3, small ** 3n % modulus), {});
    });

    it("refuses another exponent where the powers 3 and 65537 agree", async () => {
      await opens.accepts(inputOf(modulus - 1n, 3, modulus - 1n));
      await opens.refusesForgery(inputOf(modulus - 1n, 2, modulus - 1n), {});
    });
  });

  it("RsaPssSha256 refuses a salt so long that it pushes the 0x01 out of the padding", async () => {
    const pss = gadget("rsa-pss", "RsaPssSha256", { keyBits: 800 });
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 800 });
    const modulus = bytesToNumber(Buffer.from(privateKey.export({ format: "jwk" }).n!, "base64url"));
    const digest = sha256();

    function signed(before: number[], salt: Buffer) {
      const seed = sha256(new Uint8Array(8), digest, salt);
      const mask = Buffer.concat([0, 1, 2].map((counter) => sha256(seed, Uint8Array.of(0, 0, 0, counter))));
      const masked = Uint8Array.of(...before, ...salt).map((byte, i) => (byte ^ mask[i]) & (i === 0 ? 0x7f : 0xff));
      const encoded = Uint8Array.of(...masked, ...seed, 0xbc);
      const signature = bytesToNumber(privateEncrypt({ key: privateKey, padding: constants.RSA_NO_PADDING }, encoded));
      return {
        ...inLimbs(800, { signature, modulus }),
        exponent: 65537,
        digest: toLimbs(bytesToNumber(digest), 256).toReversed(),
        salt: salt.subarray(0, 64),
        saltLength: salt.length,
      };
    }
    await pss.accepts(signed([0, 0, 1], Buffer.alloc(64)));
    await pss.refusesForgery(signed([0, 0], Buffer.alloc(65)), {});
  });

  it("AadhaarRecord refuses a name that is too long, though a short date leaves room for all that follows", async () => {
    const record = gadget("aadhaar", "AadhaarRecord");
    const named = (length: number) => {
      const name = `${"a".repeat(62)} `.padEnd(length, "b");
      return { head: aadhaarSignedBytes({ name, birthDate: "1947" }).slice(0, 140) };
    };
    await record.accepts(named(99));
    await record.refusesForgery(named(100), {});
  });
});
