import { setStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import type { Contract } from "ethers";
import type { Identity } from "../../sdk/encoding/identity";
import { REVEALABLE } from "../../sdk/encoding/record";
import type { Disclosure } from "../../sdk/encoding/statement";
import { deployStack, type Stack } from "../support/stack";
import { plantedIdentities } from "../support/tree-slots";
import { withChain } from "./chain";
import {
  deployConsumer,
  disclose,
  postSnapshot,
  proveCredential,
  register,
  registerPerson,
  submit,
  TREES,
} from "./scenario";

describe("gas of a whole transaction", () => {
  let stack: Stack, consumer: Contract, identity: Identity;

  withChain(async () => {
    stack = await deployStack();
    // The costliest record: both names spill into a second signal, and the number is as long as one can be.
    const person = { surname: "S".repeat(62), givenNames: "G".repeat(62), number: "N".repeat(31) };
    identity = await registerPerson(stack, "passport", person);
    await postSnapshot(stack.registries.passport);
    consumer = await deployConsumer(stack.hub);
  });

  async function gasOf(disclosure: Disclosure): Promise<number> {
    const { gasUsed } = await (await submit(consumer, disclosure)).wait();
    console.log(`      ${gasUsed} gas`);
    return Number(gasUsed);
  }

  it("is at most 310,000 to verify with nothing revealed", async () => {
    const disclosure = await disclose(stack, identity, consumer);
    expect(disclosure.proof.pubSignals.filter((signal) => signal !== 0n)).to.have.length(6);
    expect(await gasOf(disclosure)).to.be.at.most(310_000);
  });

  it("is at most 350,000 to verify with the longest record revealed", async () => {
    const disclosure = await disclose(stack, identity, consumer, { reveal: REVEALABLE });
    expect(disclosure.proof.pubSignals).not.to.include(0n);
    expect(await gasOf(disclosure)).to.be.at.most(350_000);
  });

  it("is at most 310,000 to verify with nothing revealed, under a replaced root and the previous snapshot", async () => {
    const disclosure = await disclose(stack, identity, consumer);
    await registerPerson(stack, "passport");
    await postSnapshot(stack.registries.passport, { ...TREES.roots, number: 1n });
    expect(await gasOf(disclosure)).to.be.at.most(310_000);
  });

  it("is at most 600,000 to register an average leaf in a tree of a million", async () => {
    const registration = await proveCredential(stack, "passport");
    // An index of 20 bits has 10.5 set on average, each a hash, and fills one subtree. This has 11, and fills one.
    for (const [slot, value] of plantedIdentities(0b1101_0101_0101_0101_0101)) {
      await setStorageAt(await stack.registries.passport.getAddress(), slot, value);
    }
    const { gasUsed } = await (await register(stack.hub, registration)).wait();
    expect(gasUsed).to.be.at.most(600_000);
  });
});
