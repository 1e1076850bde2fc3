import { expect } from "chai";
import { findAnyListed, recordsOf, type TypedPerson } from "../../sdk/sanctions/typed-person";
import { expectRefusal, person, treesOf } from "./support";

describe("checking a person as they type their details", () => {
  const trees = treesOf(
    person({ names: ["MUELLER-O'MADE, Jose Nobody"], documents: [{ number: "Z90001", country: "DEU" }] }),
  );
  const LISTED = { name: "Mueller-O'Made, Jose", born: "1970-05-17" };
  const check = (typed: Partial<TypedPerson>) => findAnyListed(trees, recordsOf({ ...LISTED, ...typed }));
  const byName = [{ tree: "nameAndBirthDate", entries: trees.entries }];

  for (const name of [
    "josé nobody müller-o’made",
    " Müller OMade  José ",
    "MUELLER<OMADE<<JOSE",
    "Jose Mueller O'Made",
  ]) {
    it(`finds "${name}"`, () => expect(check({ name })).to.deep.equal(byName));
  }

  for (const born of [
    "1970",
    "1970-05",
    "1970/5/17",
    "19700517",
    "17.05.1970",
    "5/17/1970",
    "17-May-1970",
    "May 17th, 1970",
  ]) {
    it(`reads the date "${born}"`, () => expect(check({ born })).to.deep.equal(byName));
  }

  it("clears another name, day or year", () => {
    const others = [{ name: "Ana Mueller-O'Made" }, { born: "1970-05-18" }, { born: "1971" }, { born: "05/05/1970" }];
    for (const other of others) expect(check(other)).to.deep.equal([]);
  });

  it("finds a number under its own issuer only", () => {
    const hits = (country: string) =>
      check({ name: "Other", document: { number: "z 900-01", country } }).map(({ tree }) => tree);
    for (const country of ["deu", "DE", "D", "Germany"]) expect(hits(country), country).to.deep.equal(["number"]);
    expect(hits("FRA")).to.deep.equal([]);
  });

  it("takes Kosovo, by any of its codes, for the issuer that its documents name", () => {
    for (const country of ["RKS", "XK", "XKK", "xkx", "Kosovo"]) {
      const [{ issuer }] = recordsOf({ name: "Other", born: "1970", document: { number: "1", country } });
      expect(issuer, country).to.equal("RKS");
    }
  });

  const REFUSED: [typed: Partial<TypedPerson>, code: string, message: RegExp][] = [
    [{ born: "05/06/1970" }, "BIRTH_DATE_AMBIGUOUS", /DD\/MM\/YYYY or MM\/DD\/YYYY/],
    [{ born: "17.05.70" }, "BIRTH_DATE_AMBIGUOUS", /year of two digits/],
    [{ born: "1970-02-30" }, "PERSON_INVALID", /birth date must be/],
    [{ born: "1970 to 1972" }, "PERSON_INVALID", /birth date must be/],
    [{ name: "Иван Никто" }, "PERSON_INVALID", /Latin letters/],
    [{ name: " " }, "PERSON_INVALID", /Latin letters/],
    [{ name: "J0se Mueller" }, "PERSON_INVALID", /digit/],
    [{ document: { number: "-", country: "DEU" } }, "PERSON_INVALID", /document number/],
    [{ document: { number: "Z90001", country: "GER" } }, "PERSON_INVALID", /country/],
    [{ document: { number: "Z90001", country: "XYZ" } }, "PERSON_INVALID", /country/],
  ];
  for (const [typed, code, message] of REFUSED) {
    it(`refuses ${JSON.stringify(typed)}`, () => expectRefusal(() => check(typed), code, message));
  }
});
