import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import type { Wallet } from "../../../sdk/holder/store/types";
import { Icon } from "../../shared/icon";
import { Alert } from "../../shared/notice";
import { DestroyScreen } from "../components/destroy-screen";
import { FaultScreen, LoadingScreen, Screen } from "../../shared/screen";
import { messageOf } from "../../shared/errors";
import { Flow } from "../request/flow";
import { AddDocument } from "./add-document";
import { Backup } from "./backup";
import { useCatalog } from "./catalog";
import { DocumentList, DocumentSummary } from "./document-list";

type View = "list" | "add" | "backup" | "remove" | { registerOn: WalletNetwork };

/** The unlocked wallet, while no request waits. */
export function Home({ wallet, networks }: { wallet: Wallet; networks: readonly WalletNetwork[] }): JSX.Element {
  const { catalog, fault, refresh } = useCatalog(wallet);
  const [view, setView] = useState<View>("list");
  const [selectFault, setSelectFault] = useState<string>();
  if (fault !== undefined) return <FaultScreen title="Your documents cannot be read" fault={fault} />;
  if (!catalog) return <LoadingScreen />;

  const { selected } = catalog;
  const back = (): void => setView("list");
  const changed = (): Promise<void> => refresh().then(back);
  function select(id: string): void {
    setSelectFault(undefined);
    wallet
      .selectDocument(id)
      .then(refresh)
      .catch((error: unknown) => setSelectFault(messageOf(error)));
  }

  if (view === "add") return <AddDocument wallet={wallet} networks={networks} onAdded={changed} onBack={back} />;
  if (view === "backup") return <Backup onBack={back} />;
  if (view === "remove" && selected) {
    return (
      <DestroyScreen
        question="Remove this document?"
        warning="It is deleted from this browser, and a registration stays on the chain. To prove with it again you will need the very same files and this wallet’s recovery phrase, or an export."
        action="Remove"
        onDestroy={() => wallet.deleteDocument(selected.id).then(changed)}
        onBack={back}
      >
        <div class="card">
          <DocumentSummary document={selected} />
        </div>
      </DestroyScreen>
    );
  }
  if (typeof view === "object" && selected) {
    return <Flow wallet={wallet} network={view.registerOn} document={selected} onLeave={back} />;
  }

  const lead = selected
    ? "The selected one answers an app’s request. It is registered the first time, or now if you like."
    : "There are none yet. Add one, and you can answer an app’s request.";
  return (
    <Screen title="Your documents" lead={lead}>
      {selected && (
        <div class="stack tight">
          <DocumentList catalog={catalog} onSelect={select} />
          <div class="toolbar" role="group" aria-label="The selected document">
            {networks.map((network) => (
              <button
                key={network.chainId}
                type="button"
                class="button quiet"
                onClick={() => setView({ registerOn: network })}
              >
                {networks.length === 1 ? "Register now" : `Register on ${network.name}`}
              </button>
            ))}
            <button type="button" class="button quiet danger" onClick={() => setView("remove")}>
              Remove
            </button>
          </div>
        </div>
      )}
      <Alert message={selectFault} />
      <div class="stack tight">
        <button type="button" class="button primary" onClick={() => setView("add")}>
          <Icon name="plus" /> Add a document
        </button>
        <button type="button" class="button" onClick={() => setView("backup")}>
          <Icon name="key" /> Back up
        </button>
      </div>
    </Screen>
  );
}
