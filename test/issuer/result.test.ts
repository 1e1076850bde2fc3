import { expect } from "chai";
import fc from "fast-check";
import { verifyCredential } from "../../sdk/documents/credential";
import { parseCredential } from "../../sdk/documents/credential-file";
import { formatMrz, parseMrz } from "../../sdk/documents/mrz";
import { documentNullifierOf } from "../../sdk/encoding/identity";
import { issueFromResult, recordOfResult, type ResultOptions } from "../../sdk/issuer";
import { buildSanctionsTrees } from "../../sdk/sanctions";
import { TEST_PERSON } from "../../sdk/testing/person";
import { KEY, refusalOf, RESULT, sample, today } from "./support";

const read = (change: object, options?: ResultOptions) =>
  recordOfResult({ ...RESULT, ...change }, { today, ...options });

describe("a result's record", () => {
  const RECORD = {
    issuer: "UTO",
    nationality: "UTO",
    surname: "SPECIMEN EXAMPLE",
    givenNames: "ZOE SAMPLE",
    number: "TS0000042",
    birthDate: "1990-05-17",
    expiry: "2045-12-31",
    sex: "F",
  };

  it("is signed for the kyc registry, as in the sample credential", () => {
    for (const credential of [issueFromResult(KEY, RESULT, { today }), parseCredential(sample("credential.json"))]) {
      verifyCredential(credential);
      expect([credential.documentType, credential.record]).to.eql(["kyc", RECORD]);
    }
  });

  for (const [field, typed, expected] of [
    ["surname", " O’Brien–Smith,  Jr. ", "OBRIEN SMITH JR"],
    ["surname", "Nguyễn Đặng", "NGUYEN DANG"],
    ["surname", "Łukasiewicz-Weiß", "LUKASIEWICZ WEISS"],
    ["surname", "Þórsdóttir Søby", "THORSDOTTIR SOEBY"],
    ["surname", "Işık Muñoz", "ISIK MUNOZ"],
    ["surname", "A".repeat(62), "A".repeat(62)],
    ["givenNames", "", ""],
    ["issuer", "nl", "NLD"],
    ["issuer", "D", "DEU"],
    ["issuer", "XK", "RKS"],
    ["nationality", "xxa", "XXA"],
    ["nationality", null, null],
    ["birthDate", "1990/5/7", "1990-05-07"],
    ["birthDate", "1990-05-17T00:00:00.000Z", "1990-05-17"],
    ["birthDate", "1990-00-00", "1990-00-00"],
    ["birthDate", today, today],
    ["expiry", today, today],
    ["expiry", "never", null],
    ["number", "００12 ab", "0012AB"],
    ["sex", "male", "M"],
    ["sex", undefined, "X"],
  ] as const) {
    it(`reads the ${field} ${JSON.stringify(typed)}`, () => {
      expect(read({ [field]: typed })).to.eql({ ...RECORD, [field]: expected });
    });
  }

  const NOT_LATIN = "is not in Latin letters that ICAO lists: give it as a passport would";
  const NOT_A_DAY = "must be a day of the calendar, as YYYY-MM-DD";
  const NOT_A_NUMBER = "holds something other than letters A to Z, digits and separators";
  for (const [field, typed, fault] of [
    ["surname", "Иванова", NOT_LATIN],
    ["givenNames", "Mei 美", NOT_LATIN],
    ["surname", "Sm\u0456th", NOT_LATIN],
    ["surname", "M?ller", "holds a digit or a symbol"],
    ["surname", "MÃ¼ller", "holds a digit or a symbol"],
    ["surname", "[redacted]", "holds a digit or a symbol"],
    ["surname", "M\ufffdller", "holds a character that could not be decoded: save the file as UTF-8"],
    ["surname", `${"A".repeat(61)}ß`, "is longer than 62 characters in the letters A to Z"],
    ["surname", "A".repeat(257), "is longer than 256 characters"],
    ["issuer", "UK", "is not a country's code of two or three letters"],
    ["nationality", "GER", "is not a country's code of two or three letters"],
    ["birthDate", "05/07/1990", NOT_A_DAY],
    ["birthDate", "90-05-07", NOT_A_DAY],
    ["birthDate", "1990-02-30", NOT_A_DAY],
    ["birthDate", "1990-05-16T22:00:00Z", NOT_A_DAY],
    ["birthDate", { year: 1990, month: null, day: 17 }, NOT_A_DAY],
    ["birthDate", "2026-01-02", "is in the future"],
    ["expiry", "2045-00-00", NOT_A_DAY],
    ["number", 42424242, "must be text, in quotes"],
    ["number", "\u0422S0000042", NOT_A_NUMBER],
    ["number", "*****0042", NOT_A_NUMBER],
    ["number", "N/A", "must have 4 to 31 letters and digits"],
    ["number", "1".repeat(32), "must have 4 to 31 letters and digits"],
    ["sex", "W", "must be F, M or X"],
  ] as const) {
    it(`refuses the ${field} ${JSON.stringify(typed).slice(0, 40)}`, () => {
      expect(refusalOf(() => read({ [field]: typed }))).to.equal(`FIELD_INVALID: The result's ${field} ${fault}.`);
    });
  }

  for (const field of ["surname", "givenNames", "issuer", "number", "birthDate", "expiry"]) {
    it(`does not take an unread ${field} for one that the document lacks`, () => {
      for (const value of [undefined, null, " "]) {
        expect(refusalOf(() => read({ [field]: value }))).to.contain(`FIELD_MISSING: The result's ${field} is missing`);
      }
    });
  }

  it("refuses a document that expired yesterday", () => {
    expect(refusalOf(() => read({ expiry: "2025-12-31" }))).to.match(/^DOCUMENT_EXPIRED/);
  });

  it("spells an umlaut as its state does, composed or not, so that the sanctions list finds the name", () => {
    const individuals = ["OZTURK, Zoe", "MUELLER, Zoe"].map((name) => ({
      id: name,
      names: [name],
      birthDates: [RECORD.birthDate],
      documents: [],
    }));
    const trees = buildSanctionsTrees({ listDate: today, individuals });
    for (const form of ["NFC", "NFD"]) {
      const found = (surname: string, issuer: string) =>
        trees
          .findListed(read({ surname: surname.normalize(form), issuer }))
          .flatMap(({ entries }) => entries.map(({ id }) => id));
      expect(found("Öztürk", "TR")).to.eql(["OZTURK, Zoe"]);
      expect(found("Müller", "DE")).to.eql(["MUELLER, Zoe"]);
    }
  });

  it("has one nullifier however the document was typed", () => {
    const typed = fc.record({
      gaps: fc.array(fc.constantFrom("", " ", "-", "–", ".", "/", "<", "\u00a0", "\u200b"), { minLength: 10 }),
      isLower: fc.boolean(),
      issuer: fc.constantFrom("DE", "de", "DEU", " deu ", "D", "D<<"),
      birthDate: fc.constantFrom<unknown>("1990-05-17", "1990.5.17", { year: 1990, month: 5, day: 17 }),
      surname: fc.constantFrom("Müller", "MULLER"),
    });
    fc.assert(
      fc.property(fc.stringMatching(/^[A-Z0-9]{9}$/), typed, (number, { gaps, isLower, ...rest }) => {
        const spaced = gaps[9] + [...number].map((char, i) => char + gaps[i]).join("");
        const record = read({ ...rest, number: isLower ? spaced.toLowerCase() : spaced });
        expect(documentNullifierOf({ documentType: "kyc", record })).to.equal(
          documentNullifierOf({ documentType: "kyc", record: { ...RECORD, sex: "F", issuer: "DEU", number } }),
        );
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  describe("for a registry that also takes chips", () => {
    const zone = (format: "TD1" | "TD3", number: string, code?: string) =>
      formatMrz({ ...TEST_PERSON, issuer: "DEU", number }, format, code);

    for (const [documentType, mrz] of [
      ["passport", zone("TD3", "AB 12345")],
      ["idCard", zone("TD1", "592000123456")],
    ] as const) {
      it(`is the record of the ${documentType}'s chip`, () => {
        const credential = issueFromResult(KEY, { ...RESULT, mrz }, { documentType, today });
        expect(credential).to.deep.include({ documentType, record: parseMrz(mrz, { today }).record });
      });
    }

    for (const [name, documentType, mrz, code] of [
      ["no zone", "passport", undefined, "FIELD_MISSING"],
      ["a misread zone", "passport", zone("TD3", "AB12345").replace("AB1", "AB7"), "WRONG_CHECK_DIGIT"],
      ["a card as a passport", "passport", zone("TD1", "AB12345"), "DOCUMENT_TYPE_MISMATCH"],
      ["a visa as a passport", "passport", zone("TD3", "AB12345", "V"), "DOCUMENT_TYPE_MISMATCH"],
      ["a passport as a card", "idCard", zone("TD3", "AB12345"), "DOCUMENT_TYPE_MISMATCH"],
      ["anything as Aadhaar", "aadhaar", zone("TD1", "AB12345"), "DOCUMENT_TYPE_MISMATCH"],
    ] as const) {
      it(`refuses ${name}`, () => expect(refusalOf(() => read({ mrz }, { documentType }))).to.contain(`${code}: `));
    }
  });
});
