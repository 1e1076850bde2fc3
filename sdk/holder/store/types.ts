// What a wallet offers, and what it needs of the place where it is kept.
import type { IdentityDocument } from "../../documents/document";
import type { DocumentType } from "../../encoding/document-type";
import type { IdentityRecord } from "../../encoding/record";

/** What a list shows of a document. A proof is made from the document itself, never from this. */
export interface CatalogEntry {
  /** The same for the same document and phrase on any device. It tells nothing to whoever lacks the phrase. */
  id: string;
  documentType: DocumentType;
  record: IdentityRecord;
}

export interface DocumentCatalog {
  /** In the order in which they were saved. */
  documents: CatalogEntry[];
  /** `null` only when there is no document. */
  selectedId: string | null;
}

/** A holder's documents. Each change is stored whole or not at all, and is durable once its promise resolves. */
export interface DocumentsAdapter {
  loadDocumentCatalog: () => Promise<DocumentCatalog>;
  /** Parses the stored bytes again and verifies their signature. */
  loadDocumentById: (id: string) => Promise<IdentityDocument | null>;
  /** Adds a document, selects it and gives its id. One that is there already keeps its id and its note. */
  saveDocument: (document: IdentityDocument) => Promise<string>;
  selectDocument: (id: string) => Promise<void>;
  /** Removes a document with its note. If it was selected, the latest of the others is. */
  deleteDocument: (id: string) => Promise<void>;
}

/** An unlocked wallet. Every call reads the storage afresh, so it sees what another tab or process has done. */
export interface Wallet extends DocumentsAdapter {
  /** The holder's one secret, for all their documents. It is given only while the storage still holds it. */
  getSecret: () => Promise<bigint>;
  /** The recovery phrase, in lower case with single spaces. */
  getPhrase: () => Promise<string>;
  /** What was last noted about a document, such as a transaction that is under way. */
  loadNote: (id: string) => Promise<string | undefined>;
  /** Replaces a note, of up to 32,768 characters. `change` runs again if another writer came first. */
  updateNote: (id: string, change: (note: string | undefined) => string | undefined) => Promise<void>;
  /** The text of a file that holds the phrase and all documents, encrypted under `passphrase`. */
  exportBackup: (passphrase: string) => Promise<string>;
  /** Adds the documents of a backup that has this wallet's phrase. */
  importBackup: (backup: string | Uint8Array, passphrase: string) => Promise<void>;
  /** Other tabs and processes must then unlock again. */
  changePassphrase: (passphrase: string) => Promise<void>;
  /** Drops the key and the secret. Every later call rejects with `WALLET_LOCKED`. */
  lock: () => void;
}

/** A place for one text, which is the whole wallet. */
export interface StorageAdapter {
  /** True where the place gives no protection of its own. */
  needsPassphrase: boolean;
  /** Gives `null` if nothing is stored. */
  read: () => Promise<string | null>;
  /** Stores `next` atomically and durably if `expected` is what is stored. Otherwise it stores nothing and gives false. */
  replace: (expected: string | null, next: string) => Promise<boolean>;
  erase: () => Promise<void>;
}

/** A host's keychain, as a WebView's bridge offers it. */
export interface SecureStorage {
  get: (key: string) => Promise<string | null | undefined>;
  set: (key: string, value: string) => Promise<unknown>;
  remove: (key: string) => Promise<unknown>;
}

export interface WalletOptions {
  /** Of 8 to 1,024 characters. A file and IndexedDB need one. */
  passphrase?: string;
  /** scrypt takes 2^cost KiB to turn the passphrase into a key: 10 to 18, by default 17. Lower it only in tests. */
  cost?: number;
}
