import { TransactionReceiptNotFoundError, type Client, type Hex, type TransactionReceipt } from "viem";
import { getBlockNumber, getTransactionCount, getTransactionReceipt, sendRawTransaction } from "viem/actions";
import { ChainError } from "../../client/errors";
import { pause } from "../jobs/waiting";
import { RelayError } from "./errors";
import type { Entry, Ledger } from "./ledger";

const MAX_POLL_MS = 1000;
const BROADCAST_EVERY_POLLS = 5;

/** How deep a block lies before every node is taken to have its receipts. */
const SETTLED_BLOCKS = 32n;

/** `null` when the node says that it has none, and `undefined` when it does not answer. */
const receiptOf = (client: Client, hash: Hex): Promise<TransactionReceipt | null | undefined> =>
  getTransactionReceipt(client, { hash }).catch((error: unknown) =>
    error instanceof TransactionReceiptNotFoundError ? null : undefined,
  );

/**
 * Broadcasts a transaction, after those with lower nonces, whose instances may have died. No answer matters: the same
 * bytes are mined once however often they are sent, and only a receipt says that they were.
 */
async function broadcast(client: Client, ledger: Ledger, { account, nonce: last }: Entry): Promise<void> {
  const first = await getTransactionCount(client, { address: account }).catch(() => last);
  for (let nonce = first; nonce <= last; nonce++) {
    const serializedTransaction = await ledger.signedAt(account, nonce);
    if (serializedTransaction) await sendRawTransaction(client, { serializedTransaction }).catch(() => undefined);
  }
}

/** Tells whether another transaction took the nonce, so long ago that no lag of a node explains the missing receipt. */
async function isDisplaced(client: Client, { account, nonce, hash }: Entry): Promise<boolean> {
  const head = await getBlockNumber(client, { cacheTime: 0 });
  if (head < SETTLED_BLOCKS) return false;
  const count = await getTransactionCount(client, { address: account, blockNumber: head - SETTLED_BLOCKS });
  return count > nonce && (await receiptOf(client, hash)) === null;
}

function hashIfSuccess(hash: Hex, status: "success" | "reverted"): Hex {
  if (status === "success") return hash;
  const advice = "the relay sends a proof once, so send it from an account of your own";
  throw new ChainError("TRANSACTION_FAILED", `The transaction ${hash} reverted: ${advice}.`);
}

/** Sees a recorded transaction through. Any number of calls and instances may do so at once. */
export async function deliver(
  client: Client,
  ledger: Ledger,
  entry: Entry,
  { waitSeconds, signal }: { waitSeconds: number; signal: AbortSignal },
): Promise<Hex> {
  const { hash } = entry;
  if (entry.status !== "signed") return hashIfSuccess(hash, entry.status);
  const deadline = Date.now() + 1000 * waitSeconds;
  for (let polls = 0; ; polls++) {
    if (polls % BROADCAST_EVERY_POLLS === 0) await broadcast(client, ledger, entry);
    const receipt = await receiptOf(client, hash);
    if (receipt) {
      const { status, gasUsed, effectiveGasPrice } = receipt;
      // If this fails, the budget only keeps more than was spent.
      await ledger.settle(entry, { status, cost: gasUsed * effectiveGasPrice }).catch(() => undefined);
      return hashIfSuccess(hash, status);
    }
    if (Date.now() >= deadline) break;
    await pause(Math.min(client.pollingInterval, MAX_POLL_MS), signal);
  }
  if (await isDisplaced(client, entry).catch(() => false)) {
    await ledger.settle(entry);
    const message = "Something else sent from the relay's account and took this transaction's place: try again.";
    throw new RelayError("RELAY_DISPLACED", message);
  }
  const advice = "give the proof again to go on waiting, and it will not be sent twice";
  throw new RelayError("RELAY_PENDING", `The transaction ${hash} is not mined yet: ${advice}.`);
}
