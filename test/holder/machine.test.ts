import { expect } from "chai";
import fc from "fast-check";
import { setImmediate as settle } from "node:timers/promises";
import { PassrootError } from "../../sdk/encoding/errors";
import type { Policy } from "../../sdk/encoding/policy";
import { describePolicy } from "../../sdk/encoding/policy-description";
import { runFlow } from "../../sdk/holder/machine/flow";
import { openJournal } from "../../sdk/holder/machine/journal";
import type { Review } from "../../sdk/holder/machine/snapshot";
import type { ProofRequest } from "../../sdk/holder/request";
import { PolicyError } from "../../sdk/prover/policy-check";
import { refusal } from "../support/refusal";
import { isEnd, WORKING_STATES } from "./machine-support";

const HUB = "0x0000000000000000000000000000000000000001";
const REQUEST = { version: 1, id: "1", consumer: HUB } as ProofRequest;
const PRIVATE = "SURNAME";

describe("the proving machine's events", () => {
  const FAULTS = {
    rule: new PolicyError("minAge", "Too young."),
    node: new PassrootError("RPC_FAILED", PRIVATE),
    stale: new PassrootError("PROOF_DATE_STALE", "Stale."),
    unsupported: new PassrootError("UNSUPPORTED", "Unsupported."),
    missing: new PassrootError("DOCUMENT_NOT_FOUND", "Missing."),
    taken: new PassrootError("REGISTERED_WITH_OTHER_SECRET", "Taken."),
    foreign: new Error(PRIVATE),
  };
  const event = fc.oneof(
    { weight: 50, arbitrary: fc.constant("succeed") },
    { weight: 14, arbitrary: fc.constantFrom("confirm", "confirm", "retry") },
    { weight: 5, arbitrary: fc.constantFrom("stale", "node", "changePolicy", "changeDocument") },
    { weight: 2, arbitrary: fc.constantFrom("cancel", ...Object.keys(FAULTS)) },
  );

  /** Plays events against the machine. The test, and no chain, says when and how each step ends. */
  async function play(events: string[], visited: Set<string>) {
    const world = { minAge: 18, id: "first", isRegistered: false };
    const started: {
      name: string;
      signal: AbortSignal;
      isOver: boolean;
      succeed: () => void;
      fail: (error: Error) => void;
    }[] = [];
    let [parsedId, read, isOpen] = ["", undefined as Review | undefined, false];
    let agreed: { id: string; review: Review } | undefined;
    const wrongs: string[] = [];

    const step =
      (name: string, outcome: (review: Review) => unknown) =>
      ({ signal }, review) =>
        new Promise<never>((resolve, fail) => {
          if (name === "prove" || name === "send") {
            const isAgreed =
              agreed?.id === parsedId && agreed.review.disclosure?.policy.minAge === review.disclosure.policy.minAge;
            if (!isAgreed) wrongs.push(`${name} ran without agreement`);
          }
          started.push({ name, signal, isOver: false, succeed: () => resolve(outcome(review) as never), fail });
        });
    const steps = {
      parse: step("parse", () => (parsedId = world.id)),
      fetch: step("fetch", () => {
        const registration = world.isRegistered
          ? undefined
          : { provedOn: "device", sentBy: "sender", submitsSigner: false };
        return (read = {
          documentType: "kyc",
          registration,
          disclosure: { policy: { minAge: world.minAge } },
        } as Review);
      }),
      validate: step("validate", () => undefined),
      connect: step("connect", () => ((isOpen = true), read)),
      prove: step("prove", () => undefined),
      send: step("send", () => (world.isRegistered = true)),
      release: () => void (isOpen = false),
    };
    const flow = runFlow(() => steps, REQUEST);
    flow.subscribe(({ state, reviewChanged }) => visited.add(state).add(`changed ${reviewChanged}`));
    const running = () => started.filter(({ isOver, signal }) => !isOver && !signal.aborted);
    await settle();

    for (const name of events) {
      const before = flow.getSnapshot();
      // A step that was stopped may still end, and must change nothing.
      const current = started.at(-1)!;
      if (name === "confirm" && before.state === "ready_to_prove") agreed = { id: parsedId, review: before.review! };
      if (name === "confirm" || name === "cancel" || name === "retry") flow[name]();
      else if (name === "changePolicy") world.minAge++;
      else if (name === "changeDocument") world.id += "+";
      else if (!current.isOver) {
        current.isOver = true;
        if (name in FAULTS) current.fail(FAULTS[name]);
        else if (!current.signal.aborted || current.name !== "connect") current.succeed();
      }
      await settle();

      const after = flow.getSnapshot();
      const { state } = after;
      expect(wrongs).to.deep.equal([]);
      expect(running()).to.have.length(isEnd(state) || state === "ready_to_prove" ? 0 : 1);
      if (before.state === "completed" || before.state === "cancelled") expect(after).to.deep.equal(before);
      else if (name === "cancel") expect(state).to.equal("cancelled");
      else if (isEnd(before.state))
        expect(state).to.equal(before.state === "error" && name === "retry" ? "parsing_id_document" : before.state);
      if (isEnd(state)) expect(isOpen, "the channel is open").to.equal(false);
      if (state === "completed") expect([started.at(-1)?.name, after.phase]).to.deep.equal(["send", "disclose"]);
      expect(after.result !== undefined).to.equal(isEnd(state));
      if (after.result && (after.rule || !agreed))
        expect(after.result).to.deep.equal({ id: "1", success: false, code: "DECLINED" });
      expect(JSON.stringify(after)).to.not.include(PRIVATE);
    }
    flow.stop();
    expect(running()).to.deep.equal([]);
  }

  it("never proves or sends what was not confirmed, runs one step at a time, and stays ended", async () => {
    const visited = new Set<string>();
    const property = fc.asyncProperty(fc.array(event, { minLength: 30, maxLength: 45 }), (events) =>
      play(events, visited),
    );
    await fc.assert(property, { seed: 8, numRuns: 80 });
    const ends = ["completed", "cancelled", "error", "failure", "passport_not_supported", "passport_data_not_found"];
    expect([...visited]).to.include.members([...WORKING_STATES, ...ends, "account_recovery_choice", "changed true"]);
  });

  it("asks again for a document that was selected after the confirmation", async () => {
    const visited = new Set<string>();
    const toReview = ["succeed", "succeed", "succeed", "succeed"];
    await play([...toReview, "confirm", "node", "changeDocument", "retry", ...toReview], visited);
    expect([...visited]).to.include("changed true");
  });

  it("gives up on a chain that keeps changing", async () => {
    const visited = new Set<string>();
    await play(["succeed", "stale", "stale", "stale"], visited);
    expect([...visited]).to.not.include("error");
    await play(["succeed", "stale", "stale", "stale", "stale"], visited);
    expect([...visited]).to.include("error");
  });
});

