import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileStorage } from "../../sdk/holder/node/file-store";
import { hostStorage } from "../../sdk/holder/store/host";
import { memoryStorage } from "../../sdk/holder/store/memory";
import type { SecureStorage } from "../../sdk/holder/store/types";

export const keychainOver = (values: Map<string, string>): SecureStorage => ({
  get: async (key) => values.get(key),
  set: async (key, value) => values.set(key, value),
  remove: async (key) => values.delete(key),
});

/** Call inside a suite. Gives a function that names a file in a new folder, removed when the suite ends. */
export function useWalletFiles() {
  let root: string;
  before(() => (root = mkdtempSync(path.join(tmpdir(), "passroot-wallet-"))));
  after(() => rmSync(root, { recursive: true }));
  return () => path.join(mkdtempSync(path.join(root, "case-")), "wallet.json");
}

/** Call inside a suite. For each storage of Node's, a function that makes an empty place. */
export function usePlaces() {
  const newFile = useWalletFiles();
  return {
    memory:
      (storage = memoryStorage()) =>
      () =>
        storage,
    "a host's keychain":
      (values = new Map<string, string>()) =>
      () =>
        hostStorage(keychainOver(values)),
    "a file":
      (file = newFile()) =>
      () =>
        fileStorage(file),
  };
}
