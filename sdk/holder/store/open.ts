// The ways to come by a wallet. None of them writes over anything that is stored.
import { readBackup } from "./backup";
import { damaged, WalletError } from "./errors";
import { formatWallet, type Contents } from "./format";
import { generatePhrase, parsePhrase } from "./phrase";
import { newKey } from "./sealing";
import { missing, openSession, untilStored } from "./session";
import type { StorageAdapter, Wallet, WalletOptions } from "./types";
import { unlockText } from "./unlock";
import { walletOver } from "./wallet";

/** Tells whether anything is stored, be it a wallet or one that is damaged. */
export async function hasWallet(storage: StorageAdapter): Promise<boolean> {
  return (await storage.read()) !== null;
}

async function assertVacant(storage: StorageAdapter): Promise<void> {
  if (!(await hasWallet(storage))) return;
  throw new WalletError("WALLET_EXISTS", "A wallet or another file is already stored here, and is never overwritten.");
}

async function store(storage: StorageAdapter, contents: Contents, options: WalletOptions): Promise<Wallet> {
  const { passphrase, cost } = options;
  const key = passphrase === undefined && !storage.needsPassphrase ? undefined : await newKey(passphrase, cost);
  const text = await formatWallet(contents, key);
  await untilStored(async () => {
    await assertVacant(storage);
    return storage.replace(null, text);
  });
  return walletOver(openSession(storage, { contents, key }), cost);
}

/** Makes a wallet with a new phrase, which is stored by the time that it resolves. */
export function createWallet(storage: StorageAdapter, options: WalletOptions = {}): Promise<Wallet> {
  return restoreWallet(storage, { ...options, phrase: generatePhrase() });
}

/** Makes a wallet with the secret of an earlier one. A phrase holds no documents: save them again. */
export async function restoreWallet(
  storage: StorageAdapter,
  { phrase, ...options }: WalletOptions & { phrase: string },
): Promise<Wallet> {
  return store(storage, { phrase: parsePhrase(phrase), documents: [], selectedId: null }, options);
}

/** Makes a wallet of a backup, with its documents. */
export async function importWallet(
  storage: StorageAdapter,
  { backup, backupPassphrase, ...options }: WalletOptions & { backup: string | Uint8Array; backupPassphrase: string },
): Promise<Wallet> {
  return store(storage, await readBackup(backup, backupPassphrase), options);
}

/** Opens the stored wallet, and writes nothing. */
export async function unlockWallet(storage: StorageAdapter, { passphrase, cost }: WalletOptions = {}): Promise<Wallet> {
  const text = await storage.read();
  if (text === null) throw missing();
  const unlocked = await unlockText(text, passphrase);
  if (storage.needsPassphrase && !unlocked.key) throw damaged("it is not encrypted, as it must be in this storage");
  return walletOver(openSession(storage, unlocked), cost);
}

/** Destroys what is stored, with no passphrase. Without its phrase, the documents that it registered are lost for good. */
export const eraseWallet = (storage: StorageAdapter): Promise<void> => storage.erase();
