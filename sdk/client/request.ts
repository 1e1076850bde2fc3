import { numberToHex, pad, type Abi, type Address, type Client, type Hex } from "viem";
import { getChainId, readContract } from "viem/actions";
import { encodeUserContext } from "../encoding/context";
import { policyFromStruct } from "../encoding/policy";
import type { Revealable } from "../encoding/record";
import { contractScope } from "../encoding/scope";
import type { DisclosureRequest } from "../encoding/statement";
import { consumerAbi, hubAbi } from "./abi.generated";
import { onChain, revertError } from "./errors";
import { readDate } from "./hub";
import { withoutLookups } from "./lookups";

export interface ReadRequestParameters {
  hub: Address;
  consumer: Address;
  /** The seed that the consumer was built with. */
  scopeSeed: string;
  /** Who the proof speaks for: usually an address. */
  user: Hex;
  userData?: Hex;
  /** Facts to reveal beyond those that the policy demands. */
  reveal?: readonly Revealable[];
  /** The consumer's ABI, to name its own errors. */
  errorsAbi?: Abi;
}

/** What a consumer asks in a context. The scope is the consumer's own word, which a holder must not take. */
export async function readClaimedRequest(
  anyClient: Client,
  { hub, consumer, user, userData = "0x", reveal = [] }: Omit<ReadRequestParameters, "scopeSeed" | "errorsAbi">,
): Promise<DisclosureRequest> {
  const client = withoutLookups(anyClient);
  const context = { chainId: await getChainId(client), consumer, user, userData };
  // Refuses a malformed user or data in its own words, before viem does.
  encodeUserContext(context);

  // A consumer may choose its policy by the time, so it is asked as of the block that will hold the proof.
  const contract = { address: consumer, abi: consumerAbi, blockTag: "pending" } as const;
  const scope = await readContract(client, { ...contract, functionName: "scope" });
  if (scope === 0n) throw revertError("ScopeNotSet", [consumer]);

  const args = [numberToHex(context.chainId, { size: 32 }), pad(user), userData] as const;
  const id = await readContract(client, { ...contract, functionName: "getConfigId", args });
  const policy = await readContract(client, { address: hub, abi: hubAbi, functionName: "getPolicy", args: [id] });
  return { policy: policyFromStruct(policy), scope, context, date: await readDate(client), reveal };
}

/**
 * Reads what a consumer asks of this user: its policy from the hub, and the date from the chain. The scope is derived
 * here and only compared with the consumer's, because a scope borrowed from another app would link the holder to it.
 */
export function readRequest(client: Client, parameters: ReadRequestParameters): Promise<DisclosureRequest> {
  return onChain(async () => {
    const scope = contractScope(parameters.consumer, parameters.scopeSeed);
    const request = await readClaimedRequest(client, parameters);
    if (request.scope !== scope) throw revertError("ScopeMismatch", [scope, request.scope]);
    return request;
  }, parameters.errorsAbi);
}
