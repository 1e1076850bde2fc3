// Where a registry keeps its trees, for tests and benchmarks that plant one too large to build.
import { solidityPackedKeccak256 } from "ethers";
import { namespaceSlot } from "../../tasks/upgrade/proxy";

const TREE_NAMES = { identities: 0n, signers: 1n };

const entrySlot = (key: bigint, mapping: bigint): bigint =>
  BigInt(solidityPackedKeccak256(["uint256", "uint256"], [key, mapping]));

/** The trees are the mapping in the namespace's third slot. A tree's root, size and nodes are its third to fifth. */
export function treeSlots(name: keyof typeof TREE_NAMES): { root: bigint; size: bigint; nodes: bigint } {
  const tree = entrySlot(TREE_NAMES[name], namespaceSlot("passroot.storage.IdentityRegistry") + 2n);
  return { root: tree + 2n, size: tree + 3n, nodes: tree + 4n };
}

/**
 * The slots and values of an identity tree's size and peaks, which are all that a registry reads to append a leaf.
 * The peaks are made up unless `nodeAt` gives them: what gas costs depends only on their not being zero.
 */
export function plantedIdentities(
  size: number,
  nodeAt: (level: number, index: number) => bigint = (level) => BigInt(level + 1),
): [slot: bigint, value: bigint][] {
  const slots = treeSlots("identities");
  const planted: [bigint, bigint][] = [[slots.size, BigInt(size)]];
  for (let level = 0; size >> level !== 0; level++) {
    if (((size >> level) & 1) === 0) continue;
    const index = (size >> level) - 1;
    planted.push([entrySlot((BigInt(level) << 32n) | BigInt(index), slots.nodes), nodeAt(level, index)]);
  }
  return planted;
}
