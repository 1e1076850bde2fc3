// A cheat's witnesses. Each is right in all but the constraint under test, so it would pass if that one were missing.
import { createHash } from "node:crypto";
import { expect } from "chai";
import { poseidon2 } from "poseidon-lite/poseidon2";
import { bytesToNumber, FIELD_ORDER, textToBytes } from "../../sdk/encoding/field";
import { toLimbs } from "../../sdk/prover/gadget-input";
import { Fr } from "../../sdk/prover/keys/curve";
import { refusal } from "../support/refusal";
import { gadget, wrapper } from "./support";
import { CUBE, MEMBER } from "./sweep-cases";

/** Makes circomlib's Num2Bits put the whole number in its lowest bit. */
const ALL_IN_ONE_BIT = { "out[i] <-- (in >> i) & 1": "out[i] <-- i == 0 ? in : 0" };

describe("circuit gadgets under forged hints", () => {
  it("Fits refuses a number too large, in its top bit or in a low one", async () => {
    const fits = gadget("range", "Fits", { bits: 4 });
    for (const value of [16n, FIELD_ORDER - 1n]) {
      await fits.stopsForgery({ in: value }, {});
      await fits.stopsForgery({ in: value }, { "low[i] <-- (in >> i) & 1": "low[i] <-- i == 0 ? in : 0" });
    }
  });

  describe("Unpack", () => {
    const halves = wrapper("halves", "Halves", { bits: 8 });

    it("refuses a field raised by 256 with the one above it lowered by 1", async () => {
      expect(await halves.accepts({ in: 0x0102 })).to.deep.equal([1n, 2n]);
      expect(await halves.stopsForgery({ in: 0x0102 }, ALL_IN_ONE_BIT)).to.deep.equal([0n, 258n]);
    });

    it("does not compile a split so wide that a word plus the field's order would fit", async () => {
      const { message } = await refusal(wrapper("halves", "Halves", { bits: 127 }).load(), "COMPILE_FAILED");
      expect(message).to.include("assert(position <= 252)");
    });

    it("pins every hint", () => halves.pinsEveryHint({ in: 0x0102 }));
  });

  it("PrefixMask refuses a mask with its ones in the middle", async () => {
    const mask = gadget("array", "PrefixMask", { size: 4 });
    const forged = await mask.stopsForgery({ length: 2 }, { "<-- i < length": "<-- i > 0 && i <= length" });
    expect(forged).to.deep.equal([0n, 1n, 1n, 0n]);
  });

  describe("DateParts", () => {
    const parts = gadget("date", "DateParts");
    const input = { date: 19900517 };

    it("refuses a year that is a fraction of the field, to change the day", async () => {
      const [, , day] = await parts.stopsForgery(input, { "<-- date \\ 10000": "<-- (date - 518) / 10000" });
      expect(day).to.equal(18n);
    });

    it("refuses a month borrowed by the days", async () => {
      expect(await parts.stopsForgery(input, { "<-- date \\ 100 % 100": "<-- 4" })).to.deep.equal([1990n, 4n, 117n]);
    });
  });

  it("LeanPathRoot refuses an outside leaf whose side and sibling are solved to give two real children", async () => {
    const [left, right, leaf] = [100n, 101n, 99n];
    const sibling = left + right - leaf;
    const input = { leaf, depth: 1, index: Fr.div(left - leaf, sibling - leaf), siblings: [sibling, 0, 0] };
    const path = gadget("lean-path", "LeanPathRoot", { maxDepth: 3 });
    expect(await path.stopsForgery(input, ALL_IN_ONE_BIT)).to.deep.equal([poseidon2([left, right])]);
  });

  it("Reveal refuses a flag of 2, which would double a fact", async () => {
    const input = { facts: [1, 2, 3, 4, 5], text: [6, 7, 8, 9, 10], reveal: 2, required: 0 };
    const [facts] = await gadget("reveal", "Reveal").stopsForgery(input, ALL_IN_ONE_BIT);
    expect(facts).to.equal(2n << 96n);
  });

  it("PackText refuses a lower-case letter that is called a digit -1 times", () =>
    gadget("text", "PackText", { length: 3, words: 1, digits: 1 }).stopsForgery(
      { chars: textToBytes("AaA") },
      { "<-- chars[i] >= 48 && chars[i] <= 57": "<-- chars[i] == 97 ? -1 : 0" },
    ));

  it("Base64UrlDecode refuses a character's value in one bit, which would decode to a byte of 256", async () => {
    const decode = gadget("base64url", "Base64UrlDecode", { chars: 16 });
    const input = { chars: textToBytes("AQAA", 16), length: 4 };
    const bytes = await decode.stopsForgery(input, { "<-- (hint >> k) & 1": "<-- k == 0 ? hint : 0" });
    expect(bytes.slice(0, 2)).to.deep.equal([0n, 256n]);
  });

  it("IsEither refuses a third value with an inverse of 0", async () => {
    const either = gadget("json", "IsEither", { first: 0x5b, second: 0x7b });
    const cheat = { "signal inverse <-- distance == 0 ? 0 : 1 / distance": "signal inverse <-- 0" };
    expect(await either.stopsForgery({ in: 0x61 }, cheat)).to.deep.equal([1n]);
  });

  it("FindKey refuses a match where there is none", async () => {
    const find = gadget("json", "FindKey", { size: 8, key: 0x62, depth: 1 });
    expect(await find.accepts(MEMBER)).to.deep.equal([0n, 0n]);
    const cheat = { "inverse[i] <-- distance == 0": "inverse[i] <-- i == 1" };
    expect(await find.stopsForgery(MEMBER, cheat)).to.deep.equal([1n, 5n]);
  });

  it("HexAt refuses a control character that is called a letter -1 times", () =>
    gadget("json", "HexAt", { size: 65, from: 0 }).stopsForgery(
      { text: textToBytes(`\n${"0".repeat(63)}"`) },
      { "<-- text[FROM + i] >= 97": "<-- i == 0 ? -1 : 0" },
    ));

  it("ProductEquals refuses coefficients that make 3 times 5 come to 16, at each of its seven points", () => {
    const [a, b, quotient, modulus, remainder] = [3n, 5n, 0n, 17n, 16n].map((value) => toLimbs(value, 128));
    return gadget("big-number", "ProductEquals", { limbs: 4 }).stopsForgery(
      { a, b, quotient, modulus, remainder },
      { "signal difference[TERMS] <--": "hint[0] += 1; signal difference[TERMS] <--" },
      7,
    );
  });

  it("RsaOpens refuses its last quotient in oversize limbs", () =>
    gadget("rsa", "RsaOpens", { keyBits: 128 }).stopsForgery(CUBE, {
      "i++) quotient[i] <-- hint[0][i]": "i++) quotient[i] <-- hint[0][i] + (i == 0) * (1 << 32) - (i == 1)",
    }));

  describe("SHA-256", () => {
    const hash = gadget("sha256", "Sha256", { blocks: 1 });

    // One build holds every cheat, and the message's fourth byte picks one. Flipping a bit of the last round, or making
    // it no bit, upsets nothing that comes after it.
    const flipped = (cheats: string, where: string) => `((${cheats}) && ${where} && k == 0)`;
    const whole = (cheat: number, where: string, sum: string) =>
      `cheat == ${cheat} && ${where} ? (k == 0) * (${sum} & 0xffffffff) :`;
    const CHEATS = {
      "var s, sum;": "var s, sum, cheat = 0; for (var k = 0; k < 4; k++) cheat += block[0][k] * (1 << k);",
      "[t - 16][j][k] <-- s & 1": `[t - 16][j][k] <-- (s & 1) ^ ${flipped("cheat == 1", "t == 16 && j == 0")}`,
      "[t][j][k] <-- s & 1": `[t][j][k] <-- (s & 1) ^ ${flipped("cheat == 2", "t == 0 && j == 0")}`,
      "<-- s >> 1": `<-- (s >> 1) ^ ${flipped("cheat == 3", "t == 0")}`,
      "w[t][k] <-- (sum >> k) & 1": `w[t][k] <-- ${whole(10, "t == 63", "sum")} ((sum >> k) & 1) ^ ${flipped("cheat == 4 || cheat == 5", "t == 63")}`,
      "wCarry[t - 16] <--": "wCarry[t - 16] <-- cheat == 5 && t == 63 ? rest / (1 << 32) :",
      "<-- (sums[j] >> k) & 1": `<-- ${whole(11, "t == 63 && j == 0", "sums[j]")} ((sums[j] >> k) & 1) ^ ${flipped("cheat == 6 || cheat == 7", "t == 63 && j == 0")}`,
      "laneCarry[t][j + k] <--": "laneCarry[t][j + k] <-- cheat == 7 && t == 63 && j == 0 ? rest / (1 << 32) :",
      "out[i][k] <-- (sum >> k) & 1": `out[i][k] <-- ${whole(12, "i == 0", "sum")} ((sum >> k) & 1) ^ ${flipped("cheat == 8", "i == 0")}`,
      "<-- (byte >> k) & 1": "<-- (byte >> k) & (1 + 2 * (k == 7))",
    };
    const inputOf = (...bytes: number[]) => ({ message: [bytes, new Uint8Array(51)], length: 4 });
    const digestOf = (...bytes: number[]) =>
      toLimbs(bytesToNumber(createHash("sha256").update(Buffer.from(bytes)).digest()), 256).toReversed();

    it("gives Node's hash and breaks nothing when no cheat is picked", async () => {
      expect(await hash.stopsForgery(inputOf(7, 7, 7, 0), CHEATS, 0)).to.deep.equal(digestOf(7, 7, 7, 0));
    });

    const OTHER_DIGEST = {
      "a flipped bit of a small sigma": 1,
      "a flipped bit of a big sigma": 2,
      "a flipped bit of a majority": 3,
      "a flipped bit of the schedule": 4,
      "a flipped bit of the schedule, made up for by a carry that is a fraction": 5,
      "a flipped bit of a round's sum": 6,
      "a flipped bit of a round's sum, made up for by a carry that is a fraction": 7,
      "a flipped bit of the result": 8,
    };
    for (const [name, cheat] of Object.entries(OTHER_DIGEST)) {
      it(`refuses ${name}`, async () => {
        expect(await hash.stopsForgery(inputOf(7, 7, 7, cheat), CHEATS)).to.not.deep.equal(digestOf(7, 7, 7, cheat));
      });
    }

    it("refuses a whole word in one bit of the schedule, of a round's sum or of the result", async () => {
      for (const cheat of [10, 11, 12]) await hash.stopsForgery(inputOf(7, 7, 7, cheat), CHEATS);
    });

    it("refuses a top bit of 2, which would give two messages one digest", async () => {
      expect(await hash.stopsForgery(inputOf(6, 7 + 256, 7, 0), CHEATS)).to.deep.equal(digestOf(7, 7, 7, 0));
    });
  });
});
