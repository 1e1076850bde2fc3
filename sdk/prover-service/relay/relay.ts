import type { Hex } from "viem";
import { getChainId, getTransactionCount } from "viem/actions";
import { onChain } from "../../client/errors";
import type { Disclosure, Registration } from "../../encoding/statement";
import type { WorkOptions } from "../../holder/ports";
import { LOCAL_CHAIN_IDS } from "../../local/provider";
import { stopped } from "../../holder/pool/errors";
import { connect, type Connection } from "../jobs/redis";
import { untilAborted } from "../jobs/waiting";
import { callFor, priceOf, type Call } from "./call";
import { deliver } from "./deliver";
import { RelayError } from "./errors";
import { Ledger, type Entry } from "./ledger";
import { relayLimits, type RelayOptions } from "./options";
import { createRateLimit } from "./rate";
import { fileTable, memoryTable, redisTable, type Table } from "./table";

export type { RelayOptions };

export interface SendOptions extends WorkOptions {
  /** The client's network address, whose rate is limited. */
  address: string;
}

/** Pays for holders' transactions. */
export interface Relay {
  /**
   * Resolves to the hash of the mined transaction. A proof that was given before gets the same hash, and counts against
   * no limit. The signal stops only the waiting.
   */
  send: (proof: Registration | Disclosure, options: SendOptions) => Promise<Hex>;
  close: () => Promise<void>;
}

async function openTable(chainId: number, connection?: Connection, folder?: string): Promise<Table> {
  if (connection) return redisTable(connection);
  if (folder !== undefined) return fileTable(folder);
  if (LOCAL_CHAIN_IDS.includes(chainId)) return memoryTable();
  const cause = "a restart would forget what it has sent and spent";
  throw new RelayError("INVALID_OPTION", `The relay needs Redis or a state folder, or ${cause}.`);
}

/** Runs the tasks that share a name one after another. This only spares work: the ledger is what keeps them apart. */
function createTurns(): <Result>(name: string, task: () => Promise<Result>) => Promise<Result> {
  const lines = new Map<string, Promise<unknown>>();
  return (name, task) => {
    const result = (lines.get(name) ?? Promise.resolve()).then(task);
    const leave = (): void => {
      if (lines.get(name) === line) lines.delete(name);
    };
    const line = result.then(leave, leave);
    lines.set(name, line);
    return result;
  };
}

export async function createRelay(options: RelayOptions): Promise<Relay> {
  const { client, account } = options;
  const limits = relayLimits(options);
  const chainId = await onChain(() => getChainId(client));
  const connection = options.redis && (await connect(options.redis));
  const ledger = new Ledger(await openTable(chainId, connection, options.stateFolder), chainId, limits.maxSpendPerDay);
  const countAgainstRate = createRateLimit(limits.maxPerHour, connection);
  const inTurn = createTurns();
  const closing = new AbortController();

  async function record(call: Call, address: string): Promise<Entry> {
    const { id, to, data } = call;
    await countAgainstRate(address);
    const price = await priceOf(call, options, limits);
    const count = (): Promise<number> => getTransactionCount(client, { address: account.address, blockTag: "pending" });
    const draft = {
      id,
      account: account.address,
      firstNonce: await onChain(count),
      reserved: price.gas * price.maxFeePerGas,
      sign: (nonce: number) => account.signTransaction({ type: "eip1559", chainId, to, data, nonce, ...price }),
    };
    closing.signal.throwIfAborted();
    return inTurn("nonce", () => ledger.record(draft));
  }

  async function findOrRecord(call: Call, address: string): Promise<Entry> {
    const known = await ledger.find(call.id);
    if (known) return known;
    try {
      return await record(call, address);
    } catch (error) {
      // Another instance may have sent the proof meanwhile, which is just what makes a simulation fail.
      const sent = await ledger.find(call.id);
      if (sent) return sent;
      throw error;
    }
  }

  /** Copies of a proof share one wait, so that giving it again and again puts no load on the node. */
  const deliveries = new Map<Hex, Promise<Hex>>();
  function deliverOnce(entry: Entry): Promise<Hex> {
    const delivery =
      deliveries.get(entry.hash) ??
      deliver(client, ledger, entry, { ...limits, signal: closing.signal }).finally(() =>
        deliveries.delete(entry.hash),
      );
    deliveries.set(entry.hash, delivery);
    return delivery;
  }

  return {
    async send(proof, { address, signal, onProgress }) {
      signal?.throwIfAborted();
      closing.signal.throwIfAborted();
      const call = callFor(proof, options, limits);
      const mined = inTurn(call.id, () => findOrRecord(call, address)).then((entry) => {
        if (!signal?.aborted) onProgress?.("Waiting for the transaction to be mined");
        return deliverOnce(entry);
      });
      return untilAborted(mined, signal);
    },
    async close() {
      closing.abort(stopped());
      await Promise.allSettled(deliveries.values());
      connection?.redis.disconnect();
    },
  };
}
