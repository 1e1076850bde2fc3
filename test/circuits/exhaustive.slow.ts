import { createHash } from "node:crypto";
import { expect } from "chai";
import fc from "fast-check";
import { isKnownCountry } from "../../sdk/encoding/countries";
import { countrySetRoot, countryWitness } from "../../sdk/encoding/country-set";
import { bytesToNumber, textToNumber } from "../../sdk/encoding/field";
import { toBlocks, toLimbs } from "../../sdk/prover/gadget-input";
import { gadget, seeded } from "./support";

describe("circuit gadgets, on every case", () => {
  it("Sha256 equals Node's hash of random bytes, at every length that two blocks hold", async () => {
    const hash = gadget("sha256", "Sha256", { blocks: 2 });
    const samples = fc.sample(fc.uint8Array({ minLength: 119, maxLength: 119 }), seeded(120));
    for (const [length, sample] of samples.entries()) {
      const bytes = sample.subarray(0, length);
      const words = toLimbs(bytesToNumber(createHash("sha256").update(bytes).digest()), 256).toReversed();
      expect(await hash.accepts({ message: toBlocks(bytes, 2), length }), `${length} bytes`).to.deep.equal(words);
    }
  });

  it("CountryRule finds every country in a set of it alone, and not outside that set", async () => {
    const rule = gadget("country-rule", "CountryRule");
    const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
    const codes = letters.flatMap((a) => letters.flatMap((b) => letters.map((c) => a + b + c))).filter(isKnownCountry);
    expect(codes).to.have.length.above(249);
    for (const code of codes) {
      const input = { code: textToNumber(code), ...countryWitness([code], code) };
      expect(await rule.accepts({ ...input, mode: 1 }), code).to.deep.equal([countrySetRoot([code])]);
      await rule.refuses({ ...input, mode: 2 }, "wants[1]");
    }
  });
});
