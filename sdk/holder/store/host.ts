// A wallet in a host's keychain. Nothing is assumed of the host's writes: one may be dropped or cut short, and say
// nothing. So each value has a checksum and is read back, and the old one is kept aside until the new one is whole.
import { sha256 } from "@noble/hashes/sha2";
import { hex } from "@scure/base";
import { storageFailed, tooNew, WalletError } from "./errors";
import { createQueue, type Queue } from "./queue";
import type { SecureStorage, StorageAdapter } from "./types";

const VERSION = 1;

/** What is kept aside while the first wallet is written. */
const NOTHING = "";

const frame = (text: string): string => `${VERSION}:${hex.encode(sha256(text))}:${text}`;

/** The text in a value, if that is whole. */
function unframe(value: string | null): string | undefined {
  const [head = "", version] = /^(\d{1,6}):[\da-f]{64}:/.exec(value ?? "") ?? [];
  if (Number(version) > VERSION) throw tooNew();
  const text = value?.slice(head.length);
  return text !== undefined && frame(text) === value ? text : undefined;
}

const inThisProgram = createQueue();

/** A keychain cannot compare and write in one step. Web Locks make tabs take turns, and end with a tab that dies. */
function turnsAt(key: string): Queue {
  const locks = (globalThis as { navigator?: Partial<Navigator> }).navigator?.locks;
  return locks ? async (task) => await locks.request(`passroot:${key}`, task) : inThisProgram;
}

/** Keeps a wallet in a host's secure storage, under `key` and, during a write, `<key>_previous`. */
export function hostStorage(secureStorage: SecureStorage, key = "passroot_wallet"): StorageAdapter {
  const asideKey = `${key}_previous`;
  const inTurn: Queue = (task) => turnsAt(key)(task).catch(storageFailed("The host's secure storage failed"));
  const get = async (name: string): Promise<string | null> => (await secureStorage.get(name)) ?? null;

  async function load(): Promise<{ text: string | null; isAside: boolean }> {
    const value = await get(key);
    const text = unframe(value);
    if (text !== undefined) return { text, isAside: false };
    const aside = unframe(await get(asideKey));
    // With nothing aside, a spoilt value is passed on, so that it is refused as damaged and not taken for a vacancy.
    if (aside === undefined) return { text: value, isAside: false };
    return { text: aside === NOTHING ? null : aside, isAside: true };
  }

  async function put(name: string, text: string): Promise<void> {
    const value = frame(text);
    await secureStorage.set(name, value);
    if ((await get(name)) === value) return;
    throw new WalletError("STORAGE_FAILED", `The host's secure storage did not keep all ${value.length} characters.`);
  }

  return {
    needsPassphrase: false,
    read: () => inTurn(async () => (await load()).text),
    replace: (expected, next) =>
      inTurn(async () => {
        const { text, isAside } = await load();
        if (text !== expected) return false;
        if (!isAside) await put(asideKey, text ?? NOTHING);
        await put(key, next);
        // The change is made. If the old copy cannot be removed, the next write replaces it.
        await Promise.allSettled([(async () => secureStorage.remove(asideKey))()]);
        return true;
      }),
    erase: () =>
      inTurn(async () => {
        await secureStorage.remove(asideKey);
        await secureStorage.remove(key);
      }),
  };
}
