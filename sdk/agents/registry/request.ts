// The user data of a proof to the registry. `AgentRequests.sol` has the layout.
import { encodePacked, size, type Address, type Hex } from "viem";
import { dateToNumber } from "../../encoding/date";
import { policyNumberOf, type AgentConsent } from "./consent";
import { AgentRegistryError } from "./errors";
import { agentKeyOf } from "./key";

const SCOPE_SEED = "self-agent-id";
const SIGNATURE = /^0x([\da-f]{2}){0,65535}$/i;

/** What `readRequest` needs besides the hub, and `createProofRequest` besides the app's name. */
export interface AgentProofRequest {
  chainId: number;
  consumer: Address;
  scopeSeed: string;
  user: Address;
  userData: Hex;
}

/**
 * What a person proves to register or renew the agent of a consent.
 * @param signatures The owner's is left out only if the owner is the agent's own address.
 */
export function agentProofRequest(consent: AgentConsent, signatures: { agent: Hex; owner?: Hex }): AgentProofRequest {
  const { chainId, registry, agentKey, nullifier, validUntil, nonce, deadline } = consent;
  const { agent, owner = agentKeyOf(consent.owner) === agentKey ? "0x" : undefined } = signatures;
  if (owner === undefined) {
    throw new AgentRegistryError("INVALID_CONSENT", "The owner must sign the consent too, unless it is the agent.");
  }
  if (!SIGNATURE.test(agent) || !SIGNATURE.test(owner)) {
    throw new AgentRegistryError("INVALID_CONSENT", "A consent's signature must be at most 65,535 bytes of hex.");
  }
  const head = `R${policyNumberOf(consent)}`;
  const userData = encodePacked(
    ["string", "uint32", "uint64", "uint64", "bytes32", "uint256", "uint16", "bytes", "bytes"],
    [head, dateToNumber(validUntil), nonce, BigInt(deadline), agentKey, nullifier, size(agent), agent, owner],
  );
  return { chainId, consumer: registry, scopeSeed: SCOPE_SEED, user: consent.owner, userData };
}

/** What the human behind an agent proves to deregister it, with no key but their document's. */
export function agentRevocationRequest(agent: {
  chainId: number;
  registry: Address;
  agentId: bigint;
}): AgentProofRequest {
  const { chainId, registry, agentId } = agent;
  const userData = encodePacked(["string", "uint256"], ["D0", agentId]);
  // The registry ignores the user of a revocation, so it need not name anyone.
  return { chainId, consumer: registry, scopeSeed: SCOPE_SEED, user: registry, userData };
}
