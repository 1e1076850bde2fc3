import { expect } from "chai";
import type { Contract } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { readFileSync } from "node:fs";
import { poseidon2 } from "poseidon-lite/poseidon2";
import { POSEIDON_FILE, renderPoseidon } from "../../scripts/generate-poseidon";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { withChain } from "./chain";

const EDGES = [0n, 1n, FIELD_ORDER - 1n, FIELD_ORDER, FIELD_ORDER + 1n, ethers.MaxUint256];

describe("PoseidonT3", () => {
  let poseidon: Contract;

  withChain(async () => {
    poseidon = await ethers.deployContract("PoseidonT3");
  });

  async function expectAgreement(inputs: bigint[]): Promise<void> {
    const expected = poseidon2(inputs.map((input) => input % FIELD_ORDER));
    expect(await poseidon.hash(inputs), inputs.join()).to.equal(expected);
  }

  it("agrees with poseidon-lite at the edges, taking inputs modulo the field's order", async () => {
    for (const left of EDGES) for (const right of EDGES) await expectAgreement([left, right]);
  });

  it("agrees with poseidon-lite on any two words", async () => {
    const word = fc.bigInt(0n, ethers.MaxUint256);
    await fc.assert(fc.asyncProperty(fc.tuple(word, word), expectAgreement), { seed: 1, numRuns: 100 });
  });

  it("is what its generator writes", () => {
    expect(readFileSync(POSEIDON_FILE, "utf8") === renderPoseidon(), "run `npm run generate:poseidon`").to.equal(true);
  });

  it("costs at most 12,000 gas", async () => {
    const sent = await poseidon.hash.send([ethers.MaxUint256, ethers.MaxUint256]);
    const gasUsed = Number((await sent.wait())?.gasUsed);
    // A transaction pays 21,000, and 16 for each of its 68 bytes.
    expect(gasUsed - 21_000 - 16 * 68).to.be.at.most(12_000);
  });
});
