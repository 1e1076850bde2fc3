import { setTimeout as sleep } from "node:timers/promises";
import type { Address } from "viem";
import { AuthorizationCache } from "../../agents/approvals/cache";
import { SigilumClient } from "../../agents/approvals/client";
import { DEFAULT_CACHE_MS } from "../../agents/cache";
import { registryHumans } from "../../agents/humans/registry-humans";
import type { HumanSource } from "../../agents/pipeline/human";
import type { PipelineOptions } from "../../agents/pipeline/types";
import { takeSecret } from "../secret";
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

/** Strangers' keys can use up the quota of single questions, so approved agents must not depend on it. */
async function keepLoaded(cache: AuthorizationCache, everyMs: number): Promise<never> {
  for (;;) {
    await sleep(everyMs, undefined, { ref: false });
    // The request that then finds no answer reports the fault.
    await cache.load().catch(() => undefined);
  }
}

async function connectApprovals(flags: GatewayFlags): Promise<PipelineOptions["approve"]> {
  const { approvals: baseUrl, service = "", namespace: namespaces, requestApprovals } = flags;
  const cacheMs = numberOf(flags.cacheSeconds, 1000) ?? DEFAULT_CACHE_MS;
  const client = new SigilumClient({ baseUrl, apiKey: takeSecret("SIGILUM_API_KEY") });
  const cache = new AuthorizationCache(client, { service, namespaces, requestApprovals, cacheMs });
  await cache.load();
  void keepLoaded(cache, Math.min(cacheMs, DEFAULT_CACHE_MS) / 2);
  return cache.approve;
}

/** Who can vouch for an agent that the policy file does not name. A file that asks for one who is absent is refused. */
export async function vouchersOf(flags: GatewayFlags): Promise<Pick<PipelineOptions, "humans" | "approve">> {
  return {
    humans: flags.agentRegistry === undefined ? undefined : await connectRegistry(flags),
    approve: flags.approvals === undefined ? undefined : await connectApprovals(flags),
  };
}
