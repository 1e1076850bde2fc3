// A part of machine.ci.ts, whose chain and proofs it shares.
import { expect } from "chai";
import { createClient, http } from "viem";
import { until } from "../support/until";
import { confirmed, expectEnd, reaches, startProxy, watchStates, when, WORKING_STATES } from "./machine-support";
import { walletWith } from "./machine-world";
import { aliceStarts, BOTH_PROOFS, closers, mine, smallDevice, startService, world } from "./machine-fixture";

export function describeLostNetwork() {
  describe("when the network is lost", () => {
    it("ends once though the node and the prover are cut off in every state, and in the midst of every call", async () => {
      const { service, hooks, relayed } = await startService();
      const [toNode, toProver] = [
        await startProxy(world.chain.port),
        await startProxy(Number(new URL(service.url).port)),
      ];
      closers.push(toNode.close, toProver.close);
      const client = createClient({
        pollingInterval: 10,
        transport: http(`http://127.0.0.1:${toNode.port}`, { retryCount: 0 }),
      });
      const flow = world.start({
        wallet: await walletWith(world.alice),
        request: world.request(),
        network: { ...world.network, client, sender: undefined },
        deviceProver: smallDevice(),
        remoteProver: service.prover({ url: `ws://127.0.0.1:${toProver.port}` }),
      });
      // A job's first call is cut as it starts, and a relay's once the transaction is mined, before its answer.
      let calls = 0;
      hooks.onCall = () => calls++ % 2 === 0 && toProver.cut();
      const states = watchStates(flow, () => (toNode.cut(), toProver.cut()));
      const downIn = new Set<string>();
      flow.subscribe(({ state, connection }) => connection.connected || downIn.add(state));

      await when(flow, ({ state, connection }) => state === "ready_to_prove" && connection.reconnectAttempts > 0);
      const { review } = await when(flow, ({ connection }) => connection.connected);
      expect(review?.registration).to.include({ provedOn: "remote", sentBy: "relay" });
      const end = await confirmed(flow);

      expect(new Set(states)).to.deep.equal(new Set([...WORKING_STATES, "completed"]));
      expect([...downIn]).to.include.members(["fetching_data", ...WORKING_STATES.slice(4)]);
      expect(calls, "each of the three calls was made again").to.be.at.least(6);
      expect({
        jobs: hooks.runs.size,
        onDevice: world.proved,
        relayed: await relayed(),
        mined: await world.mined(),
      }).to.deep.equal({
        jobs: 1,
        onDevice: ["proveDisclosure"],
        relayed: 2,
        mined: [1, 1],
      });
      expect(end.result).to.have.property("transactionHash");
      await until(() => service.connections() === 0);
    });

    for (const isMinedAtOnce of [true, false]) {
      it(`sends once when the answer is lost and the transaction is ${isMinedAtOnce ? "mined" : "waiting"}`, async () => {
        await mine(isMinedAtOnce);
        world.seen.intercept = async ({ method }, carryOut) => {
          const answer = await carryOut();
          if (method === "eth_sendTransaction") throw new Error("The connection was lost.");
          return answer;
        };
        const flow = await aliceStarts();
        let last: string | undefined;
        flow.subscribe(({ progress }) => {
          if (progress === "Waiting for the chain" && progress !== last)
            void world.chain.provider.request({ method: "evm_mine" });
          last = progress;
        });
        await confirmed(flow);
        expect([world.sends(), world.proved, await world.mined()]).to.deep.equal([2, BOTH_PROOFS, [1, 1]]);
      });
    }

    it("gives up after its attempts, without quoting the node, and goes on at a retry without asking again", async () => {
      const flow = await aliceStarts({ timing: { firstDelayMs: 1, maxAttempts: 3 } });
      await reaches(flow, "ready_to_prove");
      world.seen.intercept = ({ method }, carryOut) =>
        method === "eth_estimateGas" ? Promise.reject(new Error("An echo")) : carryOut();
      const end = await confirmed(flow, "error");
      expectEnd(end, "RPC_FAILED", "FAILED");
      expect(end.reason).to.not.include("echo");
      expect(end.connection).to.deep.equal({ connected: false, reconnectAttempts: 3 });
      world.seen.intercept = undefined;
      flow.retry();
      expect((await reaches(flow, "completed")).connection).to.deep.equal({ connected: true, reconnectAttempts: 0 });
      expect(world.proved).to.deep.equal(BOTH_PROOFS);
    });

    it("proves and sends nothing twice when the page is reloaded with each transaction waiting, and after the end", async () => {
      const options = { wallet: await walletWith(world.alice), request: world.request() };
      const waiting = async (flow) => {
        await confirmed(flow, "post_proving");
        await when(flow, ({ progress }) => progress === "Waiting for the chain");
        flow.stop();
      };
      await mine(false);
      for (const sent of ["registration", "disclosure"]) {
        await waiting(world.start(options));
        const reloaded = world.start(options);
        expect((await reaches(reloaded, "ready_to_prove")).maybeSent[sent]).to.equal(true);
        await waiting(reloaded);
        await world.chain.provider.request({ method: "evm_mine" });
      }
      const { result } = await confirmed(world.start(options));
      expect((await confirmed(world.start(options))).result).to.deep.equal(result);
      expect([world.sends(), world.proved, await world.mined()]).to.deep.equal([2, BOTH_PROOFS, [1, 1]]);
    });
  });
}
