import { createTestClient, custom, parseEther, type Address } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import type { RemoteProverSettings } from "../../holder/remote/settings";
import { createInProcessJobs } from "../../prover-service/jobs/in-process";
import { createRelay } from "../../prover-service/relay/relay";
import { createProverService } from "../../prover-service/service";
import { attestWith, createTestAttester, TEST_IMAGE_DIGEST } from "../../testing/attester";
import type { TestStack } from "../../testing/stack";

const RELAY_FUNDS = parseEther("10000");
/** Every client has the same address here, so a limit for each would soon stop a developer. */
const MANY = 100_000;

export interface DevProver extends Pick<ReturnType<typeof createProverService>, "handleUpgrade"> {
  attestation: RemoteProverSettings["attestation"];
}

/** A real prover service and relay under the test attester. They last as long as the process. */
export async function startDevProver(stack: TestStack, consumer: Address): Promise<DevProver> {
  const { client, hub, chainId, provider } = stack;
  const account = privateKeyToAccount(generatePrivateKey());
  const node = createTestClient({ mode: "anvil", transport: custom(provider) });
  await node.setBalance({ address: account.address, value: RELAY_FUNDS });
  const limits = { consumers: [consumer], maxSpendPerDay: RELAY_FUNDS, maxPerHour: MANY };
  const attester = createTestAttester();
  const { handleUpgrade } = createProverService({
    chainId,
    limits: { handshakesPerSecond: MANY, handshakesPerMinute: MANY, callsPerMinute: MANY, messagesPerMinute: MANY },
    attest: attestWith(attester),
    jobs: createInProcessJobs({ client, hub }),
    relay: await createRelay({ client, hub, account, ...limits }),
  });
  return { handleUpgrade, attestation: { rootKeyHash: attester.rootKeyHash, images: [TEST_IMAGE_DIGEST] } };
}
