import { expect } from "chai";
import { countrySetRoot, countryWitness } from "../../sdk/encoding/country-set";
import { FIELD_ORDER, textToNumber } from "../../sdk/encoding/field";
import { revealMask } from "../../sdk/encoding/policy";
import { recordToWords, REVEALABLE } from "../../sdk/encoding/record";
import { TEST_PERSON } from "../../sdk/testing/person";
import { BIRTH_CASES, EXPIRY_CASES, dateRuleInput } from "./date-cases";
import { gadget } from "./support";

describe("circuit gadgets: date rules", () => {
  const birth = gadget("date-rules", "BirthRules");
  const expiry = gadget("date-rules", "ExpiryRules");

  for (const { name, holds, ...given } of BIRTH_CASES) {
    it(`${holds ? "accepts" : "refuses"} ${name}`, async () => {
      expect(await birth.holds(dateRuleInput(given).birth)).to.equal(holds);
    });
  }

  for (const { name, holds, ...given } of EXPIRY_CASES) {
    it(`${holds ? "accepts" : "refuses"} ${name}`, async () => {
      expect(await expiry.holds(dateRuleInput(given).expiry)).to.equal(holds);
    });
  }

  const policy = { minAge: 18, maxAge: 65, expiry: { from: "2030-01-01", to: "2050-01-01" } };
  const inputOf = (birthDate: string) => dateRuleInput({ date: "2026-06-15", policy, person: { birthDate } });

  it("tells the year of birth, and whether the day is known", async () => {
    expect(await birth.accepts(inputOf("1990-05-17").birth)).to.deep.equal([1990n, 1n]);
    for (const date of ["1990-05-00", "1990-00-17", "1990-00-00"]) {
      expect(await birth.accepts(inputOf(date).birth)).to.deep.equal([1990n, 0n]);
    }
  });

  it("pins every hint", async () => {
    await birth.pinsEveryHint(inputOf("1990-05-17").birth);
    await expiry.pinsEveryHint(inputOf("1990-05-17").expiry);
  });
});

describe("circuit gadgets: CountryRule", () => {
  const [ANY, IN, OUT] = [0, 1, 2];
  const rule = gadget("country-rule", "CountryRule");
  const inputOf = (code: string | null, mode: number, set: string[]) => ({
    code: textToNumber(code ?? ""),
    mode,
    ...countryWitness(set, code),
  });
  const codeAt = (index: number) => String.fromCharCode(...[676, 26, 1].map((n) => 65 + (Math.floor(index / n) % 26)));

  // The first and last bits of the first two words, of the two in the middle of the tree, and of the last.
  for (const index of [0, 1, 63, 64, 103].flatMap((word) => [169 * word, 169 * word + 168])) {
    const code = codeAt(index);
    it(`tells ${code}, bit ${index % 169} of its word, from its neighbours`, async () => {
      const neighbours = [index + 1, index + 26 ** 3 - 1].map(codeAt);
      expect(await rule.accepts(inputOf(code, IN, [code]))).to.deep.equal([countrySetRoot([code])]);
      expect(await rule.accepts(inputOf(code, OUT, neighbours))).to.deep.equal([countrySetRoot(neighbours)]);
      await rule.refuses(inputOf(code, OUT, [code]), "wants[1]");
      await rule.refuses(inputOf(code, IN, neighbours), "wants[0]");
    });
  }

  it("gives the empty set the root 0", async () => {
    expect(await rule.accepts(inputOf("UTO", ANY, []))).to.deep.equal([0n]);
  });

  it("lets a missing country obey no rule, though it is looked up as AAA", async () => {
    await rule.accepts(inputOf(null, ANY, []));
    await rule.refuses(inputOf(null, IN, ["AAA"]), "mode * isMissing");
    await rule.refuses(inputOf(null, OUT, ["UTO"]), "mode * isMissing");
  });

  it("gives another root to a holder who clears their bit, or shows another word's path", async () => {
    const set = ["AAC", "UTO"];
    for (const lie of [{ word: 0 }, countryWitness(set, "AAA"), countryWitness(set, "ZZZ")]) {
      expect(await rule.accepts({ ...inputOf("UTO", OUT, set), ...lie })).to.not.deep.equal([countrySetRoot(set)]);
    }
  });

  it("refuses a code that is not three capitals, an oversize word and an unknown mode", async () => {
    const good = inputOf("UTO", IN, ["UTO"]);
    for (const code of ["D<<", "@AA", "AA[", "uto", "AUTO"]) {
      await rule.refuses({ ...good, code: textToNumber(code) }, "CountryIndex");
    }
    await rule.refuses({ ...good, word: good.word + 2n ** 169n }, "BitAt");
    await rule.refuses({ ...good, mode: 3 }, "wants[1]");
    await rule.refuses({ ...good, mode: 4 }, "Num2Bits(2)(mode)");
  });

  it("pins every hint", () => rule.pinsEveryHint(inputOf("UTO", IN, ["AAB", "UTO"])));
});

describe("circuit gadgets: Reveal", () => {
  const reveal = gadget("reveal", "Reveal");
  const person = { ...TEST_PERSON, nationality: "NLD", surname: "S".repeat(40), givenNames: "G".repeat(40) };
  const FACTS = ["issuer", "nationality", "sex", "birthDate", "expiry"] as const;
  const facts = [textToNumber("UTO"), textToNumber("NLD"), textToNumber("F"), 19900517n, 20451231n];
  const good = { facts, text: recordToWords(person).slice(1), reveal: 127, required: 0 };

  it("shows what each of the 128 masks names, and zeros for the rest", async () => {
    for (let mask = 0; mask < 128; mask++) {
      const names = REVEALABLE.filter((_, bit) => (mask >> bit) & 1);
      const fields = names.flatMap((name) => (name === "name" ? ["surname", "givenNames"] : [name]));
      const shown = Object.fromEntries(fields.map((field) => [field, person[field]]));
      expect(await reveal.accepts({ ...good, reveal: mask, required: mask })).to.deep.equal(recordToWords(shown));
    }
  });

  it("refuses to hide any one fact that is required", async () => {
    for (const required of REVEALABLE.map((name) => revealMask([name]))) {
      await reveal.refuses({ ...good, reveal: 127 - required, required }, "1 - shows[i]");
    }
  });

  it("refuses a fact that the document lacks only when it is required", async () => {
    for (const [i, name] of FACTS.entries()) {
      const lacking = { ...good, facts: facts.with(i, 0n) };
      await reveal.accepts({ ...lacking, required: 127 - revealMask([name]) });
      await reveal.refuses({ ...lacking, required: revealMask([name]) }, "isLacking[i]");
    }
  });

  it("refuses a mask of more than seven bits", async () => {
    for (const mask of [128, FIELD_ORDER - 1n]) await reveal.refuses({ ...good, reveal: mask }, "Num2Bits");
  });

  it("pins every hint", () =>
    reveal.pinsEveryHint(
      { ...good, reveal: 0b1010101, required: 1 },
      { text: "A hidden word shows as 0, whatever it is." },
    ));
});
