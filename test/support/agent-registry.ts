import { ed25519 } from "@noble/curves/ed25519";
import { isHex, type Address, type Hex, type LocalAccount } from "viem";
import { agentRegistryModule } from "../../ignition/agent-registry";
import {
  prepareAgentConsent,
  signAgentConsent,
  type AgentConsent,
  type PrepareAgentConsentParameters,
} from "../../sdk/agents/registry/consent";
import { agentKeyOf } from "../../sdk/agents/registry/key";
import { readAgent } from "../../sdk/agents/registry/read";
import { agentProofRequest, type AgentProofRequest } from "../../sdk/agents/registry/request";
import { deregisterAgent, submitAgentProof } from "../../sdk/agents/registry/write";
import { readRequest } from "../../sdk/client/request";
import type { Revealable } from "../../sdk/encoding/record";
import { deployLocally } from "../../sdk/local/deploy";
import type { TestPerson, TestStack } from "../../sdk/testing";

export type TestAgent = LocalAccount | { ed25519PrivateKey: Hex | Uint8Array };
export type Terms = Partial<PrepareAgentConsentParameters>;

export function keyOf(agent: TestAgent): Hex {
  if ("address" in agent) return agentKeyOf(agent.address);
  const seed = agent.ed25519PrivateKey;
  return agentKeyOf(ed25519.getPublicKey(isHex(seed) ? seed.slice(2) : seed));
}

/** Deploys an agent registry through its Ignition module. The stack's first account governs it and owns its agents. */
export async function deployAgentRegistry(
  stack: TestStack,
  settings: { maxAgentsPerHuman?: number; proofLifetime?: number; sanctionsLifetime?: number } = {},
) {
  const { client, hub, provider } = stack;
  const parameters = { AgentRegistry: { hub, ...settings } };
  const registry: Address = (await deployLocally(provider, agentRegistryModule, { parameters })).agentRegistry;

  const consentOf = (agent: TestAgent, terms: Terms = {}) =>
    prepareAgentConsent(client, { registry, agentKey: keyOf(agent), owner: client.account.address, ...terms });

  const signed = async (consent: AgentConsent, agent: TestAgent) =>
    agentProofRequest(consent, {
      agent: await signAgentConsent(consent, agent),
      owner: await signAgentConsent(consent, client),
    });

  const prove = async (person: TestPerson, request: AgentProofRequest, reveal?: readonly Revealable[]) =>
    stack.disclose(person, await readRequest(client, { hub, ...request, reveal }));

  return {
    registry,
    consentOf,
    signed,
    prove,
    /** Registers the agent, or renews it, with one real proof. */
    async register(
      person: TestPerson,
      agent: TestAgent,
      { reveal, ...terms }: Terms & { reveal?: readonly Revealable[] } = {},
    ) {
      const request = await signed(await consentOf(agent, terms), agent);
      await submitAgentProof(client, { disclosure: await prove(person, request, reveal) });
      return (await readAgent(client, { registry, agentKey: keyOf(agent) }))!;
    },
    deregister: (agentId: bigint) => deregisterAgent(client, { registry, agentId }),
    /** Mines a block at this Unix time. */
    async travelTo(seconds: number) {
      await provider.request({ method: "evm_setNextBlockTimestamp", params: [seconds] });
      await provider.request({ method: "evm_mine" });
    },
  };
}

export type TestAgentRegistry = Awaited<ReturnType<typeof deployAgentRegistry>>;
