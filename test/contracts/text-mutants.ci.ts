import { expect } from "chai";
import type { Contract } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { COUNTRY_TABLE } from "../../sdk/encoding/country-table.generated";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { withChain } from "./chain";
import { GAS, splices, tryMutants } from "./mutants";

const CODES = new Set(COUNTRY_TABLE.split(" ").map((entry) => entry.slice(0, 3)));
const TYPE_IDS = new Map(Object.entries({ passport: 1, idCard: 2, id_card: 2, aadhaar: 3, kyc: 4 }));
const [ISSUER, DOCUMENT_TYPE] = [0, 8];

function textMutants(alphabet: string, ...samples: string[]): fc.Arbitrary<string> {
  const changes = splices(fc.constantFrom(...Buffer.from(alphabet)));
  return fc.tuple(fc.constantFrom(...samples), changes).map(([text, change]) => change(Buffer.from(text)).toString());
}

/** The start of a day in Unix seconds, if it is one of the years 1970 to 2100. */
function startOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const isDay = year >= 1970 && year <= 2100 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return isDay && date.getUTCFullYear() === year ? date.getTime() / 1000 : undefined;
}

const startOfShort = (text: string) =>
  /^\d{6}$/.test(text) ? startOf(2000 + +text.slice(0, 2), +text.slice(2, 4), +text.slice(4)) : undefined;

describe("the contracts' readers of text, given mutants", () => {
  let parsers: Contract, library: Contract, builder: Contract;
  withChain(async () => {
    parsers = await ethers.deployContract("ParserHarness");
    library = await ethers.deployContract("LibraryHarness");
    builder = await ethers.deployContract("BuilderHarness");
  });

  /** `reading` gives `undefined` for just those mutants that the contract must refuse. */
  const agree = <Input>(
    mutants: fc.Arbitrary<Input>,
    call: (mutant: Input) => Promise<unknown>,
    reading: (mutant: Input) => unknown,
    ...errors: string[]
  ) =>
    tryMutants(mutants, {
      runs: 80,
      errorsOf: [parsers, library, builder],
      call,
      accepted: (mutant, result) => expect(result).to.deep.equal(reading(mutant)),
      refused: (mutant) => expect(reading(mutant)).to.equal(undefined),
      outcomes: ["accepted", ...errors],
    });

  describe("in a policy's lists", () => {
    const allowing = (fact: number, list: string) =>
      builder.build([[ethers.encodeBytes32String("in"), fact, 0, 0, list]], [], GAS);
    const namesOf = (list: string) => list.split(/[ ,]/).filter(Boolean);

    it("read just the countries that are named", async () => {
      await agree(
        textMutants("AEDNU<a ,,  \0\t", "ABW, D<< ZWE", "NLD NLD"),
        async (list) => [...(await allowing(ISSUER, list)).issuer.countries].map((code) => ethers.toUtf8String(code)),
        (list) => {
          const codes = [...new Set(namesOf(list).map((name) => (name === "D<<" ? "DEU" : name)))].sort();
          return codes.length > 0 && codes.every((code) => CODES.has(code)) ? codes : undefined;
        },
        "UnknownCountry",
      );
    });

    it("read just the document types that are named, and none with NULs behind it", async () => {
      const hidden = fc.constantFrom("kyc\0", `${"kyc".padEnd(32, "\0")}passport`);
      await agree(
        fc.oneof({ weight: 9, arbitrary: textMutants("C_d ,\0", "passport id_card", "idCard,aadhaar kyc") }, hidden),
        async (list) => Number((await allowing(DOCUMENT_TYPE, list)).documentTypes),
        (list) =>
          namesOf(list).every((name) => TYPE_IDS.has(name))
            ? namesOf(list).reduce((mask, name) => mask | (1 << TYPE_IDS.get(name)!), 0)
            : undefined,
        "UnknownDocumentType",
      );
    });
  });

  describe("in Self's Formatter", () => {
    const dates = (...samples: string[]) => textMutants("00112239/:\0", ...samples);

    it("split a name at its first double filler", async () => {
      await agree(
        textMutants("<<<A \0", "VAN<DYK<<JAN<PIET<<<", "A<<B", "A<", ""),
        async (field) => [...(await library.formatName(field, GAS))],
        (field) => {
          const [surname, givenNames = ""] = `${field}<`.split("<<");
          return [givenNames, surname].map((name) => name.replace(/<$/, "").replaceAll("<", " "));
        },
      );
    });

    it("turn digits into a number, and refuse more than fit", async () => {
      await agree(
        dates("", "07", "9".repeat(77)),
        (digits) => parsers.parseDatePart(digits, GAS),
        (digits) => (/^\d{0,77}$/.test(digits) ? BigInt(digits) : undefined),
        "InvalidDateDigit",
        "InvalidDateLength",
      );
    });

    it("give a time for a day of the calendar, and for nothing else", async () => {
      const faults = ["InvalidDateDigit", "InvalidMonthRange", "InvalidDayRange"];
      const call = (date: string) => library.dateToUnixTimestamp(date, GAS);
      await agree(dates("240229", "991231", "010101"), call, startOfShort, "InvalidDateLength", ...faults);
      await agree(
        fc.tuple(fc.nat(10), fc.nat(9), fc.nat(1), fc.nat(10), fc.nat(3), fc.nat(9)),
        (digits) => parsers.dateFromDigits(digits, GAS),
        (digits) => startOfShort(digits.join("")),
        ...faults,
      );
      await agree(
        fc.tuple(fc.constantFrom(0, 1969, 1970, 2000, 2023, 2100, 2101, 2 ** 52), fc.nat(13), fc.nat(32)),
        (date) => parsers.dateFromNumbers(date, GAS),
        (date) => startOf(...date),
        "InvalidYearRange",
        ...faults,
      );
    });

    it("print a date day first, unless its month or day is too high", async () => {
      await agree(
        dates("20241231", "20241301", "\0".repeat(8)),
        (date) => parsers.formatDateFullYear(date, GAS),
        (date) => {
          const [year, month, day] = [date.slice(0, 4), date.slice(4, 6), date.slice(6)];
          return date.length === 8 && month <= "12" && day <= "31" ? `${day}-${month}-${year}` : undefined;
        },
        "InvalidDateLength",
        "InvalidMonthRange",
        "InvalidDayRange",
      );
    });

    it("unpack countries from words of the field alone", async () => {
      const ascii = fc.array(fc.nat(127), { minLength: 31, maxLength: 31 }).map((bytes) => Buffer.from(bytes));
      const word = fc.oneof(
        { weight: 12, arbitrary: ascii.map((bytes) => ethers.toBigInt(bytes)) },
        fc.constantFrom(0n, FIELD_ORDER, ethers.MaxUint256),
      );
      await agree(
        fc.array(word, { minLength: 4, maxLength: 4 }),
        async (words) => (await library.unpackCountries(words, GAS)).join(""),
        (words) =>
          words.every((each) => each < FIELD_ORDER)
            ? Buffer.concat(words.map((each) => ethers.getBytes(ethers.toBeHex(each, 31)).reverse())).toString(
                "latin1",
                0,
                120,
              )
            : undefined,
        "InvalidFieldElement",
      );
    });
  });
});
