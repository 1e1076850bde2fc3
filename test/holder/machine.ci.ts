import { expect } from "chai";
import { toHex } from "viem";
import { verify } from "../../sdk/client/disclose";
import { hashSecret, nullifierOf } from "../../sdk/encoding/identity";
import { DISCLOSE_SIGNALS, nameSignals, revealedWords } from "../../sdk/encoding/proof";
import { wordsToRevealed } from "../../sdk/encoding/record";
import { contractScope } from "../../sdk/encoding/scope";
import { createNodeProver } from "../../sdk/holder/node/prover";
import type { RemoteProver } from "../../sdk/holder/ports";
import { parseProofResult } from "../../sdk/holder/requests/result";
import { until } from "../support/until";
import { confirmed, expectEnd, reaches, watchStates, WORKING_STATES } from "./machine-support";
import { OTHER_PHRASE, POLICY, SEED, walletWith } from "./machine-world";
import { describeBeforeConfirming } from "./machine-before";
import { aliceStarts, BOTH_PROOFS, disclosureOf, smallDevice, startService, useWorld, world } from "./machine-fixture";
import { describeLostNetwork } from "./machine-lost";
import { describeTreeSnapshots } from "./machine-snapshot";

describe("the proving machine, on a chain", function () {
  this.timeout(600_000);
  useWorld();

  describe("in the usual course", () => {
    it("registers and then discloses on one confirmation, and shows just what was reviewed", async () => {
      const request = world.request({ callback: `${world.hostUrl}/done` });
      const flow = world.start({ wallet: await walletWith(world.alice), request });
      const states = watchStates(flow);
      const end = await confirmed(flow);
      const { surname, givenNames } = world.alice.record;
      expect(end.review).to.deep.equal({
        documentType: "passport",
        registration: { provedOn: "device", sentBy: "sender", submitsSigner: false },
        disclosure: {
          appName: "Club",
          asker: { consumer: world.consumer },
          policy: POLICY,
          shown: { nationality: "FRA", surname, givenNames },
          user: world.request().user,
          userData: "0x",
          callbackHost: new URL(world.hostUrl).host,
          sentBy: "sender",
        },
      });
      const again = WORKING_STATES.slice(2).filter((state) => state !== "ready_to_prove");
      expect(states).to.deep.equal([...WORKING_STATES, ...again, "completed"]);
      expect(wordsToRevealed(revealedWords(disclosureOf(end).proof))).to.deep.equal(end.review?.disclosure?.shown);
      expect(await world.mined()).to.deep.equal([1, 1]);
      expect(world.seen.posts.map(({ body }) => parseProofResult(body))).to.deep.equal([end.result]);
      expect(world.seen.gets, "the trees are downloaded once").to.have.length(1);
    });

    it("only registers when there is no request, and has nothing to ask the next time", async () => {
      const wallet = await walletWith(world.alice);
      const end = await confirmed(world.start({ wallet }));
      expect(end).to.include({ phase: "register" }).and.not.have.property("result");
      expect((await world.operator.getTransactionReceipt({ hash: end.registrationHash! })).status).to.equal("success");
      await reaches(world.start({ wallet }), "completed");
      expect([world.proved, await world.mined()]).to.deep.equal([["proveRegistration"], [1, 0]]);
    });

    it("hands a contract's proof back unsent, unless it is asked to submit it", async () => {
      const end = await confirmed(await aliceStarts({ submit: undefined }));
      expect(end.review?.disclosure?.sentBy).to.equal("asker");
      expect(await world.mined()).to.deep.equal([1, 0]);
      await verify(world.operator, { disclosure: disclosureOf(end) });
      expect(await world.mined()).to.deep.equal([1, 1]);
    });

    it("proves with the same nullifier from a wallet that is restored on a new device", async () => {
      const wallet = await walletWith(world.alice);
      const first = disclosureOf(await confirmed(world.start({ wallet, request: world.request() })));
      const restored = await walletWith(world.alice, await wallet.getPhrase());
      const end = await confirmed(
        world.start({ wallet: restored, request: world.request(), deviceProver: createNodeProver() }),
      );
      expect(end.review).to.not.have.property("registration");
      const second = disclosureOf(end);
      expect(second.proof.a).to.not.deep.equal(first.proof.a);
      const nullifier = nullifierOf(await wallet.getSecret(), contractScope(world.consumer, SEED));
      for (const { proof } of [first, second])
        expect(nameSignals(DISCLOSE_SIGNALS, proof).nullifier).to.equal(nullifier);
      expect(await world.mined()).to.deep.equal([1, 2]);
    });
  });

  describeBeforeConfirming();

  describe("after the holder confirms", () => {
    it("asks again if the policy has changed, before it proves anything", async () => {
      await world.setPolicy({ minAge: 18 });
      const flow = await aliceStarts();
      expect((await reaches(flow, "ready_to_prove")).reviewChanged).to.equal(false);
      await world.setPolicy(POLICY);
      flow.confirm();
      const asked = await reaches(flow, "ready_to_prove");
      expect([asked.reviewChanged, asked.review?.disclosure?.policy, world.proved]).to.deep.equal([true, POLICY, []]);
      await confirmed(flow);
      expect(await world.mined()).to.deep.equal([1, 1]);
    });

    it("asks again if the policy changes while the proof is made", async () => {
      const proveDisclosure = (job, options) =>
        world.deviceProver.proveDisclosure(job, options).finally(() => world.setPolicy({ reveal: ["number"] }));
      const flow = await aliceStarts({ deviceProver: { ...world.deviceProver, proveDisclosure } });
      const asked = await confirmed(flow, "ready_to_prove");
      expect(asked.reviewChanged).to.equal(true);
      expect(asked.review?.disclosure?.shown.number).to.equal(world.alice.record.number);
      expect([world.proved, await world.mined()]).to.deep.equal([BOTH_PROOFS, [1, 0]]);
    });

    it("takes a new day without asking again", async () => {
      const dates: string[] = [];
      const proveRegistration = ({ date }) => (dates.push(date), flow.cancel(), new Promise<never>(() => undefined));
      await world.setPolicy({ minAge: 18 });
      const flow = await aliceStarts({ deviceProver: { ...world.deviceProver, proveRegistration } });
      await reaches(flow, "ready_to_prove");
      await world.chain.provider.request({ method: "evm_increaseTime", params: [86_400] });
      await confirmed(flow, "cancelled");
      expect(dates.map((date) => date > world.today)).to.deep.equal([true]);
    });

    it("offers recovery, with no proof, for a document that is registered under another secret", async () => {
      await confirmed(world.start({ wallet: await walletWith(world.alice) }));
      const flow = await aliceStarts({ wallet: await walletWith(world.alice, OTHER_PHRASE) });
      expectEnd(await confirmed(flow, "account_recovery_choice"), "REGISTERED_WITH_OTHER_SECRET", "FAILED");
      expect(world.proved).to.deep.equal(["proveRegistration"]);
    });

    /** A prover that answers as it likes. */
    const rogue = (channel: object): RemoteProver => ({
      connect: async () => ({ relays: true, close: () => undefined, ...channel }) as never,
    });

    it("does not send a remote prover's proof for another secret", async () => {
      const secretHash = hashSecret(await (await walletWith()).getSecret());
      const remoteProver = rogue({
        proveRegistration: (job, options) => world.deviceProver.proveRegistration({ ...job, secretHash }, options),
      });
      const wallet = await walletWith(world.alice, OTHER_PHRASE);
      const end = await confirmed(await aliceStarts({ wallet, remoteProver, deviceProver: smallDevice() }), "failure");
      expectEnd(end, "REGISTRATION_MISMATCH", "FAILED");
      expect([end.maybeSent.registration, await world.mined()]).to.deep.equal([false, [0, 0]]);
    });

    it("does not take a relay's word for a transaction", async () => {
      const remoteProver = rogue({ relay: async () => toHex(1, { size: 32 }) });
      const end = await confirmed(await aliceStarts({ remoteProver, timing: { miningMs: 0 } }), "error");
      expectEnd(end, "TRANSACTION_NOT_SEEN", "FAILED");
      expect(end).to.not.have.property("registrationHash");
    });

    it("sends no registration once the storage has lost the secret", async () => {
      const wallet = await walletWith(world.alice);
      const flow = world.start({ wallet, request: world.request() });
      watchStates(flow, ({ state }) => state === "post_proving" && wallet.lock());
      expectEnd(await confirmed(flow, "error"), "WALLET_LOCKED", "FAILED");
      expect(world.sends()).to.equal(0);
    });

    it("reports a consumer's refusal", async () => {
      await world.call(world.consumer, "refuse()");
      expectEnd(await confirmed(await aliceStarts(), "failure"), "CONSUMER_REVERTED", "FAILED");
    });

    it("does not ask an account's owner again after they decline, until the holder retries", async () => {
      world.seen.intercept = ({ method }, carryOut) =>
        method === "eth_sendTransaction" ? Promise.reject(Object.assign(new Error("No"), { code: 4001 })) : carryOut();
      const flow = await aliceStarts();
      expectEnd(await confirmed(flow, "error"), "SEND_REFUSED", "FAILED");
      expect(world.sends()).to.equal(1);
      world.seen.intercept = undefined;
      await world.network.sender.request({
        method: "eth_sendTransaction",
        params: [{ from: world.network.sender.account.address, to: toHex(1, { size: 20 }) }],
      });
      flow.retry();
      await reaches(flow, "completed");
      expect([world.proved, await world.mined()]).to.deep.equal([BOTH_PROOFS, [1, 1]]);
    });
  });

  describeTreeSnapshots();
  describeLostNetwork();

  describe("when it is cancelled", () => {
    it("stops in each state of both phases, sends nothing more, and loses no proof", async () => {
      const options = { wallet: await walletWith(world.alice), request: world.request() };
      async function cancelIn(target: string) {
        const sends = world.sends();
        const flow = world.start(options);
        let calls = NaN;
        watchStates(flow, ({ state }) => {
          if (state === target) flow.cancel();
          else if (state === "ready_to_prove") flow.confirm();
          else if (state === "cancelled") calls = world.seen.calls.length;
        });
        const end = await reaches(flow, "cancelled");
        // Work that went on would reach the node while this does.
        await world.mined();
        expect([world.seen.calls.length, world.sends()], target).to.deep.equal([calls, sends]);
        expect(end.maybeSent).to.deep.equal({ registration: false, disclosure: false });
        expect(end.result).to.include({ success: false, code: "DECLINED" });
      }
      for (const state of WORKING_STATES) await cancelIn(state);
      await confirmed(world.start({ wallet: options.wallet }));
      for (const state of WORKING_STATES) await cancelIn(state);
      await confirmed(world.start(options));
      expect([world.proved, await world.mined()]).to.deep.equal([BOTH_PROOFS, [1, 1]]);
    });

    it("says that a transaction may be out, and does not go on to disclose", async () => {
      const flow = await aliceStarts();
      world.seen.intercept = ({ method }, carryOut) =>
        carryOut().finally(() => method === "eth_sendTransaction" && flow.cancel());
      expect((await confirmed(flow, "cancelled")).maybeSent).to.deep.equal({ registration: true, disclosure: false });
      await until(async () => (await world.mined())[0] === 1);
      expect([world.proved, world.sends()]).to.deep.equal([["proveRegistration"], 1]);
    });

    it("ends the process that proves a registration", async () => {
      const children = () => process.getActiveResourcesInfo().filter((name) => name === "ProcessWrap").length;
      const idle = children();
      const flow = await aliceStarts({ deviceProver: createNodeProver() });
      await confirmed(flow, "proving");
      await until(() => children() > idle);
      flow.cancel();
      await until(() => children() <= idle);
      expect(await world.mined()).to.deep.equal([0, 0]);
    });

    it("closes the channel to the prover", async () => {
      const { service } = await startService();
      const flow = await aliceStarts({ remoteProver: service.prover() });
      await reaches(flow, "ready_to_prove");
      expect(service.connections()).to.equal(1);
      flow.cancel();
      await until(() => service.connections() === 0);
    });
  });
});
