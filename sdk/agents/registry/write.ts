import { encodeFunctionData, type Address, type TransactionReceipt } from "viem";
import { encodeVerifyCall } from "../../client/disclose";
import { send, type SendingClient } from "../../client/send";
import type { Disclosure } from "../../encoding/statement";
import { agentRegistryAbi } from "./abi.generated";
import { onRegistry } from "./advice";

/**
 * Sends a proof that registers, renews or revokes an agent, from any account, after a simulation.
 * @throws RevertError with the cause and what to do, when the hub or the registry refuses.
 */
export function submitAgentProof(
  client: SendingClient,
  { disclosure }: { disclosure: Disclosure },
): Promise<TransactionReceipt> {
  return onRegistry(() => send(client, encodeVerifyCall(disclosure), agentRegistryAbi));
}

/** Burns an agent's token, from its owner or from the agent's own address. */
export function deregisterAgent(
  client: SendingClient,
  { registry, agentId }: { registry: Address; agentId: bigint },
): Promise<TransactionReceipt> {
  const data = encodeFunctionData({ abi: agentRegistryAbi, functionName: "selfDeregister", args: [agentId] });
  return onRegistry(() => send(client, { to: registry, data }, agentRegistryAbi));
}
