// What the registry does with a proof that the hub has accepted, case by case: see `hook` in the support file.
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import { ethers } from "hardhat";
import { concat, createClient, custom, pad, size, slice, stringToHex, toHex, type Address, type Hex } from "viem";
import { agentProofRequest, agentRevocationRequest, prepareAgentConsent, signAgentConsent } from "../../sdk/agents";
import { readAgent, type AgentConsent } from "../../sdk/agents";
import { dateToNumber, dayOf } from "../../sdk/encoding/date";
import { addressOf, as, DAY, HOUR, minedAt, nextMidnight, withChain } from "../contracts/chain";
import { keyOf } from "../support/agent-registry";
import { refusal } from "../support/refusal";
import { accountAgent, deployWorld, ED25519_AGENT, type World } from "./registry-support";

const [ALICE, BOB] = [11n, 22n];
const [agent, second, third] = [1, 2, 3].map(accountAgent);
const CURVE_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

describe("the agent registry's rules", () => {
  let world: World;
  withChain(async () => (world = await deployWorld()));

  const refuses = (call: Promise<unknown>, error: string) =>
    expect(call).to.be.revertedWithCustomError(world.contract, error);
  const byOwner = (consent: AgentConsent) => signAgentConsent(consent, world.stack.client);
  const send = (consent: AgentConsent, signatures: { agent: Hex; owner?: Hex }) =>
    world.hook(ALICE, agentProofRequest(consent, signatures));
  const setLimit = (limit: number) => world.contract.setAgentSettings([limit, 365 * DAY, 30 * DAY]);

  it("takes an accepted proof from the hub alone", async () => {
    await refuses(world.contract.onVerificationSuccess("0x", "0x"), "UnauthorizedCaller");
    await refuses(world.contract.verifySelfProof("0x", "0x"), "InvalidDataFormat");
  });

  describe("a consent", () => {
    for (const [kind, signer] of [
      ["an account", agent],
      ["an Ed25519 key", ED25519_AGENT],
    ] as const) {
      it(`of ${kind} covers each of its terms, the chain and the registry`, async () => {
        const consent = await world.consentOf(signer);
        const [own, owner] = [await signAgentConsent(consent, signer), await byOwner(consent)];
        for (const change of [
          { chainId: 1 },
          { registry: world.stack.hub },
          { owner: second.address },
          { nullifier: BOB },
          { minAge: 18 as const },
          { sanctions: true },
          { validUntil: "2099-01-01" },
          { nonce: 1n },
          { deadline: consent.deadline + 1 },
        ]) {
          const other = { ...consent, ...change };
          await refuses(send(consent, { agent: await signAgentConsent(other, signer), owner }), "InvalidAgentConsent");
        }
        await expect(send(consent, { agent: own, owner })).to.emit(world.contract, "Registered");
      });
    }

    it("needs the agent's own signature, in its one spelling", async () => {
      const consent = await world.consentOf(agent);
      const [own, owner] = [await signAgentConsent(consent, agent), await byOwner(consent)];
      const highS = toHex(CURVE_ORDER - BigInt(slice(own, 32, 64)), { size: 32 });
      const mirrored = concat([slice(own, 0, 32), highS, own.endsWith("1b") ? "0x1c" : "0x1b"]);
      for (const signature of [owner, mirrored, "0x"] as const) {
        await refuses(send(consent, { agent: signature, owner }), "InvalidAgentConsent").withArgs(keyOf(agent));
      }
    });

    it("cannot be given for the zero key, or for a precompile that echoes its input", async () => {
      for (const agentKey of [pad("0x00"), pad("0x04")]) {
        const consent = await world.consentOf(agent, { agentKey });
        const signatures = { agent: pad("0x", { size: 65 }), owner: await byOwner(consent) };
        await refuses(send(consent, signatures), "InvalidAgentConsent");
      }
    });

    it("needs the owner's signature for this very agent", async () => {
      const consent = await world.consentOf(agent);
      const own = await signAgentConsent(consent, agent);
      for (const owner of [own, await byOwner({ ...consent, agentKey: keyOf(second) }), "0x"] as const) {
        await refuses(send(consent, { agent: own, owner }), "InvalidOwnerConsent").withArgs(world.owner);
      }
    });

    it("needs one signature from an agent that owns itself", async () => {
      const consent = await world.consentOf(agent, { owner: agent.address });
      await send(consent, { agent: await signAgentConsent(consent, agent) });
      expect(await world.contract.ownerOf(1)).to.equal(agent.address);
    });

    it("can be given by contract accounts", async () => {
      const accountOf = async ({ address }: { address: Address }) =>
        (await ethers.deployContract("KeyedAccount", [address])).target as Address;
      const terms = { agentKey: await accountOf(agent), owner: await accountOf(second) };
      const consent = await world.consentOf(agent, terms);
      const [own, owner] = [await signAgentConsent(consent, agent), await signAgentConsent(consent, second)];
      await refuses(send(consent, { agent: owner, owner }), "InvalidAgentConsent");
      await refuses(send(consent, { agent: own, owner: own }), "InvalidOwnerConsent");
      await send(consent, { agent: own, owner });
      expect(await world.standing(terms.agentKey)).to.include({ owner: terms.owner });
    });

    it("needs a user that is an address", async () => {
      for (const userIdentifier of [0n, 2n ** 160n + BigInt(world.owner)]) {
        await refuses(world.admit(ALICE, agent, {}, { userIdentifier }), "UserNotAnAddress");
      }
    });

    it("counts until the second of its deadline", async () => {
      const deadline = (await time.latest()) + 100;
      const [inTime, late] = [await world.request(agent, { deadline }), await world.request(second, { deadline })];
      await time.setNextBlockTimestamp(deadline);
      await world.hook(ALICE, inTime);
      await refuses(world.hook(BOB, late), "ConsentExpired").withArgs(deadline);
    });

    it("that names a human is of no use to another", async () => {
      const request = await world.request(agent, { nullifier: ALICE });
      await refuses(world.hook(BOB, request), "AnotherHuman").withArgs(BOB, ALICE);
      await world.hook(ALICE, request);
    });

    it("that names nobody serves whoever proves first, which the owner can undo", async () => {
      const request = await world.request(agent);
      await world.hook(BOB, request);
      await refuses(world.hook(ALICE, request), "ConsentNonceMismatch").withArgs(0, 1);
      await world.deregister(1n);
      await world.admit(ALICE, agent);
      expect(await world.standing(agent)).to.include({ agentId: 2n, nullifier: ALICE, owner: world.owner });
    });

    it("to renew is void once the agent is deregistered", async () => {
      await world.admit(ALICE, agent);
      const renewal = await world.request(agent);
      await world.deregister(1n);
      await refuses(world.hook(ALICE, renewal), "ConsentNonceMismatch").withArgs(1, 2);
    });
  });

  describe("the user data", () => {
    const policyOf = (userData: Hex) => world.contract.getConfigId(ethers.ZeroHash, ethers.ZeroHash, userData);

    it("is refused unless it is a whole request", async () => {
      const { userData } = await world.request(agent);
      const revocation = agentRevocationRequest({ ...world.stack, ...world, agentId: 1n }).userData;
      const headed = (head: string) => concat([stringToHex(head), slice(userData, 2)]);
      for (const data of [
        "0x",
        slice(userData, 0, 87),
        slice(userData, 0, 88 + 64),
        headed("r0"),
        headed("R/"),
        headed("D0"),
        slice(revocation, 0, size(revocation) - 1),
        concat([revocation, "0x00"]),
      ] as const) {
        await refuses(policyOf(data), "MalformedAgentRequest");
      }
      await refuses(policyOf(headed("R6")), "AgentPolicyUnknown").withArgs(6);
    });

    it("picks the policy that the consent spells out", async () => {
      const hub = await ethers.getContractAt("IdentityVerificationHub", world.stack.hub);
      for (const [minAge, sanctions, validUntil, expected] of [
        [0, false, "2099-01-31", { sanctions: 0n, expiresFrom: 20990131n, documentTypes: 0b10110n }],
        [18, true, "2099-01-31", { sanctions: 7n, expiresFrom: 20990131n, documentTypes: 0b10110n }],
        [21, false, null, { sanctions: 0n, expiresFrom: 0n, documentTypes: 0b01000n }],
      ] as const) {
        const { userData } = await world.request(agent, { minAge, sanctions, validUntil });
        const policy = (await hub.getPolicy(await policyOf(userData))).toObject();
        expect(policy).to.include({ ...expected, minAge: BigInt(minAge), reveal: 0n, allowExpired: false });
      }
      const { userData } = agentRevocationRequest({ ...world.stack, ...world, agentId: 1n });
      const policy = (await hub.getPolicy(await policyOf(userData))).toObject();
      expect(policy).to.include({ minAge: 0n, sanctions: 0n, allowExpired: true });
    });
  });

  it("refuses every revealed fact but the two countries", async () => {
    const request = await world.request(agent);
    for (const shown of [
      { name: ["ANNA", ""] },
      { name: ["", "ERIKSSON"] },
      { idNumber: "L898902C3" },
      { dateOfBirth: "00-00-74" },
      { expiryDate: "15-04-32" },
      { gender: "<" },
    ]) {
      await refuses(world.hook(ALICE, request, shown), "PersonalDataRevealed");
    }
  });

  it("takes the hub's words for an Aadhaar neither as an expiry nor as a nationality", async () => {
    const shown = { attestationId: pad("0x03"), expiryDate: "UNAVAILABLE", nationality: "IND" };
    await world.admit(ALICE, agent, { validUntil: null }, shown);
    expect(await world.standing(agent))
      .to.include({ documentType: "aadhaar" })
      .and.not.have.property("nationality");
    expect(await world.consentOf(agent)).to.include({ validUntil: null });
  });

  describe("a renewal", () => {
    beforeEach(() => world.admit(ALICE, agent, { minAge: 21, sanctions: true }, { nationality: "FRA" }));

    it("is not for another human, even once the agent has expired", async () => {
      await refuses(world.admit(BOB, agent), "AnotherHuman").withArgs(BOB, ALICE);
      await time.increase(366 * DAY);
      await refuses(world.admit(BOB, agent), "AnotherHuman").withArgs(BOB, ALICE);
    });

    it("cannot move the token", async () => {
      const consent = { ...(await world.consentOf(agent)), owner: agent.address };
      await refuses(send(consent, { agent: await signAgentConsent(consent, agent) }), "AnotherOwner");
    });

    it("keeps only what it proves again", async () => {
      await world.admit(ALICE, agent, { minAge: 0, sanctions: false });
      const credentials = (await world.contract.getAgentCredentials(1)).toObject();
      expect(credentials).to.deep.include({ nationality: "", olderThan: 0n });
      expect([...credentials.ofac]).to.deep.equal([false, false, false]);
    });

    it("is not prepared if the registry would refuse it", async () => {
      const now = await time.latest();
      for (const [terms, code] of [
        [{ owner: second.address }, "ANOTHER_OWNER"],
        [{ nullifier: BOB }, "ANOTHER_HUMAN"],
        [{ deadline: now - 1 }, "CONSENT_EXPIRED"],
        [{ validUntil: dayOf(now - DAY) }, "VALIDITY_OVER"],
        [{ registry: second.address }, "NO_CONTRACT"],
      ] as const) {
        await refusal(world.consentOf(agent, terms), code);
      }
    });
  });

  it("prepares a consent with no account only once its policy is stored", async () => {
    const reader = createClient({ transport: custom(world.stack.provider, { retryCount: 0 }) });
    const terms = { registry: world.registry, agentKey: agent.address, owner: world.owner, validUntil: "2099-01-31" };
    await refusal(prepareAgentConsent(reader, terms), "AGENT_POLICY_NOT_STORED");
    await (await as(world.contract, 5)).storePolicy(0, 20990131);
    expect(await prepareAgentConsent(reader, terms)).to.include({ agentKey: keyOf(agent), nonce: 0n });
    expect(await readAgent(reader, { registry: world.registry, agentId: 1n })).to.equal(undefined);
  });

  describe("expiry", () => {
    const answers = async () => {
      const { contract } = world;
      const asked = [contract.isProofFresh(1), contract.hasHumanProof(1), contract.isVerifiedAgent(keyOf(agent))];
      const adult = (await contract.getAgentCredentials(1)).olderThan === 18n;
      return [...(await Promise.all(asked)), await contract.sameHuman(1, 1), adult];
    };

    it("turns every answer to no in the same second, and keeps the token", async () => {
      const expiresAt = (await minedAt(world.admit(ALICE, agent, { minAge: 18 }))) + 365 * DAY;
      expect(await world.contract.proofExpiresAt(1)).to.equal(expiresAt);
      await time.increaseTo(expiresAt - 1);
      expect(await answers()).to.deep.equal(Array(5).fill(true));
      await time.increaseTo(expiresAt);
      expect(await answers()).to.deep.equal(Array(5).fill(false));
      expect(await world.contract.ownerOf(1)).to.equal(world.owner);
    });

    it("comes with the end of the last day that the document was shown to be valid", async () => {
      const now = await time.latest();
      const terms = { validUntil: dayOf(now), deadline: now + 2 * DAY, sanctions: true };
      const late = await world.request(second, terms);
      await world.admit(ALICE, agent, terms);
      const end = nextMidnight(now);
      expect(await world.standing(agent)).to.include({ expiresAt: end, sanctionsClearUntil: end });
      await time.setNextBlockTimestamp(end);
      await refuses(world.hook(BOB, late), "ValidityOver").withArgs(dateToNumber(terms.validUntil));
    });

    it("ends a sanctions check sooner, by the setting of the day", async () => {
      const provenAt = await minedAt(world.admit(ALICE, agent, { sanctions: true }));
      await world.contract.setAgentSettings([1, 2 * HOUR, HOUR]);
      const isClear = async () => (await world.contract.getAgentCredentials(1)).ofac[0];
      await time.increaseTo(provenAt + HOUR - 1);
      expect(await isClear()).to.equal(true);
      await time.increaseTo(provenAt + HOUR);
      expect(await isClear()).to.equal(false);
      expect(await world.standing(agent)).to.include({ sanctionsClear: false, expiresAt: provenAt + 365 * DAY });
    });
  });

  describe("the limit of agents", () => {
    it("is one for each human, whoever owns them", async () => {
      await world.admit(ALICE, agent);
      const consent = await world.consentOf(second, { owner: second.address });
      await refuses(send(consent, { agent: await signAgentConsent(consent, second) }), "TooManyAgents").withArgs(
        ALICE,
        1,
      );
      await world.admit(BOB, second);
      expect(await world.contract.sameHuman(1, 2)).to.equal(false);
    });

    it("cannot be passed by renewing an expired agent after its place was taken", async () => {
      await world.admit(ALICE, agent);
      await time.increase(366 * DAY);
      await world.admit(ALICE, second);
      await refuses(world.admit(ALICE, agent), "TooManyAgents");
    });

    it("once lowered, spares fresh agents until they are renewed", async () => {
      await setLimit(2);
      for (const each of [agent, second]) await world.admit(ALICE, each);
      await setLimit(1);
      expect(await world.contract.sameHuman(1, 2)).to.equal(true);
      await refuses(world.admit(ALICE, agent), "TooManyAgents");
    });

    it("holds over a random history, as do the lists and the balance", async () => {
      await world.contract.setAgentSettings([2, 10 * HOUR, HOUR]);
      const keys = [agent, second, third, accountAgent(4), accountAgent(5)];
      const model = new Map<number, { id: bigint; human: bigint; expiresAt: number }>();
      const actions = fc.constantFrom("prove", "prove", "prove", "remove", "wait");
      const steps = fc.sample(fc.tuple(actions, fc.nat(4), fc.constantFrom(ALICE, ALICE, ALICE, BOB)), {
        seed: 8004,
        numRuns: 60,
        unbiased: true,
      });
      const freshOf = (human: bigint, now: number) =>
        [...model.values()].filter((each) => each.human === human && now < each.expiresAt).map(({ id }) => id);
      const seen = new Set<string>();
      let lastId = 0n;

      for (const [action, index, human] of steps) {
        const known = model.get(index);
        if (action === "wait") await time.increase(4 * HOUR);
        if (action === "remove" && known) {
          await world.contract.selfDeregister(known.id);
          model.delete(index);
        }
        if (action === "prove") {
          const others = freshOf(human, await time.latest()).filter((id) => id !== known?.id);
          const error = known && known.human !== human ? "AnotherHuman" : others.length >= 2 && "TooManyAgents";
          const sent = world.admit(human, keys[index], { validUntil: "2099-01-31" });
          if (error) await refuses(sent, error);
          else model.set(index, { id: known?.id ?? ++lastId, human, expiresAt: (await minedAt(sent)) + 10 * HOUR });
          seen.add(error || (known ? "renewed" : "registered"));
        }
        const listed = await world.contract.getAgentsForNullifier(human);
        expect([...listed]).to.have.members(freshOf(human, await time.latest()));
        expect(await world.contract.balanceOf(world.owner)).to.equal(model.size);
      }
      expect(seen).to.have.keys("registered", "renewed", "AnotherHuman", "TooManyAgents");
    });
  });

  it("takes a revocation from the agent's own human alone", async () => {
    await world.admit(ALICE, agent);
    const request = agentRevocationRequest({ ...world.stack, ...world, agentId: 1n });
    await refuses(world.hook(BOB, request), "AnotherHuman").withArgs(BOB, ALICE);
    await world.hook(ALICE, { ...request, user: (await addressOf(5)) as Address });
    expect(await world.standing(agent)).to.equal(undefined);
  });
});
