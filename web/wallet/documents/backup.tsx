import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { unlockWallet } from "../../../sdk/holder/store/open";
import { Field, Form, type Entries } from "../../shared/form";
import { Phrase } from "../components/phrase";
import { Screen } from "../../shared/screen";
import { storage } from "../device";

/** Asks for the passphrase again, so that a wallet left open does not give its phrase away. */
export function Backup({ onBack }: { onBack: () => void }): JSX.Element {
  const [backup, setBackup] = useState<{ url: string; phrase: string }>();
  useEffect(() => () => backup && URL.revokeObjectURL(backup.url), [backup]);

  async function prepare({ text }: Entries): Promise<void> {
    const passphrase = text("passphrase");
    const wallet = await unlockWallet(storage, { passphrase });
    try {
      const [file, phrase] = [await wallet.exportBackup(passphrase), await wallet.getPhrase()];
      setBackup({ url: URL.createObjectURL(new Blob([file], { type: "application/json" })), phrase });
    } finally {
      wallet.lock();
    }
  }

  if (!backup) {
    return (
      <Screen
        title="Back up your wallet"
        lead="Enter your passphrase to export the wallet, or to see its recovery phrase."
      >
        <Form action="Continue" onSubmit={prepare} onBack={onBack}>
          <Field type="password" autocomplete="current-password" name="passphrase" label="Passphrase" />
        </Form>
      </Screen>
    );
  }
  return (
    <Screen
      title="Your export is ready"
      lead="The file holds your recovery phrase and all your documents, encrypted under your passphrase. Keep it off this device."
      emblem={{ icon: "key", tone: "good" }}
    >
      <a class="button primary" href={backup.url} download="passroot-wallet.json">
        Download the export
      </a>
      <details>
        <summary>Show the recovery phrase</summary>
        <Phrase phrase={backup.phrase} />
      </details>
      <button type="button" class="button" onClick={onBack}>
        Done
      </button>
    </Screen>
  );
}
