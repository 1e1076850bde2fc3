import { takeSnapshot, time, type SnapshotRestorer } from "@nomicfoundation/hardhat-network-helpers";
import { LeanIMT } from "@zk-kit/lean-imt";
import type { Contract } from "ethers";
import { ethers } from "hardhat";
import { poseidon2 } from "poseidon-lite/poseidon2";
import { dateToNumber, dayOf } from "../../sdk/encoding/date";

export { namespaceSlot } from "../../tasks/upgrade/proxy";

export const HOUR = 3600;
export const DAY = 24 * HOUR;

/** Runs `setUp` once, starts each test from its state, and leaves the chain and its clock as they were found. */
export function withChain(setUp: () => Promise<unknown>): void {
  let found: SnapshotRestorer, ready: SnapshotRestorer;
  before(async () => {
    found = await takeSnapshot();
    // Early in a day, so that only the tests that mean to cross midnight do.
    await time.increaseTo(nextMidnight(await time.latest()) + 7 * HOUR);
    await setUp();
    ready = await takeSnapshot();
  });
  beforeEach(() => ready.restore());
  after(() => found.restore());
}

export const nextMidnight = (seconds: number): number => (Math.floor(seconds / DAY) + 1) * DAY;

/** The chain's day, or one `days` from it, as YYYYMMDD. */
export const chainDate = async (days = 0): Promise<number> => dateToNumber(dayOf((await time.latest()) + days * DAY));

/** Sends a transaction and gives the time of its block. */
export async function minedAt(transaction: Promise<unknown>): Promise<number> {
  await transaction;
  return time.latest();
}

/** The contract as the account with this index calls it. */
export async function as(contract: Contract, account: number): Promise<Contract> {
  return contract.connect((await ethers.getSigners())[account]) as Contract;
}

export const addressOf = async (account: number): Promise<string> => (await ethers.getSigners())[account].address;

/** Rebuilds one of a registry's trees from its events alone. */
export async function treeFromEvents(registry: Contract, kind: "Identity" | "Signer"): Promise<LeanIMT> {
  const tree = new LeanIMT((left: bigint, right: bigint) => poseidon2([left, right]));
  const logs = await ethers.provider.getLogs({ address: registry, fromBlock: await registry.creationBlock() });
  for (const event of logs.map((log) => registry.interface.parseLog(log))) {
    if (event?.name === `${kind}Added`) tree.insert(event.args.leaf);
    if (event?.name === `${kind}Removed`) tree.update(Number(event.args.index), 0n);
  }
  return tree;
}
