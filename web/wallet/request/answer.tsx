import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Wallet } from "../../../sdk/holder/store/types";
import { Icon } from "../../shared/icon";
import { Form, type Entries } from "../../shared/form";
import { FaultScreen, LoadingScreen, Screen } from "../../shared/screen";
import { AddDocument } from "../documents/add-document";
import { useCatalog } from "../documents/catalog";
import { DocumentList } from "../documents/document-list";
import { Flow } from "./flow";
import type { Incoming } from "./incoming";
import { WaitingRequest } from "./waiting";

interface AnswerProps {
  wallet: Wallet;
  incoming: Incoming;
  onLeave: () => void;
}

/** The unlocked wallet, while a request waits. */
export function Answer({ wallet, incoming, onLeave }: AnswerProps): JSX.Element {
  const { catalog, fault, refresh } = useCatalog(wallet);
  const [view, setView] = useState<"flow" | "choose" | "add">("flow");
  if (fault !== undefined) return <FaultScreen title="Your documents cannot be read" fault={fault} onClose={onLeave} />;
  if (!catalog) return <LoadingScreen />;

  const { selected } = catalog;
  const choose = (): void => setView("choose");
  const proceed = (): Promise<void> => refresh().then(() => setView("flow"));
  const select = ({ text }: Entries): Promise<void> => wallet.selectDocument(text("document")).then(proceed);

  if (selected && view === "flow") {
    return <Flow {...incoming} wallet={wallet} document={selected} onChangeDocument={choose} onLeave={onLeave} />;
  }
  return (
    <>
      <WaitingRequest incoming={incoming} onDismiss={onLeave} />
      {selected && view === "choose" ? (
        <Screen title="Choose a document">
          <Form action="Use this document" onSubmit={select}>
            <DocumentList catalog={catalog} />
          </Form>
          <button type="button" class="button" onClick={() => setView("add")}>
            <Icon name="plus" /> Add a document
          </button>
        </Screen>
      ) : (
        <AddDocument wallet={wallet} networks={[incoming.network]} onAdded={proceed} onBack={selected && choose} />
      )}
    </>
  );
}
