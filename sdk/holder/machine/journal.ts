// What a flow has proved and sent, kept in the wallet's note on the document, so that no later flow does it again.
import { keccak256, stringToHex, type Address, type Hex } from "viem";
import type { IsoDate } from "../../encoding/date";
import { isPlainObject } from "../../encoding/policy-shape";
import type { ProofRequest } from "../request";
import type { Wallet } from "../store/types";
import { ProvingError } from "./faults";

const VERSION = 1;
/** Half of what a note may hold, and room for about eight proofs. The entries written longest ago go first. */
const MAX_LENGTH = 16_384;

/** Large numbers are in decimal. */
export interface Entry {
  /** What a registration was begun with. A remote prover knows a job by its content. */
  job?: { date: IsoDate; root: string; index: number; siblings: string[] };
  /** As `encodeProof` gives it. */
  proof?: string;
  /** In Unix milliseconds. */
  provedAt?: number;
  /** It has begun to leave the device. */
  isOut?: boolean;
  /** The chain's last block before the first attempt to send. */
  sentAfter?: string;
  /** Every attempt takes this nonce, so the chain can mine only one. */
  slot?: { from: Address; nonce: number };
  /** The chain, the backend or the asker has it. */
  delivered?: boolean;
  transactionHash?: Hex;
  calledBack?: boolean;
}

export type Subject = "signer" | "registration" | ProofRequest;

export interface Journal {
  read: (subject: Subject) => Promise<Entry>;
  /** Changes the fields that are given, durably. */
  write: (subject: Subject, fields: Entry) => Promise<void>;
  drop: (subject: Subject) => Promise<void>;
}

type Entries = [key: string, entry: Entry][];

/** The wallet vouches that a note is as it was written, so only its version is in doubt. */
function parseEntries(note: string | undefined): Entries {
  if (note === undefined) return [];
  try {
    const value: unknown = JSON.parse(note);
    if (isPlainObject(value) && value.version === VERSION && Array.isArray(value.entries))
      return value.entries as Entries;
  } catch {
    // The parser's message would quote the note.
  }
  const advice = "update passroot, or delete the document and import it again";
  throw new ProvingError("JOURNAL_UNREADABLE", `The wallet's note on this document is of another version: ${advice}.`);
}

function serializeEntries(entries: Entries): string {
  const text = JSON.stringify({ version: VERSION, entries });
  return text.length > MAX_LENGTH && entries.length > 1 ? serializeEntries(entries.slice(1)) : text;
}

/** The journal of one document with one deployment. */
export function openJournal(
  wallet: Pick<Wallet, "loadNote" | "updateNote">,
  { id, chainId, hub }: { id: string; chainId: number; hub: Address },
): Journal {
  // A request is known by all that it says, since its asker chooses the id.
  const keyOf = (subject: Subject): string =>
    keccak256(stringToHex(JSON.stringify([chainId, hub.toLowerCase(), subject])));

  const change = (subject: Subject, next: (entry?: Entry) => Entry[]): Promise<void> =>
    wallet.updateNote(id, (note) => {
      const [key, entries] = [keyOf(subject), new Map(parseEntries(note))];
      const changed = next(entries.get(key));
      entries.delete(key);
      for (const entry of changed) entries.set(key, entry);
      return serializeEntries([...entries]);
    });

  return {
    read: async (subject) => new Map(parseEntries(await wallet.loadNote(id))).get(keyOf(subject)) ?? {},
    write: (subject, fields) => change(subject, (entry) => [{ ...entry, ...fields }]),
    drop: (subject) => change(subject, () => []),
  };
}
