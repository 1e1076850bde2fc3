// Reads and changes a stored wallet under one key. A change is made to what is stored now, and made again if another
// writer came first, so nobody's update is lost and no lock can be left behind.
import { WalletError } from "./errors";
import { contentsOf, formatWallet, parseEnvelope, type Contents } from "./format";
import { createQueue } from "./queue";
import type { SealingKey } from "./sealing";
import type { StorageAdapter } from "./types";
import type { Unlocked } from "./unlock";

export interface Session {
  read: () => Promise<Contents>;
  /** With `newKey`, that key takes the old one's place in the same write. */
  update: (change: (contents: Contents) => Contents, newKey?: SealingKey) => Promise<void>;
  lock: () => void;
}

const MAX_ATTEMPTS = 60;
const MAX_PAUSE_MS = 250;

export const missing = (): WalletError => new WalletError("WALLET_MISSING", "No wallet is stored here.");

/** Repeats an attempt until it gives true. The pauses are random, so that two writers fall out of step. */
export async function untilStored(attempt: () => Promise<boolean>): Promise<void> {
  for (let attempts = 1; !(await attempt()); attempts++) {
    if (attempts === MAX_ATTEMPTS) {
      throw new WalletError("WALLET_BUSY", "Another tab or process keeps changing the wallet: try again.");
    }
    await new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(2 ** attempts, MAX_PAUSE_MS)));
  }
}

export function openSession(storage: StorageAdapter, unlocked: Unlocked): Session {
  let held: { phrase: string; key: SealingKey | undefined } | undefined;
  held = { phrase: unlocked.contents.phrase, key: unlocked.key };
  const inTurn = createQueue();

  async function load(): Promise<Unlocked & { text: string }> {
    if (!held) throw new WalletError("WALLET_LOCKED", "The wallet is locked.");
    const { phrase, key } = held;
    const text = await storage.read();
    if (text === null) throw missing();
    const contents = await contentsOf(parseEnvelope(text), key);
    if (contents?.phrase !== phrase) {
      throw new WalletError("WALLET_LOCKED", "The wallet or its passphrase was replaced elsewhere: unlock it again.");
    }
    return { text, contents, key };
  }

  return {
    read: () => inTurn(async () => (await load()).contents),
    update: (change, newKey) =>
      inTurn(async () => {
        await untilStored(async () => {
          const { text, contents, key } = await load();
          return storage.replace(text, await formatWallet(change(contents), newKey ?? key));
        });
        if (held && newKey) held.key = newKey;
      }),
    lock() {
      held = undefined;
    },
  };
}
