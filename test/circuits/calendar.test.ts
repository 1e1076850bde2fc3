// The circuits reckon with the number YYYYMMDD. Here JavaScript's calendar judges them, where a slip would show.
import { expect } from "chai";
import fc from "fast-check";
import { textToBytes } from "../../sdk/encoding/field";
import { gadget, seeded } from "./support";

const DAY = 86_400_000;
const numberOf = (time: number) => Number(new Date(time).toISOString().slice(0, 10).replaceAll("-", ""));
/** 29 February rolls over to 1 March in a year that has none. */
const yearsOn = (time: number, years: number) => new Date(time).setUTCFullYear(new Date(time).getUTCFullYear() + years);

const nearby = fc.integer({ min: -2, max: 2 }).map((days) => days * DAY);
/** A day near New Year or the end of February, in or near one of these years. */
const edgeOf = (...years: number[]) =>
  fc
    .tuple(fc.constantFrom(...years), fc.constantFrom(0, 2), nearby)
    .map(([year, month, offset]) => Date.UTC(year, month, 1) + offset);

describe("circuit gadgets: dates against the calendar", () => {
  it("BirthRules counts an age as the calendar does, across leap days and the years 1900, 2000 and 2100", async () => {
    const rules = gadget("date-rules", "BirthRules");
    const births = edgeOf(1896, 1900, 1982, 1996, 1999, 2000, 2008, 2082, 2096, 2100);
    await fc.assert(
      fc.asyncProperty(births, fc.constantFrom(4, 18, 21, 100, 104), nearby, async (born, age, offset) => {
        const today = yearsOn(born, age) + offset;
        const input = {
          birthDate: numberOf(born),
          today: numberOf(today),
          minAge: 0,
          maxAge: 0,
          bornFrom: 0,
          bornTo: 0,
        };
        expect(await rules.holds({ ...input, minAge: age })).to.equal(offset >= 0);
        expect(await rules.holds({ ...input, maxAge: age - 1 })).to.equal(offset < 0);
      }),
      { ...seeded(150), examples: [-DAY, 0].map((offset) => [Date.UTC(2096, 1, 29), 4, offset]) },
    );
  });

  it("MrzDates gives the true century to everyone from newborn to the eve of 100", async () => {
    const dates = gadget("mrz", "MrzDates");
    const printed = (time: number) => textToBytes(String(numberOf(time)).slice(2));
    await fc.assert(
      fc.asyncProperty(
        edgeOf(2004, 2026, 2028, 2089),
        fc.integer({ min: 0, max: 100 }),
        nearby,
        async (today, age, offset) => {
          const [born, expiry] = [yearsOn(today, -age) + offset, yearsOn(today, 10)];
          fc.pre(born <= today && numberOf(born) > numberOf(today) - 1_000_000);
          const input = { birthChars: printed(born), expiryChars: printed(expiry), today: numberOf(today) };
          expect((await dates.accepts(input)).map(Number)).to.deep.equal([born, expiry].map(numberOf));
        },
      ),
      {
        ...seeded(100),
        examples: [
          [Date.UTC(2026, 2, 1), 0, 0],
          [Date.UTC(2026, 2, 1), 100, DAY],
          [Date.UTC(2026, 2, 1), 26, -DAY],
        ],
      },
    );
  });
});
