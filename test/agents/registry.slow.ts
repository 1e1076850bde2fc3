// What the hub writes for a hidden field differs by document type, and the registry must read each rightly.
import { expect } from "chai";
import { submitAgentProof } from "../../sdk/agents";
import type { Revealable } from "../../sdk/encoding/record";
import type { TestPerson } from "../../sdk/testing";
import { withChain } from "../contracts/chain";
import { refusal } from "../support/refusal";
import { deployWorld, ED25519_AGENT, within, type World } from "./registry-support";

describe("the agent registry, with real proofs of other documents", () => {
  let world: World;
  withChain(async () => (world = await deployWorld()));

  async function register(person: TestPerson, reveal: Revealable[]) {
    const terms = person.identity.documentType === "aadhaar" ? { validUntil: null } : {};
    const disclosure = await world.prove(person, await world.request(ED25519_AGENT, terms), reveal);
    return submitAgentProof(world.stack.client, { disclosure });
  }

  for (const [documentType, personal] of [
    ["aadhaar", "sex"],
    ["kyc", "expiry"],
  ] as const) {
    it(`registers an Ed25519 agent by ${documentType}, unless the proof reveals the ${personal}`, async () => {
      const person = await world.stack.createPerson({ documentType });
      await refusal(register(person, [personal]), "PERSONAL_DATA_REVEALED");
      await within("registerEd25519", register(person, []));
      const standing = await world.standing(ED25519_AGENT);
      expect(standing).to.include({ fresh: true, documentType, olderThan: 0, sanctionsClearUntil: 0 });
      expect(standing).not.to.have.any.keys("nationality", "issuer");
    });
  }
});
