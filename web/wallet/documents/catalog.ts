import { useState } from "preact/hooks";
import { documentSigner, isCredential } from "../../../sdk/documents/document";
import type { CatalogEntry, Wallet } from "../../../sdk/holder/store/types";
import { useLoaded } from "../../shared/hooks";

export interface ListedDocument extends CatalogEntry {
  /** Vouched for by the test issuer, whose key is public. */
  isTestPerson: boolean;
}

export interface Catalog {
  documents: ListedDocument[];
  selected?: ListedDocument;
}

/** By id. Finding out verifies the document's signature again, which is slow. */
const testPeople = new Map<string, boolean>();

async function isTestPerson(wallet: Wallet, id: string): Promise<boolean> {
  // A document that cannot be read must still be listed, or it could not be removed.
  const document = await wallet.loadDocumentById(id).catch(() => null);
  if (!document || !isCredential(document)) return false;
  const { TEST_ISSUER } = await import("../../../sdk/testing/people");
  return documentSigner(document).keyHash === TEST_ISSUER.signer.keyHash;
}

async function loadCatalog(wallet: Wallet): Promise<Catalog> {
  const { documents: entries, selectedId } = await wallet.loadDocumentCatalog();
  for (const { id } of entries) if (!testPeople.has(id)) testPeople.set(id, await isTestPerson(wallet, id));
  const documents = entries.map((entry) => ({ ...entry, isTestPerson: testPeople.get(entry.id) === true }));
  return { documents, selected: documents.find(({ id }) => id === selectedId) };
}

/** `refresh` resolves once `catalog` shows the wallet as it is now. */
export function useCatalog(wallet: Wallet): { catalog?: Catalog; fault?: string; refresh: () => Promise<void> } {
  const { value: first, fault } = useLoaded(() => loadCatalog(wallet), [wallet]);
  const [latest, setLatest] = useState<Catalog>();
  return { catalog: latest ?? first, fault, refresh: () => loadCatalog(wallet).then(setLatest) };
}
