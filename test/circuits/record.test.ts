import { expect } from "chai";
import fc from "fast-check";
import { formatMrz, parseMrz } from "../../sdk/documents/mrz";
import { dateToNumber } from "../../sdk/encoding/date";
import { FIELD_ORDER, textToBytes, textToNumber } from "../../sdk/encoding/field";
import { recordToWords, wordsToRevealed, type IdentityRecord, type RecordWords } from "../../sdk/encoding/record";
import { toLength } from "../../sdk/prover/gadget-input";
import { TEST_PERSON } from "../../sdk/testing/person";
import { encodeDg1 } from "../../sdk/testing/passport";
import { country, day } from "../encoding/arbitraries";
import { gadget, seeded } from "./support";

describe("circuit gadgets: PackText", () => {
  const name = gadget("text", "PackText", { length: 33, words: 2, digits: 0 });
  const number = gadget("text", "PackText", { length: 3, words: 1, digits: 1 });
  const chars = (text: string, length = 33) => ({ chars: textToBytes(text, length) });

  it("packs text of any length, left-aligned across its words", async () => {
    for (const text of ["", "A", "VAN  DER Z", "Z".repeat(31), `${"A".repeat(30)} BC`]) {
      expect(await name.accepts(chars(text))).to.deep.equal([textToNumber(text, 31), textToNumber(text.slice(31), 31)]);
    }
  });

  it("takes letters and inner spaces, digits in a number, and no other value", async () => {
    for (const value of [...Array(258).keys(), FIELD_ORDER - 1n]) {
      const char = value === FIELD_ORDER - 1n ? "?" : String.fromCharCode(Number(value));
      const text = [65, value, 65];
      expect(await number.holds({ chars: text }), `${value}`).to.equal(/[A-Z\d ]/.test(char));
      expect(await name.holds({ chars: [...text, new Uint8Array(30)] }), `${value}`).to.equal(/[A-Z ]/.test(char));
    }
  });

  it("refuses a space at either end, and text after a zero", async () => {
    await name.refuses(chars(" A"), "isSpace[0]");
    await name.refuses(chars("A "), "isSpace[i - 1]");
    await name.refuses(chars(`${"A".repeat(32)} `), "isSpace[LENGTH - 1]");
    await name.refuses(chars("A\0A"), "isEnd[i - 1]");
  });

  it("refuses the characters on both sides of the digits when they are called digits", async () => {
    for (const text of ["1:1", "1/1"]) {
      await number.refusesForgery(chars(text, 3), { "<-- chars[i] >= 48 && chars[i] <= 57": "<-- 1" });
    }
  });

  it("pins every hint", async () => {
    await number.pinsEveryHint(chars("A 9", 3));
    await name.pinsEveryHint(chars("VAN DER Z"));
  });
});

