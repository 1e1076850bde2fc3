import { expect } from "chai";
import { parseEther, toHex } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import type { ProvingSnapshot } from "../../sdk/holder/machine/snapshot";
import { createInProcessJobs } from "../../sdk/prover-service/jobs/in-process";
import { createRelay } from "../../sdk/prover-service/relay/relay";
import { startProverService } from "../support/prover-service";
import { startWorld, walletWith, type World } from "./machine-world";

export const BOTH_PROOFS = ["proveRegistration", "proveDisclosure"];

export function disclosureOf({ result }: ProvingSnapshot) {
  if (!result?.success) return expect.fail("The flow has no disclosure.");
  return result.disclosure;
}

export let world: World;
export const closers: (() => unknown)[] = [];
export const aliceStarts = async (options: object = {}) =>
  world.start({ wallet: await walletWith(world.alice), request: world.request(), ...options });
export const smallDevice = () => ({ ...world.deviceProver, canProve: () => false });
export const mine = (on: boolean) => world.chain.provider.request({ method: "evm_setAutomine", params: [on] });

/** The real service, with real jobs and a real relay. */
export async function startService() {
  const { operator: client, hub, consumer } = world;
  const account = privateKeyToAccount(generatePrivateKey());
  await world.chain.provider.request({
    method: "anvil_setBalance",
    params: [account.address, toHex(parseEther("9"))],
  });
  const jobs = createInProcessJobs({ client, hub });
  const relay = await createRelay({ client, account, hub, consumers: [consumer], maxSpendPerDay: parseEther("9") });
  const hooks = { onCall: () => undefined as unknown, runs: new Set<unknown>() };
  const service = await startProverService({
    jobs: {
      ...jobs,
      run(job, options) {
        // A run gives the same object to all who wait for it, and this wait is one that no cut ends.
        jobs.run(job).then(
          (proof) => hooks.runs.add(proof),
          () => undefined,
        );
        hooks.onCall();
        return jobs.run(job, options);
      },
    },
    relay: { ...relay, send: (proof, options) => relay.send(proof, options).finally(hooks.onCall) },
  });
  closers.push(service.close, jobs.close, relay.close);
  return { service, hooks, relayed: () => client.getTransactionCount(account) };
}

/** Gives a suite its `world`, which is put back after each test. */
export function useWorld() {
  before(async () => (world = await startWorld()));
  afterEach(async () => {
    await world.reset();
    for (const close of closers.splice(0)) await close();
  });
  after(() => world.close());
}
