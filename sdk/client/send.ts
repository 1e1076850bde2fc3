import type { Abi, Account, Address, Chain, Client, Hex, TransactionReceipt, Transport } from "viem";
import { call, estimateGas, getCode, sendTransaction, waitForTransactionReceipt } from "viem/actions";
import { ChainError, noContract, onChain } from "./errors";
import { withoutLookups } from "./lookups";

/** A viem client with an account to send from. */
export type SendingClient = Client<Transport, Chain | undefined, Account>;

/**
 * Gas to allow beyond the estimate, for a call that adds a leaf. If another leaf lands first, this one may be the one
 * to fill several subtrees, each a new slot. What is not used is not paid for.
 */
export const LEAF_SPARE_GAS = 400_000n;

export interface Call {
  to: Address;
  data: Hex;
}

/** Estimates a call's gas, which shows a refusal and its cause at no cost, and then sends it. It throws viem's errors. */
export async function broadcast(
  client: SendingClient,
  transaction: Call,
  { spareGas, nonce }: { spareGas?: bigint; nonce?: number } = {},
): Promise<Hex> {
  // A call to an address with no code succeeds, and would pass for a verification.
  if ((await getCode(client, { address: transaction.to })) === undefined) throw noContract();
  const estimate = await estimateGas(client, { ...transaction, account: client.account, blockTag: "pending" });
  // A wallet adds no margin of its own to a limit that it is given.
  const gas = estimate + (spareGas ?? estimate / 4n);
  return sendTransaction(client, { ...transaction, gas, nonce, chain: client.chain ?? null });
}

/** Simulates a call, sends it and waits until it is mined. */
export function send(
  client: SendingClient,
  transaction: Call,
  errorsAbi?: Abi,
  spareGas?: bigint,
): Promise<TransactionReceipt> {
  return onChain(async () => {
    const hash = await broadcast(client, transaction, { spareGas });
    const receipt = await waitForTransactionReceipt(client, { hash });
    if (receipt.status === "success") return receipt;

    // The state changed after the simulation. The same call against the state that followed usually says how.
    await call(withoutLookups(client), { ...transaction, account: client.account, blockNumber: receipt.blockNumber });
    throw new ChainError("TRANSACTION_FAILED", `The transaction ${hash} reverted, perhaps out of gas: send it again.`);
  }, errorsAbi);
}
