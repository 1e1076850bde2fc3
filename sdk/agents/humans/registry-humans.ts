import type { Address } from "viem";
import { assertKnownOptions } from "../../backend/errors";
import type { HumanSource } from "../pipeline/human";
import type { AgentKey } from "../pipeline/scheme";
import type { AgentStanding } from "../registry/types";
import { CACHE_OPTIONS, cached, clockOf, type CacheOptions } from "../cache";
import { NODE_OPTIONS, RegistryReader, type NodeOptions } from "./reader";
import { humanBehind, isFresh } from "./standing";

export interface RegistryHumansOptions extends NodeOptions, CacheOptions {
  registry: Address;
}

export type StandingOf = (key: AgentKey) => Promise<AgentStanding | undefined>;

export const cachedStandings = (reader: RegistryReader, options: CacheOptions): StandingOf =>
  cached((agentKey: AgentKey) => reader.standing({ agentKey }), options, isFresh);

/**
 * The humans of an agent registry, for a pipeline. A deregistration counts at most `cacheMs` after the node has it, and
 * an expiry at once. `humanOf` throws a `RegistryContractError` when it needs the node and cannot read it.
 */
export function registryHumans(options: RegistryHumansOptions): HumanSource {
  assertKnownOptions("registryHumans", options, ["registry", ...NODE_OPTIONS, ...CACHE_OPTIONS]);
  const standingOf = cachedStandings(new RegistryReader(options.registry, options), options);
  const now = clockOf(options);
  return {
    async humanOf(key) {
      const standing = await standingOf(key);
      return standing && humanBehind(standing, now());
    },
  };
}
