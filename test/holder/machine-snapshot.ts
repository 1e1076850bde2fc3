// A part of machine.ci.ts, whose chain and proofs it shares.
import { expect } from "chai";
import { encodeFunctionData, toFunctionSelector, toHex } from "viem";
import { registryAbi } from "../../sdk/client/abi.generated";
import { layoutOf, PackedTree } from "../../sdk/client/packed-tree";
import { encodeTreeSnapshot } from "../../sdk/client/tree-snapshot";
import { MAX_LEAVES_TO_REHASH } from "../../sdk/client/tree-snapshot-path";
import { syncIdentityTree } from "../../sdk/client/tree-sync";
import { confirmed, expectEnd, reaches } from "./machine-support";
import { walletWith } from "./machine-world";
import { aliceStarts, BOTH_PROOFS, world } from "./machine-fixture";

const FILE = "/identities-passport.bin";

async function publish(changes: object = {}): Promise<Uint8Array> {
  const { tree, ...synced } = await syncIdentityTree(world.operator, { registry: world.registry });
  return (world.seen.files[FILE] = await encodeTreeSnapshot({ ...synced, ...tree.pack(), ...changes }));
}

const startWithSnapshot = () =>
  aliceStarts({ network: { ...world.network, snapshotUrls: { passport: world.hostUrl + FILE } } });
const registerAlice = async () => confirmed(world.start({ wallet: await walletWith(world.alice) }));

export function describeTreeSnapshots() {
  describe("with a snapshot of the identity tree", () => {
    it("finds a registered holder in it, and asks the node for none of the identities that it holds", async () => {
      const { registrationHash } = await registerAlice();
      const { blockNumber } = await world.operator.getTransactionReceipt({ hash: registrationHash! });
      await publish();
      const served: string[] = [];
      world.seen.intercept = async ({ method }, carryOut) => {
        const answer = await carryOut();
        if (method === "eth_getLogs")
          served.push(...(answer as { blockNumber: string }[]).map((log) => log.blockNumber));
        return answer;
      };
      expect((await confirmed(await startWithSnapshot())).review).to.not.have.property("registration");
      expect(served).to.not.be.empty.and.not.include(toHex(blockNumber));
      expect([world.proved, await world.mined()]).to.deep.equal([BOTH_PROOFS, [1, 1]]);
    });

    it("registers, and finds its own leaf among the events since", async () => {
      await publish();
      await confirmed(await startWithSnapshot());
      expect(world.seen.gets).to.include(FILE);
      expect([world.proved, await world.mined()]).to.deep.equal([BOTH_PROOFS, [1, 1]]);
    });

    it("stops at one that is cut short, and goes on at a retry once it is whole", async () => {
      world.seen.files[FILE] = (await publish()).slice(0, -1);
      const flow = await startWithSnapshot();
      expectEnd(await reaches(flow, "error"), "TREE_SNAPSHOT_DAMAGED", "DECLINED");
      await publish();
      flow.retry();
      await reaches(flow, "ready_to_prove");
      expect([world.proved, world.sends()]).to.deep.equal([[], 0]);
    });

    it("does not send a holder to recovery, or register again, when a large one leaves them out", async () => {
      await registerAlice();
      const size = MAX_LEAVES_TO_REHASH + 1;
      const large = new PackedTree(size, { size, nodes: new Uint8Array(layoutOf(size).length).fill(1) });
      await publish(large.pack());
      // The node stands in for a large registry, until the flow asks whether the document is registered.
      const dataOf = (functionName) => encodeFunctionData({ abi: registryAbi, functionName });
      const answers = { [dataOf("identityRoot")]: large.root, [dataOf("identityTreeSize")]: size };
      world.seen.intercept = async ({ params }, carryOut) => {
        const { data = "" } = (params?.[0] ?? {}) as { data?: string };
        if (data.startsWith(toFunctionSelector("isDocumentRegistered(uint256)"))) world.seen.intercept = undefined;
        return data in answers ? toHex(answers[data], { size: 32 }) : carryOut();
      };
      const flow = await startWithSnapshot();
      expect((await reaches(flow, "ready_to_prove")).review).to.have.property("registration");
      await confirmed(flow);
      expect([world.proved, await world.mined()]).to.deep.equal([BOTH_PROOFS, [1, 1]]);
    });
  });
}
