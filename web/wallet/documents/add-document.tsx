import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { IdentityDocument } from "../../../sdk/documents/document";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import type { Wallet } from "../../../sdk/holder/store/types";
import { Screen } from "../../shared/screen";
import { isLocal } from "../device";
import { FILE_KINDS, ImportFiles, type FileKind } from "./import-files";
import { ImportTestPerson } from "./import-test-person";

interface AddDocumentProps {
  wallet: Wallet;
  networks: readonly WalletNetwork[];
  onAdded: () => Promise<void>;
  onBack?: () => void;
}

export function AddDocument({ wallet, networks, onAdded, onBack }: AddDocumentProps): JSX.Element {
  const [kind, setKind] = useState<FileKind | "testPerson">();
  const testPeopleUrl = networks.find((network) => isLocal(network) && network.testPeopleUrl)?.testPeopleUrl;
  const back = (): void => setKind(undefined);
  async function save(document: IdentityDocument): Promise<void> {
    await wallet.saveDocument(document);
    await onAdded();
  }

  if (kind === "testPerson") {
    if (testPeopleUrl) return <ImportTestPerson url={testPeopleUrl} onRead={save} onBack={back} />;
  } else if (kind) return <ImportFiles kind={kind} networks={networks} onRead={save} onBack={back} />;

  return (
    <Screen title="Add a document" lead="It is read and checked in this browser. Adding it sends it nowhere.">
      <div class="stack tight">
        {FILE_KINDS.map((fileKind) => (
          <button key={fileKind.name} type="button" class="card choice summary" onClick={() => setKind(fileKind)}>
            <strong>{fileKind.name}</strong> <span class="muted small">{fileKind.source}</span>
          </button>
        ))}
        {testPeopleUrl && (
          <button type="button" class="card choice summary" onClick={() => setKind("testPerson")}>
            <strong>Test person</strong> <span class="muted small">Invented, and good on this local chain only</span>
          </button>
        )}
      </div>
      {onBack && (
        <button type="button" class="button" onClick={onBack}>
          Back
        </button>
      )}
    </Screen>
  );
}
