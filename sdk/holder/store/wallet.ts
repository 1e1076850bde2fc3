import { decodeDocument, encodeDocument } from "../../documents/encoded-document";
import { readBackup } from "./backup";
import { entryOf, findEntry, withEntries, withNote, withoutEntry, withSelected } from "./catalog";
import { WalletError } from "./errors";
import { formatWallet } from "./format";
import { secretOfPhrase } from "./phrase";
import { newKey } from "./sealing";
import type { Session } from "./session";
import type { Wallet } from "./types";

/** `cost` is for the passphrases that are chosen later: a new one, or a backup's. */
export function walletOver({ read, update, lock }: Session, cost: number | undefined): Wallet {
  let secret: bigint | undefined;

  return {
    async getSecret() {
      const { phrase } = await read();
      return (secret ??= secretOfPhrase(phrase));
    },

    getPhrase: async () => (await read()).phrase,

    async loadDocumentCatalog() {
      const { documents, selectedId } = await read();
      return { documents: documents.map(({ id, documentType, record }) => ({ id, documentType, record })), selectedId };
    },

    async loadDocumentById(id) {
      const entry = findEntry(await read(), id);
      return entry ? decodeDocument(entry.document) : null;
    },

    async saveDocument(document) {
      const entry = entryOf(encodeDocument(document), (await read()).phrase);
      await update((contents) => withSelected(withEntries(contents, [entry], entry.id), entry.id));
      return entry.id;
    },

    selectDocument: (id) => update((contents) => withSelected(contents, id)),

    deleteDocument: (id) => update((contents) => withoutEntry(contents, id)),

    loadNote: async (id) => findEntry(await read(), id)?.note,

    updateNote: (id, change) => update((contents) => withNote(contents, id, change)),

    exportBackup: async (passphrase) => formatWallet(await read(), await newKey(passphrase, cost)),

    async importBackup(backup, passphrase) {
      const { phrase, documents, selectedId } = await readBackup(backup, passphrase);
      await update((contents) => {
        if (contents.phrase === phrase) return withEntries(contents, documents, selectedId);
        throw new WalletError("OTHER_WALLET", "The backup is of a wallet with another recovery phrase.");
      });
    },

    changePassphrase: async (passphrase) => update((contents) => contents, await newKey(passphrase, cost)),

    lock() {
      secret = undefined;
      lock();
    },
  };
}
