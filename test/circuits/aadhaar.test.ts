import { expect } from "chai";
import fc from "fast-check";
import { aadhaarRecord, readAadhaarFields } from "../../sdk/documents/aadhaar-fields";
import { recordToWords, wordsToRevealed, type RecordWords } from "../../sdk/encoding/record";
import { aadhaarSignedBytes, type AadhaarOptions } from "../../sdk/testing/aadhaar";
import { gadget, seeded } from "./support";

describe("circuit gadgets: AadhaarRecord", () => {
  const HEAD_BYTES = 140;
  const circuit = gadget("aadhaar", "AadhaarRecord");
  const inputOf = (options: AadhaarOptions = {}) => ({ head: aadhaarSignedBytes(options).slice(0, HEAD_BYTES) });

  /** The circuit's record, which must be the one that the SDK reads, and the tally of its name. */
  async function read(options: AadhaarOptions) {
    const outputs = await circuit.accepts(inputOf(options));
    const words = outputs.slice(0, 6) as unknown as RecordWords;
    expect(words).to.deep.equal(recordToWords(aadhaarRecord(readAadhaarFields(aadhaarSignedBytes(options)))));
    return { ...wordsToRevealed(words), tally: outputs[6] };
  }

  it("reads any code as the SDK does", () => {
    const options = fc.record({
      name: fc
        .string({ unit: fc.constantFrom(..."AZazmM  .'-@[`{0"), minLength: 1, maxLength: 62, size: "max" })
        .filter((name) => /[a-z]/i.test(name)),
      birthDate: fc.constantFrom("29-02-1988", "31/12/2015", "1947"),
      sex: fc.constantFrom(..."FMT"),
      digits: fc.stringMatching(/^\d{4}$/),
      version: fc.constantFrom(1, 2, 5),
    });
    return fc.assert(
      fc.asyncProperty(options, async (code) => void (await read(code))),
      seeded(40),
    );
  });

  const LONGEST = `${"a".repeat(62)} ${"b".repeat(36)}`;
  for (const [name, surname, givenNames] of [
    ["Asha", "ASHA", ""],
    [" A.P.J.  Kalpit Namoona ", "NAMOONA", "A P J KALPIT"],
    ["Maria D'Namoona", "DNAMOONA", "MARIA"],
    [LONGEST, "B".repeat(36), "A".repeat(62)],
  ]) {
    it(`takes the last word of "${name.slice(0, 30)}" for the surname`, async () => {
      for (const version of [1, 2]) expect(await read({ name, version })).to.include({ surname, givenNames });
    });
  }

  it("states no nationality and no expiry", async () => {
    expect(await read({}))
      .to.include({ issuer: "IND", number: "0042" })
      .and.not.have.any.keys("nationality", "expiry");
  });

  it("tallies a name alike in any case, order and spacing, and no other name alike", async () => {
    const tallyOf = async (name: string) => (await read({ name })).tally;
    expect(await tallyOf("Ab Zz")).to.equal(128n + 128n ** 2n + 2n * 128n ** 26n);
    const usual = await tallyOf("Asha Devi Namoona");
    for (const name of ["NAMOONA, ASHA DEVI", "ashadevi namoona"]) expect(await tallyOf(name)).to.equal(usual);
    expect(await tallyOf("Usha Devi Namoona")).to.not.equal(usual);
  });

  it("takes no field from after the sex, where the address and the photo may hold delimiters", async () => {
    const planted = inputOf({ fields: { careOf: "Usha\xff01-01-1950\xffM" } });
    expect(await circuit.accepts(planted)).to.deep.equal(await circuit.accepts(inputOf()));
  });

  const FAULTS: [fault: string, options: AadhaarOptions, where: string][] = [
    ["a version that is no digit", { fields: { version: "V:" } }, "hasVersion * (head[1] - 48)"],
    ["a version of two digits", { version: 10 }, "hasVersion * (head[2] - 255)"],
    ["a flag of two digits", { fields: { flag: "01" } }, "body[i] === 255"],
    ["a reference of 22 digits", { time: "202601011200000000" }, "body[i] === 255"],
    ["a delimiter inside the reference", { time: "20260101\xff20000000" }, "AtMost(9)(body[i] - 48)"],
    ["a name of 100 bytes", { name: `${LONGEST}b` }, "inName[NAME_BYTES]"],
    ["a surname of 63 letters", { name: "a".repeat(63) }, "AtMost(WIDTH)"],
    ["given names of 63 characters", { name: `${"a".repeat(61)} a b` }, "AtMost(WIDTH)"],
    ["a name with no letter", { name: ". ." }, "lacksNumberOrSurname"],
    ["a name outside ASCII", { name: "Ren\xe9" }, "NameChar"],
    ["a repeated delimiter after the name", { name: "Asha\xff" }, "AadhaarBirthAndSex"],
    [
      "a skipped delimiter after the name",
      { name: "Asha17-05-1990", birthDate: "F", sex: "C/O Nobody" },
      "DIGIT_AT[i]",
    ],
    ["the birth date and the sex in each other's place", { birthDate: "F", sex: "17-05-1990" }, "DIGIT_AT[i]"],
    ["a colon as a digit", { birthDate: "17-05-19:0" }, "DIGIT_AT[i]"],
    ["a date with dots", { birthDate: "17.05.1990" }, "(full[2] - 45)"],
    ["a date with two kinds of separator", { birthDate: "17-05/1990" }, "full[5] === full[2]"],
    ["a year of five digits", { birthDate: "17-05-19900" }, "full[10] === 255"],
    ["a thirteenth month", { birthDate: "17-13-1990" }, "DateParts"],
    ["no sex", { sex: "", fields: { careOf: "" } }, "lacksSex === 0"],
    ["a sex of two letters", { sex: "FM" }, "full[12] === 255"],
  ];
  for (const [fault, options, where] of FAULTS) it(`refuses ${fault}`, () => circuit.refuses(inputOf(options), where));

  it("pins every hint", () => circuit.pinsEveryHint(inputOf()));
});