describe("circuit gadgets: ChipRecord", () => {
  const TODAY = "2026-06-15";
  const AT = { code: 0, issuer: 2, name: 5, number: 44, nationality: 54, birthDate: 57, sex: 64, expiry: 65 };
  type Fields = Partial<Record<keyof typeof AT, string>>;

  const passport = gadget("mrz", "ChipRecord");
  const mrzWith = (fields: Fields) =>
    Object.entries(fields).reduce(
      (mrz, [field, text]) => mrz.slice(0, AT[field]) + text + mrz.slice(AT[field] + text.length),
      formatMrz(TEST_PERSON, "TD3"),
    );
  const zoneInput = (mrz: string, today = TODAY) => ({
    dg1: toLength(encodeDg1(mrz), 95),
    isCard: Number(mrz.length === 90),
    today: dateToNumber(today),
  });
  const inputOf = (fields: Fields, today = TODAY) => zoneInput(mrzWith(fields), today);
  const named = (text: string) => ({ name: text.padEnd(39, "<") });

  /** The circuit's record, which must be the one that `parseMrz` reads. */
  async function readZone(mrz: string, today = TODAY) {
    const outputs = await passport.accepts(zoneInput(mrz, today));
    const { record } = parseMrz(mrz, { today, skipCheckDigits: true });
    expect(outputs).to.deep.equal([...recordToWords(record), textToNumber(record.issuer)]);
    return wordsToRevealed(outputs.slice(0, 6) as unknown as RecordWords);
  }

  const read = (fields: Fields, today = TODAY) => readZone(mrzWith(fields), today);

  const field = (alphabet: string, length: number) =>
    fc
      .string({ unit: fc.constantFrom(...alphabet), minLength: 1, maxLength: length, size: "max" })
      .filter((text) => /[^<]/.test(text))
      .map((text) => text.padEnd(length, "<"));

  it("reads any passport's zone as parseMrz does", () => {
    const printed = (date: string) => date.replaceAll("-", "").slice(2);
    const hide = (date: string, unknown: boolean[]) => date.replace(/../g, (pair, i) => (unknown[i / 2] ? "<<" : pair));
    const rarely = fc.nat(5).map((n) => n === 3);
    const fields = fc.record({
      issuer: fc.oneof(country, fc.constant("D<<")),
      nationality: fc.oneof(country, fc.constantFrom("D<<", "<<<")),
      name: field("AMZ<<", 39),
      number: field("AZ09<", 9),
      birthDate: fc
        .tuple(day("1901-01-01", "1999-12-31"), fc.tuple(rarely, rarely, rarely))
        .map(([date, unknown]) => hide(printed(date), unknown)),
      expiry: day("2000-01-01", "2099-12-31").map(printed),
      sex: fc.constantFrom(..."FMX<"),
    });
    return fc.assert(
      fc.asyncProperty(fields, day("2020-01-01", "2060-12-31"), async (zone, today) => void (await read(zone, today))),
      seeded(80),
    );
  });

  const READINGS: [behaviour: string, fields: Fields, expected: Partial<IdentityRecord>][] = [
    ["a name that fills its field", named(`A<<${"B".repeat(36)}`), { surname: "A", givenNames: "B".repeat(36) }],
    ["a surname that fills the field", named("Z".repeat(39)), { surname: "Z".repeat(39), givenNames: "" }],
    ["given names alone as the surname", named("<<ANA<MARIA"), { surname: "ANA MARIA", givenNames: "" }],
    ["one letter in the last place", named(`${"<".repeat(38)}Q`), { surname: "Q", givenNames: "" }],
    ["three fillers, and a second pair", named("DE<LA<<<ANA<<B"), { surname: "DE LA", givenNames: "ANA  B" }],
    ["Germany's code", { issuer: "D<<", nationality: "D<<" }, { issuer: "DEU", nationality: "DEU" }],
    ["a birth today in this century", { birthDate: "260615" }, { birthDate: "2026-06-15" }],
    ["a birth tomorrow in the last century", { birthDate: "260616" }, { birthDate: "1926-06-16" }],
    ["a birth on the day of expiry", { birthDate: "200101", expiry: "200101" }, { birthDate: "2020-01-01" }],
    ["a birth after the expiry", { birthDate: "200102", expiry: "200101" }, { birthDate: "1920-01-02" }],
    ["a birth year alone", { birthDate: "70<<<<" }, { birthDate: "1970-00-00" }],
  ];
  for (const [behaviour, fields, expected] of READINGS) {
    it(`reads ${behaviour}`, async () => void expect(await read(fields)).to.include(expected));
  }

  it("reads no birth date and no nationality where there is none", async () => {
    expect(await read({ birthDate: "<<0517", nationality: "<<<" })).to.not.have.any.keys("birthDate", "nationality");
  });

  const FAULTS: [fault: string, fields: Fields, where: string][] = [
    ["an empty name", named(""), "lacksNumberOrSurname"],
    ["an empty number", { number: "<<<<<<<<<" }, "lacksNumberOrSurname"],
    ["a digit in a name", named("A<<B1"), "PackText"],
    ["no issuer", { issuer: "<<<" }, "CountryIndex"],
    ["a nationality of two letters", { nationality: "NL<" }, "CountryIndex"],
    ["a colon as a digit", { birthDate: "9:0517" }, "MrzDate "],
    ["half a pair of fillers", { birthDate: "90051<" }, "MrzDate "],
    ["a thirteenth month", { birthDate: "901317" }, "DateParts"],
    ["an expiry with no day", { expiry: "4512<<" }, "printedExpiry.isUnknown"],
  ];
  for (const [fault, fields, where] of FAULTS) {
    it(`refuses ${fault}, as parseMrz does`, async () => {
      await passport.refuses(inputOf(fields), where);
      expect(() => parseMrz(mrzWith(fields), { today: TODAY, skipCheckDigits: true })).to.throw("The MRZ");
    });
  }

  const CARD = formatMrz({ ...TEST_PERSON, nationality: "NLD", sex: "M" }, "TD1");

  it("reads any card's number and name as parseMrz does", () =>
    fc.assert(
      fc.asyncProperty(
        field("AZ09<", 9),
        fc.constantFrom("<", "<", "7"),
        field("AZ09AZ09<", 15),
        field("AMZ<<", 30),
        async (number, digit, optionalData, name) =>
          void (await readZone(CARD.slice(0, 5) + number + digit + optionalData + CARD.slice(30, 60) + name)),
      ),
      seeded(60),
    ));

  it("reads a card's number of 1 to 22 characters", async () => {
    for (const length of [1, 9, 10, 22]) {
      const number = "D231458907349ABCDEFGHZ".slice(0, length);
      expect(await readZone(formatMrz({ ...TEST_PERSON, number }, "TD1"))).to.deep.equal({ ...TEST_PERSON, number });
    }
  });

  it("refuses another tag or length, in either form", async () => {
    for (const input of [inputOf({}), zoneInput(CARD)]) {
      for (let at = 0; at < 5; at++) {
        await passport.refuses({ ...input, dg1: input.dg1.with(at, input.dg1[at] ^ 1) }, "HEADER[i]");
      }
      await passport.refuses({ ...input, isCard: 1 - input.isCard }, "HEADER[i]");
      await passport.refuses({ ...input, isCard: 2 }, "isCard * (isCard - 1)");
    }
  });

  it("takes the code P on a passport, and A, C or I on a card", async () => {
    for (const code of "ABCDHIJOPQV") {
      expect(await passport.holds(inputOf({ code })), code).to.equal(code === "P");
      expect(await passport.holds(zoneInput(code + CARD.slice(1))), code).to.equal("ACI".includes(code));
    }
  });

  it("refuses a day that does not fit the comparison", async () => {
    for (const today of [2n ** 28n, FIELD_ORDER - 1n]) await passport.refuses({ ...inputOf({}), today }, "Fits(28)");
  });

  it("pins every hint", async () => {
    const free = { dg1: "Check digits and optional data are no part of the record." };
    await passport.pinsEveryHint(inputOf({}), free);
    await passport.pinsEveryHint(zoneInput(formatMrz({ ...TEST_PERSON, number: "D23145890734" }, "TD1")), free);
  });
});
