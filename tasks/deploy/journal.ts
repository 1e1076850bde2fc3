import { trackTransaction, wipe, type EIP1193Provider } from "@nomicfoundation/ignition-core";
import { HardhatArtifactResolver } from "@nomicfoundation/hardhat-ignition/helpers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Address } from "viem";
import { z } from "zod";
import { TaskError } from "../support/refusal";
import type { Cost } from "./simulate";

/** The fields that are read here, of a line of Ignition's journal. */
interface Message {
  type: string;
  futureId?: string;
  from?: string;
  nonce?: number;
  hash?: string;
  result?: { address?: Address };
  networkInteraction?: { data?: string };
}

const messageSchema = z.looseObject({ type: z.string() });

function messagesIn(folder: string): Message[] {
  const file = path.join(folder, "journal.jsonl");
  const lines = existsSync(file) ? readFileSync(file, "utf8").split("\n") : [];
  try {
    return lines.filter((line) => line.trim()).map((line) => messageSchema.parse(JSON.parse(line)) as Message);
  } catch {
    throw new TaskError("JOURNAL_DAMAGED", `A line of Ignition's journal ${file} is not one of its messages.`);
  }
}

/** Where the journal says that a future's contract was deployed. */
export function deployedAddress(folder: string, futureId: string): Address | undefined {
  return messagesIn(folder).findLast((message) => message.futureId === futureId && message.result)?.result?.address;
}

/** What the runs so far have paid for, by the chain's receipts. */
export async function costSoFar(hre: HardhatRuntimeEnvironment, folder: string): Promise<Cost> {
  const cost = { transactions: 0, gas: 0n };
  for (const { type, hash } of messagesIn(folder)) {
    const receipt = type === "TRANSACTION_CONFIRM" && hash && (await hre.ethers.provider.getTransactionReceipt(hash));
    if (!receipt) continue;
    cost.transactions++;
    cost.gas += receipt.gasUsed;
  }
  return cost;
}

/** The hash of a mined transaction, by a search back from the latest block for the one that used its nonce. */
async function findMined(hre: HardhatRuntimeEnvironment, sender: string, nonce: number): Promise<string | undefined> {
  const { provider } = hre.ethers;
  const isUsedAt = async (block: number): Promise<boolean> =>
    (await provider.getTransactionCount(sender, block)) > nonce;
  let used = await provider.getBlockNumber();
  if (!(await isUsedAt(used))) return undefined;
  // Few nodes keep old state, so the search reaches back no further than it must.
  let unused = used - 1;
  for (let step = 2; unused > 0 && (await isUsedAt(unused)); step *= 2)
    [used, unused] = [unused, Math.max(0, unused - step)];
  while (used - unused > 1) {
    const middle = Math.floor((used + unused) / 2);
    if (await isUsedAt(middle)) used = middle;
    else unused = middle;
  }
  const block = (await hre.network.provider.send("eth_getBlockByNumber", [hre.ethers.toQuantity(used), true])) as {
    transactions: { from: string; nonce: string; hash: string }[];
  };
  return block.transactions.find(
    (sent) => sent.from.toLowerCase() === sender.toLowerCase() && Number(sent.nonce) === nonce,
  )?.hash;
}

/**
 * Ignition links libraries by their checksummed addresses, then compares a transaction's data as text. Unless the node
 * spells it as the journal does, it takes its own transaction for another's, and deploys that contract again.
 */
function spellingAs(data: string | undefined, provider: EIP1193Provider): EIP1193Provider {
  return {
    async request(call) {
      const answer = await provider.request(call);
      if (call.method !== "eth_getTransactionByHash" || answer === null) return answer;
      const transaction = answer as { input: string };
      return transaction.input.toLowerCase() === data?.toLowerCase() ? { ...transaction, input: data } : answer;
    },
  };
}

/**
 * Ignition notes a nonce, sends, and then notes the hash. A run that ended between the two notes stops every later one,
 * so this asks the chain whether that transaction left, and tells Ignition.
 */
export async function mendJournal(hre: HardhatRuntimeEnvironment, folder: string): Promise<void> {
  const messages = messagesIn(folder);
  const { type, futureId, nonce } = messages.at(-1) ?? {};
  if (type !== "TRANSACTION_PREPARE_SEND" || futureId === undefined || nonce === undefined) return;
  const own = messages.slice(messages.findLastIndex((message) => message.futureId === futureId && message.from));
  const sender = own[0]?.from;
  // After a first send this was a rise in fees, from which Ignition resumes by itself.
  if (!sender || own.some((message) => message.futureId === futureId && message.type === "TRANSACTION_SEND")) return;

  if ((await hre.ethers.provider.getTransactionCount(sender, "pending")) <= nonce) {
    return wipe(folder, new HardhatArtifactResolver(hre), futureId);
  }
  const hash = await findMined(hre, sender, nonce).catch(() => undefined);
  if (hash === undefined) {
    const advice = `run again once it is mined, or give its hash to \`npx hardhat ignition track-tx HASH ${path.basename(folder)} --network ${hre.network.name}\``;
    const lost = `the transaction of ${sender} with nonce ${String(nonce)}`;
    throw new TaskError("TRANSACTION_LOST", `The last run sent ${lost}, which the node cannot show: ${advice}.`);
  }
  const request = own.findLast((message) => message.futureId === futureId && message.networkInteraction);
  const provider = spellingAs(request?.networkInteraction?.data, hre.network.provider);
  await trackTransaction(folder, hash, provider, hre.config.ignition.requiredConfirmations);
}
