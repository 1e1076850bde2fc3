// Gets a call mined once, however often a step or a whole flow is run again.
import { BaseError, getAbiItem, isAddressEqual, parseEventLogs, type Address, type Hex } from "viem";
import { getBlockNumber, getTransaction, getTransactionCount } from "viem/actions";
import { hubAbi, registryAbi } from "../../client/abi.generated";
import { ChainError, onChain, RevertError } from "../../client/errors";
import { readLogs } from "../../client/events";
import { broadcast, type Call, type SendingClient } from "../../client/send";
import type { Disclosure, Registration } from "../../encoding/statement";
import { pause } from "./abort";
import { hasCode, ProvingError } from "./faults";
import type { Subject } from "./journal";
import type { Work } from "./work";

/** Gives the hash of the transaction that did the deed in these blocks, whoever sent it. */
export type Search = (blocks: { fromBlock: bigint; lastBlock: bigint }) => Promise<Hex | undefined>;

export interface Delivery {
  subject: Subject;
  call: Call;
  spareGas?: bigint;
  search: Search;
  /** The proof, if the relay is to send it. */
  relayed?: Registration | Disclosure;
  /** Called before anything leaves, and only if something does. */
  beforeSending: () => void | Promise<void>;
}

export function searchLeaf(work: Work, address: Address, name: "IdentityAdded" | "SignerAdded", leaf: bigint): Search {
  return async (blocks) => {
    const logs = await readLogs(work.network.client, { address, abi: registryAbi, eventNames: [name], ...blocks });
    return parseEventLogs({ abi: registryAbi, eventName: name, logs }).find(({ args }) => args.leaf === leaf)
      ?.transactionHash;
  };
}

/** The hub's event names only the consumer, so the proof is looked for in the transaction, where a smart account wraps it. */
export function searchVerification({ network: { client, hub } }: Work, { to, data }: Call): Search {
  const abi = [getAbiItem({ abi: hubAbi, name: "ProofVerified" })];
  return async (blocks) => {
    const logs = await readLogs(client, { address: hub, abi, eventNames: ["ProofVerified"], ...blocks });
    for (const { args, transactionHash: hash } of parseEventLogs({ abi, logs })) {
      if (!isAddressEqual(args.consumer, to)) continue;
      if ((await getTransaction(client, { hash })).input.includes(data.slice(2).toLowerCase())) return hash;
    }
    return undefined;
  };
}

export function senderOf({ network }: Pick<Work, "network">): SendingClient {
  if (network.sender) return network.sender;
  throw new ProvingError("NO_SENDER", "Nothing can send the transaction: the wallet has no relay and no account.");
}

const lastBlockOf = ({ network }: Work): Promise<bigint> => getBlockNumber(network.client, { cacheTime: 0 });

/** The transaction of an earlier attempt, if it is mined. */
export async function findMined(work: Work, subject: Subject, search: Search): Promise<Hex | undefined> {
  const { sentAfter } = await work.journal.read(subject);
  return sentAfter === undefined
    ? undefined
    : search({ fromBlock: BigInt(sentAfter), lastBlock: await lastBlockOf(work) });
}

/** Trying again would not mend these, and would ask the account's owner over and over. */
const SEND_REFUSALS = {
  UserRejectedRequestError: "The account's owner declined the transaction.",
  InsufficientFundsError: "The account has too little to pay for the transaction.",
  ChainMismatchError: "The account's wallet is on another chain.",
};

function explainRefusal(error: unknown): never {
  const holds = (name: string): boolean =>
    error instanceof BaseError && error.walk((inner) => inner instanceof Error && inner.name === name) !== null;
  const refusal = Object.entries(SEND_REFUSALS).find(([name]) => holds(name));
  throw refusal ? new ProvingError("SEND_REFUSED", refusal[1]) : error;
}

/** Sends under the nonce of any earlier attempt, unless the node already holds a transaction with it. Gives the nonce. */
async function sendFromAccount(work: Work, { subject, call, spareGas }: Delivery): Promise<number> {
  const sender = senderOf(work);
  const { address: from } = sender.account;
  const { slot } = await work.journal.read(subject);
  const nonce = await getTransactionCount(sender, { address: from, blockTag: "pending" });
  const pinned = slot?.from === from ? slot.nonce : undefined;
  if (pinned !== undefined && pinned < nonce) return pinned;
  // A node that lags may count too few. Under its count, a second transaction could be mined beside the first.
  const taken = pinned ?? nonce;
  await work.journal.write(subject, { slot: { from, nonce: taken } });
  try {
    await onChain(() => broadcast(sender, call, { spareGas, nonce: taken }).catch(explainRefusal));
  } catch (error) {
    // Nothing was ever sent under this nonce, so the account may use it for something else.
    const isUnused = pinned === undefined && (error instanceof RevertError || hasCode(error, "SEND_REFUSED"));
    if (isUnused) await work.journal.write(subject, { slot: undefined });
    throw error;
  }
  return taken;
}

/** Waits until the holder's own node shows the deed. A relay's word is not taken for it. */
async function waitUntilMined(work: Work, { subject, search }: Delivery, nonce: number | undefined): Promise<Hex> {
  const { network, timing, signal, journal } = work;
  work.report({ progress: "Waiting for the chain" });
  const deadline = Date.now() + timing.miningMs;
  for (;;) {
    // The count is read first, so that a transaction that is mined in between is not taken for another.
    const isNonceUsed =
      nonce !== undefined &&
      nonce < (await getTransactionCount(network.client, { address: senderOf(work).account.address }));
    const hash = await findMined(work, subject, search);
    if (hash !== undefined) return hash;
    if (isNonceUsed) {
      await journal.write(subject, { slot: undefined });
      throw new ChainError("TRANSACTION_FAILED", "The transaction reverted, or another took its place: try again.");
    }
    if (Date.now() >= deadline) {
      throw new ProvingError(
        "TRANSACTION_NOT_SEEN",
        "The transaction is not on the chain yet, and may still be mined.",
      );
    }
    await pause(network.client.pollingInterval, signal);
  }
}

async function sendAndWait(work: Work, delivery: Delivery): Promise<Hex> {
  const { journal, session, signal, report } = work;
  const { subject, search, relayed } = delivery;
  const mined = await findMined(work, subject, search);
  if (mined !== undefined) return mined;

  await delivery.beforeSending();
  const [{ sentAfter }, lastBlock] = [await journal.read(subject), await lastBlockOf(work)];
  // A local chain that was started afresh may be shorter than the one that was noted.
  if (sentAfter === undefined || BigInt(sentAfter) > lastBlock)
    await journal.write(subject, { sentAfter: String(lastBlock) });
  signal.throwIfAborted();
  report({ progress: "Sending the transaction" });
  if (!relayed) return waitUntilMined(work, delivery, await sendFromAccount(work, delivery));
  if (!session.channel) throw new ProvingError("NO_SENDER", "Nothing can send the transaction: the relay is gone.");
  await session.channel.relay(relayed, { signal, onProgress: (progress) => report({ progress }) });
  return waitUntilMined(work, delivery, undefined);
}

/** Has a call mined once, and gives the hash. A refusal that comes of its being mined already is no refusal. */
export function transact(work: Work, delivery: Delivery): Promise<Hex> {
  return sendAndWait(work, delivery).catch(async (error: unknown) => {
    const mined = await findMined(work, delivery.subject, delivery.search);
    if (mined === undefined) throw error;
    return mined;
  });
}
