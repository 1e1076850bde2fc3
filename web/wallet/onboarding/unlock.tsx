import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { eraseWallet, unlockWallet } from "../../../sdk/holder/store/open";
import type { Wallet } from "../../../sdk/holder/store/types";
import { DestroyScreen } from "../components/destroy-screen";
import { Field, Form, type Entries } from "../../shared/form";
import { Screen } from "../../shared/screen";
import { storage } from "../device";

export function Unlock({ onOpen, onErased }: { onOpen: (wallet: Wallet) => void; onErased: () => void }): JSX.Element {
  const [hasForgotten, setHasForgotten] = useState(false);
  async function unlock({ text }: Entries): Promise<void> {
    onOpen(await unlockWallet(storage, { passphrase: text("passphrase") }));
  }

  if (hasForgotten) {
    return (
      <DestroyScreen
        question="Erase this wallet?"
        warning="A passphrase cannot be recovered. You can erase the wallet, and restore it from your recovery phrase or an export. Without either, its registered documents are lost to you for good."
        action="Erase the wallet"
        onDestroy={() => eraseWallet(storage).then(onErased)}
        onBack={() => setHasForgotten(false)}
      />
    );
  }
  return (
    <Screen title="Unlock your wallet" emblem={{ icon: "lock", tone: "good" }}>
      <Form action="Unlock" onSubmit={unlock}>
        <Field type="password" autocomplete="current-password" name="passphrase" label="Passphrase" />
      </Form>
      <button type="button" class="button quiet" onClick={() => setHasForgotten(true)}>
        I forgot my passphrase
      </button>
    </Screen>
  );
}
