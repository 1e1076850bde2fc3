import { expect } from "chai";
import type { Contract } from "ethers";
import fc from "fast-check";
import * as der from "../../sdk/testing/der";
import { outcomeOf } from "./signer-certificates";

/** Far more than any parser needs, so that a loop that runs away ends in a failure with no name. */
export const GAS = { gasLimit: 3_000_000 };

export interface Part {
  tag: number;
  content: Buffer;
  whole: Buffer;
}

/** Cuts a run of elements apart. It throws unless writing each again gives its very bytes. */
export function partsOf(run: Uint8Array): Part[] {
  if (run.length === 0) return [];
  const bytes = Buffer.from(run);
  const digits = bytes[1] > 0x80 ? bytes[1] - 0x80 : 0;
  const end = 2 + digits + (digits ? bytes.readUIntBE(2, digits) : bytes[1]);
  const [tag, content, whole] = [bytes[0], bytes.subarray(2 + digits, end), bytes.subarray(0, end)];
  if (!whole.equals(der.element(tag, content))) throw new Error("This is not DER.");
  return [{ tag, content, whole }, ...partsOf(bytes.subarray(end))];
}

const byte = fc.oneof(fc.constantFrom(0, 1, 2, 4, 5, 6, 0x1f, 0x30, 0x31, 0x7f, 0x80, 0x81, 0x82, 0xff), fc.nat(255));
const place = fc.noBias(fc.nat(100_000));

/** A change of up to three bytes, anywhere, and more often at either end. */
export const splices = (unit = byte): fc.Arbitrary<(bytes: Uint8Array) => Buffer> =>
  fc
    .tuple(
      fc.oneof(place, place, fc.constantFrom(0, -1)),
      fc.array(unit, { maxLength: 3 }),
      fc.option(fc.nat(3), { freq: 2 }),
    )
    .map(([at, put, cut]) => (bytes) => {
      const start = at < 0 ? bytes.length : at % (bytes.length + 1);
      return Buffer.from([...bytes].toSpliced(start, cut ?? put.length, ...put));
    });

type Rewrite = (replacement: Uint8Array) => Buffer;

/** Every element, those inside an octet or bit string too, with a way to replace it that mends the lengths above. */
function sitesOf(run: Uint8Array, rewrite: Rewrite): [Part, Rewrite][] {
  return partsOf(run).flatMap((part, index, all) => {
    const wholes: Uint8Array[] = all.map(({ whole }) => whole);
    const replace: Rewrite = (bytes) => rewrite(Buffer.concat(wholes.with(index, bytes)));
    const lead = part.content.subarray(0, part.tag === 0x03 ? 1 : 0);
    try {
      const inner = sitesOf(part.content.subarray(lead.length), (bytes) => replace(der.element(part.tag, lead, bytes)));
      return [[part, replace], ...inner];
    } catch {
      return [[part, replace]];
    }
  });
}

const edits: fc.Arbitrary<(part: Part) => Uint8Array> = fc.oneof(
  { weight: 3, arbitrary: splices().map((splice) => (part) => der.element(part.tag, splice(part.content))) },
  { weight: 1, arbitrary: splices().map((splice) => (part) => splice(part.whole)) },
  { weight: 1, arbitrary: byte.map((tag) => (part) => der.element(tag, part.content)) },
  {
    weight: 3,
    arbitrary: fc.constantFrom<(part: Part) => Uint8Array>(
      () => new Uint8Array(),
      ({ tag }) => der.element(tag),
      ({ whole }) => Buffer.concat([whole, whole]),
      ({ whole }) => Buffer.concat([whole, der.NULL]),
      ({ whole }) => der.sequence(whole),
      ({ tag, content }) => der.element(tag, Uint8Array.of(0), content),
      ({ tag, content }) => der.element(tag, content, Buffer.alloc(300, 0x7f)),
      ({ tag, content }) => Uint8Array.of(tag, 0x82, content.length >> 8, content.length, ...content),
    ),
  },
);

/** One element of a sample changed. A plain splice would mostly be caught by the outermost length. */
export function derMutants(...samples: Uint8Array[]): fc.Arbitrary<Buffer> {
  const sites = samples.flatMap((sample) => sitesOf(sample, (bytes) => Buffer.from(bytes)));
  return fc.tuple(place, edits).map(([at, edit]) => sites[at % sites.length][1](edit(sites[at % sites.length][0])));
}

interface Trial<Input, Output> {
  runs: number;
  /** Whose custom errors may come back. */
  errorsOf: Contract[];
  call: (mutant: Input) => Promise<Output>;
  /** Holds a result to an independent reading. */
  accepted: (mutant: Input, result: Output) => void;
  /** Holds a refusal to one, where the reading can tell. */
  refused?: (mutant: Input, error: string) => void;
  /** Each must come up, or the mutants do not reach far enough. */
  outcomes: string[];
}

/** Fails on a panic, a revert with no name, and running out of gas. */
export async function tryMutants<Input, Output>(mutants: fc.Arbitrary<Input>, trial: Trial<Input, Output>) {
  const seen = new Set<string>();
  const property = fc.asyncProperty(mutants, async (mutant) => {
    const result = trial.call(mutant);
    const outcome = await outcomeOf(result, ...trial.errorsOf);
    seen.add(outcome);
    if (outcome === "accepted") trial.accepted(mutant, await result);
    else trial.refused?.(mutant, outcome);
  });
  const numRuns = trial.runs * Number(process.env.PASSROOT_MUTANTS ?? 1);
  await fc.assert(property, { seed: 7, numRuns, endOnFailure: true, includeErrorInReport: true });
  expect([...seen]).to.include.members(trial.outcomes);
}
