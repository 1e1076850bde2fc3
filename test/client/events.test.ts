import { expect } from "chai";
import { createClient, custom, zeroAddress } from "viem";
import { registryAbi } from "../../sdk/client/abi.generated";
import { readLogs } from "../../sdk/client/events";

describe("paging through events", () => {
  it("goes back to whole pages after a busy stretch, and reads each block once", async () => {
    const served: [from: number, to: number][] = [];
    const request = async ({ params: [filter] }) => {
      const [from, to] = [Number(filter.fromBlock), Number(filter.toBlock)];
      if (from < 10 && to - from > 1) throw new Error("too many results");
      served.push([from, to]);
      return [];
    };
    const client = createClient({ transport: custom({ request }, { retryCount: 0 }) });
    const range = { fromBlock: 0n, lastBlock: 200_000n };
    await readLogs(client, { address: zeroAddress, abi: registryAbi, eventNames: ["IdentityAdded"], ...range });

    expect([...served.map(([from]) => from), 200_001]).to.deep.equal([0, ...served.map(([, to]) => to + 1)]);
    expect(Math.max(...served.map(([from, to]) => to - from + 1))).to.equal(5000);
    expect(served.length).to.be.below(150);
  });
});
