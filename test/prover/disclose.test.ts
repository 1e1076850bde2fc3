import { expect } from "chai";
import fc from "fast-check";
import { contextSignal } from "../../sdk/encoding/context";
import { DOCUMENT_TYPE_NAMES, type DocumentType } from "../../sdk/encoding/document-type";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { commitmentOf, hashSecret, nullifierOf } from "../../sdk/encoding/identity";
import { hashPolicy, packRules, type Policy } from "../../sdk/encoding/policy";
import { DISCLOSE_SIGNALS } from "../../sdk/encoding/proof";
import { recordToWords, REVEALABLE, type IdentityRecord } from "../../sdk/encoding/record";
import { hashSnapshot, sanctionsLookups, SANCTIONS_TREES, type SanctionsTreeName } from "../../sdk/encoding/sanctions";
import { proveDisclosure, type ProveDisclosureParameters } from "../../sdk/prover/disclose";
import { discloseInput } from "../../sdk/prover/disclose-input";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import type { CircuitInput } from "../../sdk/prover/keys/witness";
import { checkPolicy, checkSanctions, PolicyError } from "../../sdk/prover/policy-check";
import { SanctionsTrees } from "../../sdk/sanctions/trees";
import { TEST_PERSON } from "../../sdk/testing/person";
import { BUDGETS, named, pathOf, SECRET, thrownBy, TODAY, treesOf } from "../circuits/fixtures";
import { seeded, Subject } from "../circuits/support";
import { words } from "../encoding/arbitraries";

const HOLDER = { ...TEST_PERSON, nationality: "NLD" };
const CONTEXT = { chainId: 31337, consumer: `0x${"c0".repeat(20)}`, user: "0xa11ce0", userData: "0x01" } as const;
const EVERY_RULE: Policy = {
  minAge: 18,
  maxAge: 65,
  birthDate: { from: "1980-01-01", to: "1999-12-31" },
  expiry: { from: "2030-01-01", to: "2049-12-31" },
  nationality: { in: ["NLD", "D<<"] },
  issuer: { out: ["NLD", "PRK"] },
  documentTypes: ["passport", "idCard"],
  reveal: ["nationality"],
  sanctions: true,
};

/** What a listed holder would use: it answers with the gap beside their key, where honest trees refuse. */
class CheatingTrees extends SanctionsTrees {
  override absenceWitness(tree: SanctionsTreeName, key: bigint) {
    return super.absenceWitness(tree, this.has(tree, key) ? key + 1n : key);
  }
}

interface Scene {
  record?: IdentityRecord;
  documentType?: DocumentType;
  listed?: ReturnType<typeof sanctionsLookups>;
}

function disclosure(policy: Policy, { record = HOLDER, documentType = "passport", listed = [] }: Scene = {}) {
  const identity = { documentType, record, signerKeyHash: 77n };
  return {
    identity,
    secret: SECRET,
    identityPath: pathOf(commitmentOf(identity, hashSecret(SECRET))),
    request: { policy, scope: 1234n, context: CONTEXT, date: TODAY },
    sanctions: new CheatingTrees(TODAY, [], treesOf(listed).parts),
  } satisfies ProveDisclosureParameters;
}

