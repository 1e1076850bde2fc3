import type { AbiEvent, Address, Client, Log } from "viem";
import { getLogs } from "viem/actions";

/** The widest range of blocks that Celo's public node serves. A page that a node refuses is halved. */
const PAGE_BLOCKS = 5000n;
/** After so many pages in a row it is doubled again, or one busy stretch or brief outage would slow all that follows. */
const PAGES_BEFORE_WIDENING = 8;

export interface ReadLogsParameters {
  address: Address;
  abi: readonly { type: string; name?: string }[];
  eventNames: readonly string[];
  fromBlock: bigint;
  lastBlock: bigint;
}

/** Every log of these events, in order, a page at a time. */
export async function* readLogPages(
  client: Client,
  parameters: ReadLogsParameters,
): AsyncGenerator<{ logs: Log[]; toBlock: bigint }> {
  const { address, abi, eventNames, lastBlock } = parameters;
  const events = abi.filter((item): item is AbiEvent => item.type === "event" && eventNames.includes(item.name ?? ""));
  let [fromBlock, page, served] = [parameters.fromBlock, PAGE_BLOCKS, 0];
  while (fromBlock <= lastBlock) {
    if (page > lastBlock - fromBlock) page = lastBlock - fromBlock + 1n;
    const toBlock = fromBlock + page - 1n;
    const logs = await getLogs(client, { address, events, fromBlock, toBlock }).catch((error: unknown) => {
      if (page === 1n) throw error;
    });
    if (logs === undefined) {
      [page, served] = [page / 2n, 0];
      continue;
    }
    yield { logs, toBlock };
    fromBlock = toBlock + 1n;
    if (++served % PAGES_BEFORE_WIDENING === 0) page = 2n * page < PAGE_BLOCKS ? 2n * page : PAGE_BLOCKS;
  }
}

/** Every log of these events, in order. */
export async function readLogs(client: Client, parameters: ReadLogsParameters): Promise<Log[]> {
  const pages: Log[][] = [];
  for await (const { logs } of readLogPages(client, parameters)) pages.push(logs);
  return pages.flat();
}