describe("the proving journal", () => {
  function journalOver(notes: { text?: string }, chainId = 1) {
    const wallet = {
      loadNote: async () => notes.text,
      updateNote: async (_id, change) => void (notes.text = change(notes.text)),
    };
    return openJournal(wallet, { id: "", chainId, hub: HUB });
  }

  it("keeps chains apart, and requests that share an id", async () => {
    const notes = {};
    await journalOver(notes).write(REQUEST, { delivered: true });
    expect(await journalOver(notes).read(REQUEST)).to.deep.equal({ delivered: true });
    expect(await journalOver(notes, 2).read(REQUEST)).to.deep.equal({});
    expect(await journalOver(notes).read({ ...REQUEST, user: "0x01" })).to.deep.equal({});
  });

  it("makes room by forgetting the oldest entries", async () => {
    const notes = { text: undefined };
    const journal = journalOver(notes);
    for (let id = 0; id < 20; id++) await journal.write({ ...REQUEST, id: String(id) }, { proof: "0".repeat(2000) });
    expect(notes.text).to.have.length.within(14_000, 16_384);
    expect(await journal.read({ ...REQUEST, id: "0" })).to.deep.equal({});
    expect(await journal.read({ ...REQUEST, id: "19" })).to.have.property("proof");
  });

  for (const text of ['{"version":2,"entries":[]}', '{"version":1}', "{", "null"]) {
    it(`refuses the note ${text}, and leaves it as it is`, async () => {
      const notes = { text };
      await refusal(journalOver(notes).write("signer", {}), "JOURNAL_UNREADABLE");
      expect(notes.text).to.equal(text);
    });
  }
});

describe("describePolicy", () => {
  const UNEXPIRED = "Your document has not expired.";
  const cases: [Policy, string][] = [
    [{ minAge: 18 }, "You are at least 18 years old."],
    [{ maxAge: 25 }, "You are at most 25 years old."],
    [{ minAge: 18, maxAge: 25 }, "You are 18 to 25 years old."],
    [{ minAge: 30, maxAge: 30 }, "You are 30 years old."],
    [
      { birthDate: { from: "1990-01-01", to: "1999-12-31" } },
      "You were born on or after 1990-01-01 and on or before 1999-12-31.",
    ],
    [{ birthDate: { from: "1990-01-01", to: "1990-01-01" } }, "You were born on 1990-01-01."],
    [{ expiry: { from: "2030-01-01" } }, "Your document expires on or after 2030-01-01."],
    [{ nationality: { in: ["FRA", "D<<", "DEU", "UTO"] } }, "Your nationality is France, Germany or UTO."],
    [{ issuer: { out: ["IRN", "CUB"] } }, "Your document's issuing country is not Cuba or Iran."],
    [{ documentTypes: ["passport", "idCard"] }, "Your document is a passport or an ID card."],
    [{ sanctions: true }, "You are not on the sanctions list."],
    [{ sanctions: ["number"] }, "You are not on the sanctions list by document number."],
    [{ reveal: ["birthDate", "name"] }, "You show your name and date of birth."],
  ];
  for (const [policy, sentence] of cases) {
    it(`says: ${sentence}`, () => expect(describePolicy(policy)).to.have.members([sentence, UNEXPIRED]));
  }

  it("leaves out rules that ask nothing", () => {
    expect(describePolicy({ minAge: 0, birthDate: {}, issuer: { out: [] }, sanctions: [], reveal: [] })).to.deep.equal([
      UNEXPIRED,
    ]);
  });

  it("says when an expired document will do", () => {
    expect(describePolicy({ allowExpired: true })).to.deep.equal([
      "You hold a registered document, which may have expired.",
    ]);
  });
});