describe("the disclose circuit", () => {
  const circuit = new Subject("disclose");
  const signalsOf = async (input: CircuitInput) => named(DISCLOSE_SIGNALS, await circuit.accepts(input));
  let strict: ReturnType<typeof disclosure>, good: CircuitInput;
  before(() => {
    strict = disclosure(EVERY_RULE, { listed: sanctionsLookups({ ...HOLDER, surname: "OTHER", number: "X1" }) });
    good = discloseInput(strict);
  });

  it("is within its budget, at the size that the manifest states", async () => {
    const { constraints } = await circuit.load();
    expect(constraints + DISCLOSE_SIGNALS.length).to.be.below(BUDGETS.discloseRows);
    expect(manifestEntry("disclose")).to.include({ constraints, publicSignals: DISCLOSE_SIGNALS.length });
  });

  it("has nothing that the compiler's inspection warns of", async () => {
    expect((await circuit.load()).warnings).to.equal("");
  });

  it("gives the SDK's signals, in its order, under every rule with all revealed", async () => {
    const record = { ...HOLDER, surname: "S".repeat(62), givenNames: "G".repeat(62) };
    const given = disclosure(EVERY_RULE, { record, listed: sanctionsLookups({ ...HOLDER, number: "X1" }) });
    const [facts, number, surnameHead, surnameTail, givenNamesHead, givenNamesTail] = recordToWords(record);
    const input = discloseInput({ ...given, request: { ...given.request, reveal: REVEALABLE } });
    expect(await signalsOf(input)).to.deep.equal({
      nullifier: nullifierOf(SECRET, 1234n),
      identityRoot: given.identityPath.root,
      policyHash: hashPolicy(EVERY_RULE),
      snapshot: hashSnapshot(given.sanctions.roots),
      ...{ facts, number, surnameHead, surnameTail, givenNamesHead, givenNamesTail },
      scope: 1234n,
      context: contextSignal(CONTEXT, TODAY, "passport"),
    });
  });

  it("reveals nothing and names no snapshot under the empty policy", async () => {
    const signals = await signalsOf(discloseInput(disclosure({})));
    expect(Object.values(signals).slice(3, 10)).to.deep.equal([0n, ...recordToWords({})]);
    expect(signals.policyHash).to.equal(hashPolicy({}));
  });

  it("reaches another root with another secret, record, signer or document type", async () => {
    const changes: CircuitInput[] = [
      { secret: SECRET + 1n },
      { record: [...recordToWords({ ...HOLDER, sex: "X" })] },
      { signerKeyHash: 78 },
      { context: contextSignal(CONTEXT, TODAY, "idCard") },
    ];
    for (const change of changes) {
      expect((await signalsOf({ ...good, ...change })).identityRoot).to.not.equal(strict.identityPath.root);
    }
  });

  it("gives another policy hash to a holder who drops a rule, or swaps the two sets", async () => {
    const dropped = { ...good, rules: packRules({ ...EVERY_RULE, minAge: 0 }) };
    expect((await signalsOf(dropped)).policyHash).to.not.equal(hashPolicy(EVERY_RULE));
    const [a, b] = [{ out: ["AAA"] }, { out: ["BBB"] }];
    const swapped = discloseInput(disclosure({ nationality: b, issuer: a }));
    expect((await signalsOf(swapped)).policyHash).to.not.equal(hashPolicy({ nationality: a, issuer: b }));
  });

  it("refuses rules and a context wider than their layouts", async () => {
    await circuit.refuses({ ...good, rules: packRules(EVERY_RULE) + 2n ** 175n }, "(rules)");
    for (const context of [2n ** 248n, FIELD_ORDER - 1n]) await circuit.refuses({ ...good, context }, "(context)");
  });

  it("refuses a record whose facts or text are wider than their layouts", async () => {
    const words: bigint[] = [...recordToWords(HOLDER)];
    await circuit.refuses({ ...good, record: words.with(0, words[0] + 2n ** 120n) }, "factWidths()");
    await circuit.refuses({ ...good, record: words.with(1, FIELD_ORDER - 1n) }, "WordChars");
  });

  it("refuses to hide what the policy demands", () => circuit.refuses({ ...good, reveal: 0 }, "Reveal"));

  const BROKEN: [policy: Policy, template: string][] = [
    [{ minAge: 37 }, "BirthRules"],
    [{ maxAge: 35 }, "BirthRules"],
    [{ birthDate: { from: "1990-05-18" } }, "BirthRules"],
    [{ birthDate: { to: "1990-05-16" } }, "BirthRules"],
    [{ expiry: { from: "2046-01-01" } }, "ExpiryRules"],
    [{ expiry: { to: "2045-12-30" } }, "ExpiryRules"],
    [{ nationality: { in: ["UTO"] } }, "nationalityMode"],
    [{ issuer: { out: ["UTO"] } }, "issuerMode"],
    [{ documentTypes: ["idCard", "aadhaar", "kyc"] }, "isTypeListed"],
  ];
  for (const [policy, where] of BROKEN) {
    it(`refuses a holder who fails only ${JSON.stringify(policy)}`, () =>
      circuit.refuses(discloseInput(disclosure({ ...EVERY_RULE, ...policy })), where));
  }

  it("clears no name without a birth date", async () => {
    const record = { ...HOLDER, birthDate: null };
    for (const tree of ["nameAndBirthDate", "nameAndBirthYear"] as const) {
      await circuit.refuses(discloseInput(disclosure({ sanctions: [tree] }, { record })), "lacksBirthDate");
    }
  });

  // A key that the circuit derived in any other way than the SDK would fall in a gap, and the holder would be cleared.
  const LISTED: Record<string, Partial<IdentityRecord>> = {
    "a plain record": {},
    "spaces, digits and no exact date": { surname: "DE LA  O", number: "0 9P O1", birthDate: "1990-05-00" },
    "text longer than a key": { surname: "A B ".repeat(15) + "C", givenNames: "Z".repeat(40), number: "9A".repeat(15) },
  };
  for (const [name, person] of Object.entries(LISTED)) {
    it(`refuses a holder with ${name} on each of the SDK's four keys, from either side`, async () => {
      const record = { ...HOLDER, ...person };
      for (const [i, lookup] of sanctionsLookups(record).entries()) {
        const input = discloseInput(disclosure({ sanctions: [lookup.tree] }, { record, listed: [lookup] }));
        const below = (input.sanctionsGaps as number[]).with(i, 0);
        await circuit.refuses(input, "low[7] + 1, key");
        await circuit.refuses({ ...input, sanctionsGaps: below }, "key + 1, high[7]");
      }
    });
  }

  it("has a witness exactly when checkPolicy and checkSanctions accept", async () => {
    const maybe = <T>(rule: fc.Arbitrary<T>) => fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, rule);
    const some = <T>(values: readonly T[]) => fc.subarray([...values], { minLength: 1 });
    const range = (...days: string[]) =>
      some(days).map(([from, to]) => (from === days[2] ? { to: from } : { from, to }));
    const COUNTRIES = ["AAA", "DEU", "ZZZ"];
    const countries = some(COUNTRIES).chain((codes) => fc.constantFrom({ in: codes }, { out: codes }));
    const BIRTHS = ["2008-06-14", "2008-06-15", "2008-06-16"];
    const EXPIRIES = ["2026-06-14", "2026-06-15", "2026-06-16"];
    const policies = fc.record({
      minAge: maybe(fc.constant(18)),
      maxAge: maybe(fc.constant(18)),
      birthDate: maybe(range(...BIRTHS)),
      expiry: maybe(range(...EXPIRIES)),
      nationality: maybe(countries),
      issuer: maybe(countries),
      documentTypes: maybe(some(DOCUMENT_TYPE_NAMES)),
      reveal: maybe(some(REVEALABLE)),
      sanctions: fc.oneof(fc.boolean(), some(SANCTIONS_TREES)),
      allowExpired: fc.boolean(),
    });
    const records = fc.record({
      issuer: fc.constantFrom(...COUNTRIES),
      nationality: fc.constantFrom(...COUNTRIES, null),
      surname: words(62),
      givenNames: fc.oneof(fc.constant(""), words(62)),
      number: fc.stringMatching(/^[A-Z0-9]{1,31}$/),
      birthDate: fc.constantFrom(...BIRTHS, "2007-06-15", "2007-06-16", "2008-06-00", "2007-00-00", null),
      expiry: fc.constantFrom(...EXPIRIES, null),
      sex: fc.constantFrom("F", "M", "X"),
    });

    const outcomes = new Set<string>();
    const types = fc.constantFrom(...DOCUMENT_TYPE_NAMES);
    await fc.assert(
      fc.asyncProperty(policies, records, types, fc.nat(7), async (policy, record, documentType, key) => {
        const given = disclosure(policy, {
          record,
          documentType,
          listed: sanctionsLookups(record).slice(key, key + 1),
        });
        let outcome = "accepted";
        try {
          checkPolicy({ identity: given.identity, policy, date: TODAY });
          checkSanctions(given.identity, policy, given.sanctions);
        } catch (error) {
          if (!(error instanceof PolicyError)) throw error;
          outcome = error.rule;
        }
        outcomes.add(outcome);
        expect(await circuit.holds(discloseInput(given)), outcome).to.equal(outcome === "accepted");
      }),
      { ...seeded(60), unbiased: true },
    );
    const rules = Object.keys(EVERY_RULE);
    expect([...outcomes], "the outcomes that the cases reach").to.have.members(["accepted", "expired", ...rules]);
  });

  it("pins every hint", () =>
    circuit.pinsEveryHint(good, {
      context:
        "One bit of the caller's part is no wire, as the optimiser derives it. Flipped, it makes another statement: a proof binds each public signal whole.",
    }));
});

describe("proveDisclosure, before any proving", () => {
  const refusal = (parameters: ProveDisclosureParameters) =>
    thrownBy(() => proveDisclosure({ ...parameters, onProgress: () => expect.fail("Proving has started.") }));

  it("names the rule that the holder fails", async () => {
    expect(await refusal(disclosure({ minAge: 37 }))).to.include({ code: "POLICY_NOT_MET", rule: "minAge" });
  });

  it("refuses a listed holder", async () => {
    const listed = sanctionsLookups(HOLDER);
    expect(await refusal(disclosure({ sanctions: true }, { listed }))).to.include({ code: "SANCTIONED" });
  });

  it("asks for the trees when the policy checks sanctions", async () => {
    const error = await refusal({ ...disclosure({ sanctions: true }), sanctions: undefined });
    expect(error).to.include({ code: "INVALID_INPUT" }).and.have.property("message").include("sanctions trees");
  });

  it("refuses a secret that is not the registered one", async () => {
    const error = await refusal({ ...disclosure({}), secret: SECRET + 1n });
    expect(error).to.include({ code: "INVALID_INPUT" }).and.have.property("message").include("identity and secret");
  });
});
