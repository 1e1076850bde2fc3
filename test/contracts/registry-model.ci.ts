import { setBalance, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import type { Contract, Signer } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { hashSnapshot } from "../../sdk/encoding/sanctions";
import { deployStack } from "../support/stack";
import { DAY, HOUR, treeFromEvents, withChain } from "./chain";
import { RegistryModel } from "./registry-model";
import { outcomeOf } from "./signer-certificates";

const CALLERS = ["security", "operations", "hub", "store", "stranger"] as const;
type Caller = (typeof CALLERS)[number];
const INTRUDER_ERRORS = { hub: "CallerNotHub", store: "CallerNotTrustStore" };
const NLD = ethers.toUtf8Bytes("NLD");
const LISTS = [1, 2, 3];
const rootsOf = (list: number) => ({ number: BigInt(list), nameAndBirthDate: 4n, nameAndBirthYear: 5n });

describe("a registry, under random calls, callers and time", () => {
  let hub: Contract, registry: Contract, accounts: Record<Caller, Signer>;
  const seen = new Set<string>();

  withChain(async () => {
    const stack = await deployStack({ snapshotMaxAge: 4 * HOUR });
    [hub, registry] = [stack.hub, stack.registries.passport];
    const [security, operations, stranger] = await ethers.getSigners();
    // The hub's own calls are made for it, as a proof for each would take hours.
    const [asHub, store] = await Promise.all(
      [hub, stack.trustStore].map(async ({ target }) => {
        await setBalance(target as string, 10n ** 20n);
        return ethers.getImpersonatedSigner(target as string);
      }),
    );
    accounts = { security, operations, stranger, hub: asHub, store };
    for (const contract of [hub, registry]) {
      await contract.grantRole(ethers.id("OPERATIONS_ROLE"), operations);
      await contract.renounceRole(ethers.id("OPERATIONS_ROLE"), security);
    }
  });

  async function expectOutcome(call: Promise<unknown>, refusal: string | undefined): Promise<void> {
    expect(await outcomeOf(call, registry)).to.equal(refusal ?? "accepted");
    seen.add(refusal ?? "accepted");
  }

  async function expectState(model: RegistryModel): Promise<void> {
    const [{ hash, listDate, postedAt }, current] = [await registry.currentSnapshot(), model.snapshots[0]];
    expect([await registry.identityRoot(), await registry.signerRoot(), hash, listDate, postedAt]).to.deep.equal([
      model.identities.root,
      model.signers.root,
      ...(current ? [hashSnapshot(rootsOf(current.list)), current.listDate, current.postedAt] : [0, 0, 0]),
    ]);
  }

  /** What a proof would be told now, under each recent root and each list. */
  async function expectAnswers(model: RegistryModel): Promise<void> {
    for (const [age, list] of LISTS.entries()) {
      const [root, signerRoot] = [model.identities, model.signers].map(({ roots }) => roots[age]?.root ?? 0n);
      const [ofRoot, ofList] = [model.identities.refusalOf(root, model.now, "Identity"), model.snapshotRefusal(list)];
      const snapshot = hashSnapshot(rootsOf(list));
      await expectOutcome(registry.checkDisclosure(root, snapshot, true), ofRoot ?? ofList);
      if (ofRoot) await expectOutcome(registry.checkSnapshot(snapshot), ofList);
      expect([
        await registry.checkIdentityCommitmentRoot(root),
        await registry.checkSignerRoot(signerRoot),
      ]).to.deep.equal([!ofRoot && !model.paused, !model.signers.refusalOf(signerRoot, model.now, "Signer")]);
    }
  }

  type Command = fc.AsyncCommand<RegistryModel, undefined>;
  type Plan = [args: unknown[], apply: () => string | undefined];

  /** A transaction, usually from one who may send it. `plan` gives its arguments, and its effect on the model. */
  const calls = <Input>(
    method: string,
    allowed: Caller[],
    inputs: fc.Arbitrary<Input>,
    plan: (model: RegistryModel, input: Input) => Plan,
  ): fc.Arbitrary<Command> =>
    fc
      .tuple(fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...allowed) }, fc.constantFrom(...CALLERS)), inputs)
      .map(([caller, input]) => ({
        check: () => true,
        toString: () => `${caller}: ${method} ${fc.stringify(input)}`,
        async run(model) {
          await time.setNextBlockTimestamp(++model.now);
          const [args, apply] = plan(model, input);
          const target = (method.endsWith("pause") ? hub : registry).connect(accounts[caller]) as Contract;
          const intruding = INTRUDER_ERRORS[allowed[0]] ?? "AccessControlUnauthorizedAccount";
          await expectOutcome(target[method](...args), allowed.includes(caller) ? apply() : intruding);
          await expectState(model);
          if (/pause|Lifetimes|Window/.test(method)) await expectAnswers(model);
        },
      }));

  /** To the last second before one of the next deadlines, and then to the deadline itself. */
  const waits = fc.nat(2).map((skipped): Command => ({
    check: () => true,
    toString: () => `wait past ${skipped} deadlines`,
    async run(model) {
      const end = model.deadlines()[skipped] ?? model.now + DAY;
      for (model.now of [end - 1, end]) {
        await time.increaseTo(model.now);
        await expectAnswers(model);
      }
    },
  }));

  const leaf = fc.bigInt(1n, 6n);
  const span = fc.constantFrom(0, HOUR, HOUR, 3 * HOUR, DAY, 7 * DAY + 1);
  const days = fc.constantFrom(0, 0, 0, -1, 1);
  const pausing =
    (paused: boolean) =>
    (model: RegistryModel): Plan => [[], () => void (model.paused = paused)];
  const signerCalls = (method: "addSigner" | "addCertifiedSigner" | "removeSigner", caller: Caller) =>
    calls(method, [caller], leaf, (model, key) => [[key, NLD], () => model[method](key)]);
  const registrations = calls(
    "addIdentity",
    ["hub"],
    fc.tuple(leaf, fc.nat(9), fc.constantFrom(0, 0, 1, 2)),
    (model, [commitment, document, age]) => {
      const root = model.signers.roots[age]?.root ?? 0n;
      return [[commitment, document, root], () => model.addIdentity(commitment, document, root)];
    },
  );
  const postings = calls(
    "setSnapshot",
    ["operations"],
    fc.tuple(fc.constantFrom(...LISTS), days),
    (model, [list, day]) => [[rootsOf(list), model.dateIn(day)], () => model.setSnapshot(list, model.dateIn(day))],
  );
  const commands = [
    ...[registrations, registrations, registrations, registrations, postings, postings, postings, waits, waits],
    calls("removeIdentity", ["security"], leaf, (model, each) => [[each], () => model.removeIdentity(each)]),
    signerCalls("addSigner", "security"),
    signerCalls("addCertifiedSigner", "store"),
    signerCalls("removeSigner", "operations"),
    ...(["setRootLifetimes", "setSnapshotWindow"] as const).map((method) =>
      calls(method, ["security"], fc.tuple(span, span), (model, spans) => [spans, () => model[method](...spans)]),
    ),
    calls("correctListDate", ["security"], days, (model, day) => [
      [model.dateIn(day)],
      () => model.correctListDate(model.dateIn(day)),
    ]),
    calls("pause", ["operations", "security"], fc.constant(0), pausing(true)),
    calls("unpause", ["security"], fc.constant(0), pausing(false)),
  ];

  it("does what a plain model does, and meets every refusal on the way", async () => {
    const start = await takeSnapshot();
    const property = fc.asyncProperty(fc.commands(commands, { maxCommands: 100, size: "max" }), async (history) => {
      await start.restore();
      const model = new RegistryModel(await time.latest());
      await fc.asyncModelRun(() => ({ model, real: undefined }), history);
      expect((await treeFromEvents(registry, "Identity")).leaves).to.deep.equal(model.identities.tree.leaves);
      expect((await treeFromEvents(registry, "Signer")).leaves).to.deep.equal(model.signers.tree.leaves);
    });
    const numRuns = 5 * Number(process.env.PASSROOT_MUTANTS ?? 1);
    await fc.assert(property, { seed: 3, numRuns, unbiased: true, endOnFailure: true, includeErrorInReport: true });

    expect([...seen]).to.include.members([
      ...["accepted", "AccessControlUnauthorizedAccount", "CallerNotHub", "CallerNotTrustStore", "SettingOutOfRange"],
      ...["DocumentAlreadyRegistered", "LeafAlreadyExists", "LeafDoesNotExist", "SignerWasRemoved"],
      ...["IdentityRootUnknown", "IdentityRootExpired", "SignerRootUnknown", "SignerRootExpired"],
      ...["SnapshotNotSet", "SnapshotUnknown", "SnapshotSuperseded", "SnapshotGraceOver", "SnapshotTooOld"],
      ...["ListDateInFuture", "ListDateGoesBack"],
    ]);
  });
});
