// Changes to a wallet's contents, as plain functions.
import { hmac } from "@noble/hashes/hmac";
import { sha256 } from "@noble/hashes/sha2";
import { hex } from "@scure/base";
import { documentSigner } from "../../documents/document";
import { decodeDocument } from "../../documents/encoded-document";
import { recordToWords } from "../../encoding/record";
import { WalletError } from "./errors";
import type { Contents, Entry } from "./format";

/**
 * An entry for an encoded document, from what its bytes say. The id covers all that the commitment does, so two
 * readings of one document are one entry.
 */
export function entryOf(encoded: string, phrase: string): Entry {
  const document = decodeDocument(encoded);
  const { documentType, record } = document;
  const facts = ["passroot.holder.id.v1", documentType, ...recordToWords(record), documentSigner(document).keyHash];
  const id = hex.encode(hmac(sha256, phrase, facts.join()).subarray(0, 16));
  return { id, documentType, record, document: encoded };
}

export const findEntry = ({ documents }: Contents, id: string): Entry | undefined =>
  documents.find((entry) => entry.id === id);

function requireEntry(contents: Contents, id: string): Entry {
  const entry = findEntry(contents, id);
  if (!entry) throw new WalletError("DOCUMENT_NOT_FOUND", "The wallet holds no such document.");
  return entry;
}

/** What is there already stays as it is, and so does the selection. */
export function withEntries(contents: Contents, entries: readonly Entry[], selectedId: string | null): Contents {
  const documents = [...contents.documents, ...entries.filter(({ id }) => !findEntry(contents, id))];
  return { ...contents, documents, selectedId: contents.selectedId ?? selectedId };
}

export function withSelected(contents: Contents, id: string): Contents {
  return { ...contents, selectedId: requireEntry(contents, id).id };
}

export function withoutEntry(contents: Contents, id: string): Contents {
  const removed = requireEntry(contents, id);
  const documents = contents.documents.filter((entry) => entry !== removed);
  const selectedId = contents.selectedId === id ? (documents.at(-1)?.id ?? null) : contents.selectedId;
  return { ...contents, documents, selectedId };
}

export function withNote(contents: Contents, id: string, change: (note?: string) => string | undefined): Contents {
  const noted = requireEntry(contents, id);
  const documents = contents.documents.map((entry) =>
    entry === noted ? { ...entry, note: change(entry.note) } : entry,
  );
  return { ...contents, documents };
}
