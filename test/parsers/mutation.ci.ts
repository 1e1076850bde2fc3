import { expect } from "chai";
import { isPassrootError } from "../../sdk/encoding/errors";
import { mutant } from "../support/mutator";
import { useScratch } from "../trust/support";
import { documentParsers } from "./documents";
import type { Parser } from "./parser";
import { requestParsers } from "./requests";
import { sanctionsParsers } from "./sanctions";
import { serviceParsers } from "./services";
import { trustParsers } from "./trust";
import { walletParsers } from "./wallet";

/** A wider search: `PASSROOT_MUTANTS=20` tries twenty times as many. */
const SCALE = Number(process.env.PASSROOT_MUTANTS ?? 1);
const DEFAULT_ROOM = 60_000;
const MAX_GROWTH_KIB = 400 * 1024;

async function expectResultOrRefusal({ read, isSealed, secrets }: Parser, file: Buffer, unchanged: unknown) {
  let result: unknown;
  try {
    result = await read(file);
  } catch (error) {
    if (!isPassrootError(error)) throw error;
    expect(error.code).to.match(/^[A-Z][A-Z\d_]+$/);
    // Short, on one line, and with nothing that could steer a terminal.
    expect(error.message.slice(0, 1000)).to.match(/^[^\p{Cc}\p{Cf}]{10,500}[.?]$/u);
    expect(error.cause).to.equal(undefined);
    if (secrets) expect(error.message).not.to.match(secrets);
    return;
  }
  if (isSealed) expect(result).to.deep.equal(unchanged);
}

describe("a spoilt input gives a result or a clear refusal:", () => {
  const scratch = useScratch();
  const parsers = {
    ...documentParsers(scratch),
    ...trustParsers,
    ...requestParsers,
    ...sanctionsParsers,
    ...serviceParsers(scratch),
    ...walletParsers,
  };

  for (const [name, parser] of Object.entries(parsers)) {
    const { read, mutators, mutants, room = DEFAULT_ROOM } = parser;

    it(`${name}, in ${mutants * SCALE} mutants`, async function () {
      const original = Buffer.from(await parser.original(this));
      const unchanged = await read(original);
      for (let index = 0; index < mutants * SCALE; index++) {
        const file = mutant(original, mutators, index, room);
        const { maxRSS } = process.resourceUsage();
        await expectResultOrRefusal(parser, file, unchanged).catch((cause) => {
          throw new Error(`Mutant ${index}: ${String(cause).slice(0, 500)}`, { cause });
        });
        expect(process.resourceUsage().maxRSS - maxRSS, `memory for mutant ${index}`).to.be.below(MAX_GROWTH_KIB);
      }
    });
  }
});
