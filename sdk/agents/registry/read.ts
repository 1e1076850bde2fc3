import { hexToString, type Address, type Client, type Hex } from "viem";
import { readContract } from "viem/actions";
import { noContract } from "../../client/errors";
import { withoutLookups } from "../../client/lookups";
import { DOCUMENT_TYPE_NAMES, DOCUMENT_TYPES } from "../../encoding/document-type";
import { agentRegistryAbi } from "./abi.generated";
import { onRegistry } from "./advice";
import { agentKeyOf } from "./key";
import type { AgentStanding } from "./types";

/** `agentKey` may also be the agent's address, unless it is an Ed25519 agent. */
export type ReadAgentParameters = { registry: Address } & ({ agentKey: Hex } | { agentId: bigint });

const NO_COUNTRY = "0x000000";

/**
 * Reads an agent's whole standing at the latest block: in one call by its key, and in two by its id. It gives
 * `undefined` for an agent that was never registered or is deregistered, and `fresh: false` for an expired one.
 */
export function readAgent(anyClient: Client, parameters: ReadAgentParameters): Promise<AgentStanding | undefined> {
  const client = withoutLookups(anyClient);
  const contract = { address: parameters.registry, abi: agentRegistryAbi } as const;
  return onRegistry(async () => {
    const agentKey =
      "agentKey" in parameters
        ? agentKeyOf(parameters.agentKey)
        : await readContract(client, { ...contract, functionName: "getAgentKey", args: [parameters.agentId] });
    const read = await readContract(client, { ...contract, functionName: "getAgentStanding", args: [agentKey] });
    // Between two calls, the key may have been registered again under a new id.
    if (read.agentId === 0n || ("agentId" in parameters && read.agentId !== parameters.agentId)) return undefined;

    const { nationality, issuer, documentType: typeId, ...standing } = read;
    const documentType = DOCUMENT_TYPE_NAMES.find((name) => DOCUMENT_TYPES[name] === typeId);
    if (documentType === undefined) throw noContract();
    return {
      ...standing,
      agentKey,
      documentType,
      ...(nationality !== NO_COUNTRY && { nationality: hexToString(nationality) }),
      ...(issuer !== NO_COUNTRY && { issuer: hexToString(issuer) }),
    };
  });
}
