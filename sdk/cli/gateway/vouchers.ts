import type { Address } from "viem";
import { registryHumans } from "../../agents/humans/registry-humans";
import type { HumanSource } from "../../agents/pipeline/human";
import type { PipelineOptions } from "../../agents/pipeline/types";
import { numberOf, type GatewayFlags } from "./flags";

async function connectRegistry({ agentRegistry, rpc, chainId, cacheSeconds }: GatewayFlags): Promise<HumanSource> {
  const humans = registryHumans({
    registry: agentRegistry as Address,
    rpcUrl: rpc,
    chainId: numberOf(chainId),
    cacheMs: numberOf(cacheSeconds, 1000),
  });
  // A wrong node or address shows now, and not in the first agent's request.
  await humans.humanOf(`0x${"1".padStart(64, "0")}`);
  return humans;
}

/** Who can vouch for an agent that the policy file does not name. A file that asks for one who is absent is refused. */
export async function vouchersOf(flags: GatewayFlags): Promise<Pick<PipelineOptions, "humans" | "approve">> {
  return { humans: flags.agentRegistry === undefined ? undefined : await connectRegistry(flags) };
}
