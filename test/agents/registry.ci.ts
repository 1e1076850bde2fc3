// The registry under real proofs. Three are made, and each is sent in several ways.
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import { concat, size, slice, type Hex } from "viem";
import { agentRevocationRequest, readAgent, submitAgentProof } from "../../sdk/agents";
import { encodeUserContext } from "../../sdk/encoding/context";
import { dayOf } from "../../sdk/encoding/date";
import { nullifierOf } from "../../sdk/encoding/identity";
import { encodeProofPayload } from "../../sdk/encoding/proof";
import type { Disclosure } from "../../sdk/encoding/statement";
import type { TestPerson } from "../../sdk/testing";
import { localClient } from "../../sdk/testing/local-client";
import { addressOf, as, DAY, HOUR, nextMidnight, withChain } from "../contracts/chain";
import { deployAgentRegistry, keyOf } from "../support/agent-registry";
import { refusal } from "../support/refusal";
import { accountAgent, deployWorld, within, type World } from "./registry-support";

const agent = accountAgent(1);

describe("the agent registry, with real proofs", () => {
  let world: World, alice: TestPerson, human: bigint, registration: Disclosure, revocation: Disclosure;

  withChain(async () => {
    world = await deployWorld();
    alice = await world.stack.createPerson({ nationality: "DEU" });
    human = nullifierOf(alice.secret, await world.contract.scope());
    const request = await world.request(agent, { minAge: 18, sanctions: true });
    registration = await world.prove(alice, request, ["nationality", "issuer"]);
    revocation = await world.prove(alice, agentRevocationRequest({ ...world.stack, ...world, agentId: 1n }));
  });

  const submit = (disclosure: Disclosure) => submitAgentProof(world.stack.client, { disclosure });
  const argsOf = ({ documentType, proof, context }: Disclosure) => [
    encodeProofPayload(documentType, proof),
    encodeUserContext(context),
  ];
  const refuses = (call: Promise<unknown>, error: string) =>
    expect(call).to.be.revertedWithCustomError(world.contract, error);

  it("registers an agent for the owner in the proof, whoever sends it", async () => {
    const stranger = await localClient(world.stack.provider, 5);
    await within("register", submitAgentProof(stranger, { disclosure: registration }));
    const now = await time.latest();
    const standing = await world.standing(agent);
    expect(standing).to.deep.equal({
      agentId: 1n,
      agentKey: keyOf(agent),
      owner: world.owner,
      fresh: true,
      registeredAt: now,
      provenAt: now,
      expiresAt: now + 365 * DAY,
      provider: world.registry,
      nullifier: human,
      agentCount: 1,
      documentType: "passport",
      olderThan: 18,
      sanctionsClear: true,
      sanctionsClearUntil: now + 30 * DAY,
      nationality: "DEU",
      issuer: "DEU",
    });
    expect(await readAgent(stranger, { registry: world.registry, agentId: 1n })).to.deep.equal(standing);
  });

  it("takes a proof once, even after its agent is deregistered", async () => {
    await submit(registration);
    await refusal(submit(registration), "CONSENT_NONCE_MISMATCH");
    await within("deregister", world.deregister(1n));
    expect(await world.standing(agent)).to.equal(undefined);
    await refusal(submit(registration), "CONSENT_NONCE_MISMATCH");
  });

  it("gives nothing to one who copies a proof and changes its owner or its agent", async () => {
    const { context } = registration;
    const another = await world.request(accountAgent(2), { minAge: 18, sanctions: true });
    const unsigned: Hex = concat([slice(context.userData, 0, size(context.userData) - 1), "0x00"]);
    for (const [change, code] of [
      [{ user: (await addressOf(5)) as Hex }, "USER_MISMATCH"],
      [{ userData: another.userData }, "USER_DATA_MISMATCH"],
      [{ userData: unsigned }, "USER_DATA_MISMATCH"],
    ] as const) {
      await refusal(submit({ ...registration, context: { ...context, ...change } }), code);
    }
  });

  it("refuses a proof that was made for another registry", async () => {
    const { registry: consumer } = await deployAgentRegistry(world.stack);
    await refusal(submit({ ...registration, context: { ...registration.context, consumer } }), "SCOPE_MISMATCH");
  });

  it("refuses a proof after its consent's deadline", async () => {
    await time.increase(HOUR + 1);
    await refusal(submit(registration), "CONSENT_EXPIRED");
  });

  it("renews an expired agent in place, for no longer than the document was shown to last", async () => {
    await submit(registration);
    const first = (await world.standing(agent))!;
    await world.travelTo(first.expiresAt);
    expect(await world.standing(agent)).to.include({ fresh: false, agentCount: 0, sanctionsClear: false });

    const lastDay = first.expiresAt + 10 * DAY;
    const request = await world.request(agent, { validUntil: dayOf(lastDay) });
    await within("renew", submit(await world.prove(alice, request)));
    const renewed = await world.standing(agent);
    expect(renewed).to.include({ agentId: 1n, fresh: true, registeredAt: first.registeredAt, nullifier: human });
    expect(renewed).to.include({ olderThan: 18, sanctionsClear: true, expiresAt: nextMidnight(lastDay) });
    expect(renewed).not.to.have.any.keys("nationality", "issuer");
  });

  it("lets the human revoke the agent with a proof alone, once", async () => {
    await refusal(submit(revocation), "AGENT_UNKNOWN");
    await submit(registration);
    await within("revoke", submitAgentProof(await localClient(world.stack.provider, 5), { disclosure: revocation }));
    expect(await world.standing(agent)).to.equal(undefined);
    await world.admit(human, agent);
    await refusal(submit(revocation), "AGENT_UNKNOWN");
  });

  describe("through the proof-of-human functions", () => {
    it("registers with a URI from the owner alone", async () => {
      const args = [world.registry, ...argsOf(registration)];
      const stranger = await as(world.contract, 5);
      await refuses(stranger.registerWithHumanProof("ipfs://theirs", ...args), "NotAllowedForAgent");
      expect(await stranger.registerWithHumanProof.staticCall("", ...args)).to.equal(1);
      await world.contract.registerWithHumanProof("ipfs://ours", ...args);
      expect(await world.contract.tokenURI(1)).to.equal("ipfs://ours");
    });

    it("checks a proof in a simulation", async () => {
      expect(await world.contract.verifyHumanProof.staticCall(...argsOf(registration))).to.deep.equal([true, human]);
    });

    it("revokes the agent that the proof names, and no other", async () => {
      const { contract, registry } = world;
      await refuses(contract.revokeHumanProof(1, registry, ...argsOf(registration)), "MalformedAgentRequest");
      await submit(registration);
      await refuses(contract.revokeHumanProof(2, registry, ...argsOf(revocation)), "MalformedAgentRequest");
      await refuses(contract.registerWithHumanProof("", registry, ...argsOf(revocation)), "MalformedAgentRequest");
      await expect(contract.revokeHumanProof(1, registry, ...argsOf(revocation)))
        .to.emit(contract, "AgentDeregistered")
        .withArgs(1, keyOf(agent));
    });

    it("knows no provider but itself", async () => {
      const args = [ethers.ZeroAddress, ...argsOf(registration)];
      await refuses(world.contract.registerWithHumanProof("", ...args), "ProviderNotApproved");
      await refuses(world.contract.revokeHumanProof(1, ...args), "ProviderNotApproved");
    });
  });
});
