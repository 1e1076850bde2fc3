// A holder's path from a snapshot of a million leaves and a thousand later ones, all over loopback HTTP.
// Real: the registry on Anvil, the later leaves' transactions and events, and the root that it computes from them.
// Not real: the first million were never sent. Their count, root and peaks are written into the registry's storage.
// The later ones come from the impersonated hub, with no proofs, and fit one page of events. There is no latency.
import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { encodeFunctionData, toHex, type Address } from "viem";
import { registryAbi } from "../../sdk/client/abi.generated";
import { readRegistry } from "../../sdk/client/hub";
import { LeanTree } from "../../sdk/client/lean-tree";
import { PackedTree } from "../../sdk/client/packed-tree";
import { encodeTreeSnapshot } from "../../sdk/client/tree-snapshot";
import { identityOf } from "../../sdk/documents";
import { commitmentOf } from "../../sdk/encoding/identity";
import { startLocalChain, type LocalChain } from "../../sdk/local/chain";
import { readSamplePassport } from "../../sdk/testing/samples";
import { deployPassroot, type TestStack } from "../../sdk/testing/stack";
import { serveOnLoopback } from "../../test/support/rpc";
import { plantedIdentities, treeSlots } from "../../test/support/tree-slots";
import { overBudget, rounded, type Measurement } from "./measurement";
import type { HolderCost, HolderTask } from "./tree-sync.child";
import { leafAt, LEAVES, millionLeaves } from "./tree-sync.leaves";

const BUDGETS = { seconds: 30, peakMb: 500 };
const LATER_LEAVES = 1000;
const LEAVES_PER_BLOCK = 10;
const HOLDER_POSITION = 123_456;
/** A rebuild takes one hash for each leaf, so its time is measured on this many and scaled. */
const REBUILT_LEAVES = 4096;

/** Gives the registry all that it reads of this tree when it appends a leaf. */
async function plant({ provider }: TestStack, registry: Address, tree: PackedTree): Promise<void> {
  const store = (slot: bigint, value: bigint): Promise<unknown> =>
    provider.request({
      method: "anvil_setStorageAt",
      params: [registry, toHex(slot, { size: 32 }), toHex(value, { size: 32 })],
    });
  await store(treeSlots("identities").root, tree.root);
  for (const [slot, value] of plantedIdentities(tree.size, tree.nodeAt.bind(tree))) await store(slot, value);
  await provider.request({ method: "evm_mine" });
}

async function addLaterLeaves({ provider, client, hub }: TestStack, registry: Address): Promise<void> {
  const rpc = (method: string, ...params: unknown[]): Promise<unknown> => provider.request({ method, params });
  const signerRoot = await client.readContract({ address: registry, abi: registryAbi, functionName: "signerRoot" });
  await rpc("anvil_impersonateAccount", hub);
  await rpc("anvil_setBalance", hub, toHex(10n ** 24n));
  await rpc("evm_setAutomine", false);
  for (let count = 1; count <= LATER_LEAVES; count++) {
    const args = [leafAt(LEAVES + count), BigInt(count), signerRoot] as const;
    const data = encodeFunctionData({ abi: registryAbi, functionName: "addIdentity", args });
    await rpc("eth_sendTransaction", { from: hub, to: registry, data, gas: toHex(2_000_000) });
    if (count % LEAVES_PER_BLOCK === 0) await rpc("evm_mine");
  }
}

function secondsToRebuild(size: number): number {
  const leaves = Array.from({ length: REBUILT_LEAVES }, (_, position) => leafAt(position));
  const started = performance.now();
  const rebuilt = new LeanTree(leaves);
  return ((performance.now() - started) / 1000) * (size / rebuilt.leaves.length);
}

async function measure({ provider, port }: LocalChain): Promise<Record<string, number>> {
  const { documentType, record } = identityOf(await readSamplePassport());
  const tree = new PackedTree(LEAVES, await millionLeaves());
  tree.setLeaf(HOLDER_POSITION, commitmentOf({ documentType, record, signerKeyHash: 1n }, 1n));

  const stack = await deployPassroot({ provider });
  const { hub, client, chainId } = stack;
  const registry = await readRegistry(client, { hub, documentType });
  await plant(stack, registry, tree);
  const { number: block, hash: blockHash } = await client.getBlock();
  const file = await encodeTreeSnapshot({ chainId, registry, block, blockHash, removals: [], ...tree.pack() });
  await addLaterLeaves(stack, registry);

  const host = await serveOnLoopback((_request, response) => response.end(file));
  const task: HolderTask = {
    rpcUrl: `http://127.0.0.1:${port}`,
    hub,
    snapshotUrl: host.url,
    identity: { documentType, record },
  };
  const args = ["--import", "tsx", path.join(__dirname, "tree-sync.child.ts"), JSON.stringify(task)];
  const { stdout } = await promisify(execFile)(process.execPath, args).finally(host.close);
  const { seconds, peakBytes, root } = JSON.parse(stdout) as HolderCost;

  const read = (functionName: "identityRoot" | "identityTreeSize"): Promise<bigint> =>
    client.readContract({ address: registry, abi: registryAbi, functionName });
  const size = Number(await read("identityTreeSize"));
  if (size !== LEAVES + LATER_LEAVES || BigInt(root) !== (await read("identityRoot"))) {
    throw new Error("The holder's path is not one of the whole tree.");
  }
  const rebuildSecondsScaled = secondsToRebuild(size);
  return {
    seconds: rounded(seconds, 2),
    peakMb: rounded(peakBytes / 1e6, 0),
    fileMb: rounded(file.length / 1e6),
    rebuildSecondsScaled: rounded(rebuildSecondsScaled, 0),
    ratio: rounded(rebuildSecondsScaled / seconds, 0),
  };
}

export const treeSync: Measurement = {
  name: "treeSync",
  async run() {
    const chain = await startLocalChain();
    const { ratio = 0, ...figures } = await measure(chain).finally(chain.stop);
    return {
      figures: { treeSync: figures, ratios: { treeSync: ratio } },
      misses: overBudget("treeSync", figures, BUDGETS),
    };
  },
};
