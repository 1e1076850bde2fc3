import { BlockNotFoundError, type Address, type Client } from "viem";
import { getBlock, readContract } from "viem/actions";
import { dayOf, type IsoDate } from "../encoding/date";
import { DOCUMENT_TYPES, type DocumentType } from "../encoding/document-type";
import { hubAbi } from "./abi.generated";

/** Names one registry. */
export interface RegistryParameters {
  hub: Address;
  documentType: DocumentType;
}

export async function readRegistry(client: Client, { hub, documentType }: RegistryParameters): Promise<Address> {
  const args = [DOCUMENT_TYPES[documentType]] as const;
  return (await readContract(client, { address: hub, abi: hubAbi, functionName: "getRoute", args })).registry;
}

/** The chain's time in Unix seconds. The pending block comes first, since an idle local chain's latest one may be days old. */
export async function readTime(client: Client): Promise<number> {
  const block = await getBlock(client, { blockTag: "pending" }).catch((error: unknown) => {
    if (error instanceof BlockNotFoundError) return getBlock(client);
    throw error;
  });
  return Number(block.timestamp);
}

/** The chain's UTC day. */
export async function readDate(client: Client): Promise<IsoDate> {
  return dayOf(await readTime(client));
}
