import type { StorageAdapter } from "./types";

/** Keeps a wallet until the program ends. What it registers is lost then, unless the phrase is kept elsewhere. */
export function memoryStorage(): StorageAdapter {
  let stored: string | null = null;
  return {
    needsPassphrase: false,
    read: () => Promise.resolve(stored),
    replace(expected, next) {
      const isExpected = stored === expected;
      if (isExpected) stored = next;
      return Promise.resolve(isExpected);
    },
    erase() {
      stored = null;
      return Promise.resolve();
    },
  };
}
