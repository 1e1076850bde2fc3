// Fails when circuits/ gains a hint or a template that no test attacks.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { CIRCUITS_DIR } from "../../sdk/prover/keys/sources";
import { sweeps, SWEPT_IN } from "./sweep-cases";

type Hint = [signal: string, pinnedBy: string, forgedIn: string, title: string];

const FORGERIES = "forgeries.ci.ts";
const ADDS_UP = "bits, and what they leave of the sum is 0 or its top carry";

/** Each `<--`, by file, in the order of the source. */
const HINTS: Record<string, Hint[]> = {
  "gadgets/array.circom": [["mask", "ones then zeros, which sum to the length", FORGERIES, "its ones in the middle"]],
  "gadgets/base64url.circom": [["bit", "bits, which encode to the character", FORGERIES, "value in one bit"]],
  "gadgets/big-number.circom": [
    ["difference", "as many points as it has coefficients", FORGERIES, "make 3 times 5 come to 16"],
    ["quotient", "bounded limbs, in an equation over the integers", "rsa.test.ts", "refuses the right ${name}"],
    ["out", "the same, up to a multiple of the modulus", "rsa.test.ts", "refuses the right ${name}"],
    ["deciding", "equal limbs above it, and a gap in it", "rsa.test.ts", "a low limb as the deciding one"],
  ],
  "gadgets/date.circom": [
    ["year", "14 bits, with a bounded month and day", FORGERIES, "a year that is a fraction"],
    ["month", "at most 12, with a day of five bits", FORGERIES, "a month borrowed by the days"],
  ],
  "gadgets/json.circom": [
    ["inverse", "a result of 0 unless the distance is 0", FORGERIES, "a third value with an inverse of 0"],
    ["inverse", "no match unless the distance is 0", FORGERIES, "a match where there is none"],
    ["isLetter", "a bit, which picks the character's range", FORGERIES, "called a letter -1 times"],
  ],
  "gadgets/range.circom": [
    ["low", "bits, which leave 0 or the top bit", FORGERIES, "Fits refuses a number too large"],
    ["quotient", "its width, and a remainder below the divisor", "range.test.ts", "25 split as 1 and 15"],
  ],
  "gadgets/rsa.circom": [
    ["quotient", "bounded limbs, in an equation over the integers", FORGERIES, "its last quotient"],
  ],
  "gadgets/sha256-compress.circom": [
    ["smallSigma", "the parity equation", FORGERIES, "a flipped bit of a small sigma"],
    ["w", ADDS_UP, FORGERIES, "a flipped bit of the schedule"],
    ["wCarry", ADDS_UP, FORGERIES, "the schedule, made up for by a carry"],
    ["bigSigma", "the parity equation", FORGERIES, "a flipped bit of a big sigma"],
    ["majority", "the majority equation", FORGERIES, "a flipped bit of a majority"],
    ["lane", ADDS_UP, FORGERIES, "a flipped bit of a round's sum"],
    ["laneCarry", ADDS_UP, FORGERIES, "a round's sum, made up for by a carry"],
    ["out", ADDS_UP, FORGERIES, "a flipped bit of the result"],
  ],
  "gadgets/sha256.circom": [["block", "bits, which sum to the byte", FORGERIES, "a top bit of 2"]],
  "gadgets/text.circom": [
    ["isDigit", "a bit, which picks the character's range", FORGERIES, "called a digit -1 times"],
  ],
};

const testText = (file: string) => readFileSync(path.join(__dirname, file), "utf8");

/** The first group of each match in the code of each file that has one. */
function findInCircuits(pattern: RegExp) {
  const files = readdirSync(CIRCUITS_DIR, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".circom"),
  );
  const found = files.map((file) => {
    const code = readFileSync(path.join(CIRCUITS_DIR, file), "utf8").replace(/\/\/.*/g, "");
    return [file.replaceAll(path.sep, "/"), [...code.matchAll(pattern)].map((match) => match[1])] as const;
  });
  return Object.fromEntries(found.filter(([, names]) => names.length > 0));
}

describe("the inventory of circuits/", () => {
  it("accounts for every hint", () => {
    const listed = Object.entries(HINTS).map(([file, hints]) => [file, hints.map(([signal]) => signal)]);
    // A hint in any other form is found too, with no name.
    expect(findInCircuits(/(?:(\w+)(?:\[[^\]]*\])*\s*)?<--|-->/g)).to.deep.equal(Object.fromEntries(listed));
  });

  it("names a test that forges each hint", () => {
    for (const [signal, , file, title] of Object.values(HINTS).flat()) {
      expect(testText(file).includes(title), `${file} forges ${signal}`).to.equal(true);
    }
  });

  it("sweeps every gadget for free signals", () => {
    const templates = Object.entries(findInCircuits(/\btemplate\s+(?:parallel\s+|custom\s+)?(\w+)/g));
    const gadgets = templates.filter(([file]) => file.startsWith("gadgets/")).flatMap(([, names]) => names);
    const swept = [...Object.values(sweeps()).flatMap(Object.keys), ...Object.values(SWEPT_IN).flat()];
    expect(gadgets).to.have.members(swept);
    for (const [file, names] of Object.entries(SWEPT_IN)) {
      for (const name of [...names, "pinsEveryHint"])
        expect(testText(file).includes(name), `${name} in ${file}`).to.equal(true);
    }
  });
});
