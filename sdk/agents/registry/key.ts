import { bytesToHex, getAddress, keccak256, pad, slice, type Address, type Hex } from "viem";
import { AgentRegistryError } from "./errors";

/**
 * What the registry knows an agent by: its address padded to 32 bytes, or its Ed25519 public key. It is in lower case.
 * @throws AgentRegistryError `INVALID_AGENT_KEY` for anything but 20 or 32 bytes.
 */
export function agentKeyOf(addressOrPublicKey: string | Uint8Array): Hex {
  const text = addressOrPublicKey instanceof Uint8Array ? bytesToHex(addressOrPublicKey) : addressOrPublicKey;
  if (typeof text === "string" && /^0x([\da-f]{40}|[\da-f]{64})$/i.test(text)) return pad(text.toLowerCase() as Hex);
  const forms = "an address of 20 bytes or an Ed25519 public key of 32, as bytes or as hex after 0x";
  throw new AgentRegistryError("INVALID_AGENT_KEY", `An agent's key must be ${forms}.`);
}

/** Nobody can find an Ed25519 key pair whose public key starts with 12 zero bytes, so the two kinds never meet. */
export const isAddressKey = (agentKey: Hex): boolean => BigInt(agentKey) >> 160n === 0n;

/** An agent's address. That of an Ed25519 agent is only a name: nobody can send from it, so send nothing to it. */
export function agentAddressOf(addressOrPublicKey: string | Uint8Array): Address {
  const agentKey = agentKeyOf(addressOrPublicKey);
  return getAddress(slice(isAddressKey(agentKey) ? agentKey : keccak256(agentKey), 12));
}
