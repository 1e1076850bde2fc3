import type { JSX } from "preact";
import { importWallet, restoreWallet } from "../../../sdk/holder/store/open";
import { Field, Form, type Entries } from "../../shared/form";
import { Screen } from "../../shared/screen";
import { storage } from "../device";
import { InputError } from "../../shared/errors";
import type { WayInProps } from "./create";
import { NewPassphraseFields, readNewPassphrase } from "./new-passphrase";

export function RestoreFromPhrase({ onOpen, onBack }: WayInProps): JSX.Element {
  async function restore(entries: Entries): Promise<void> {
    onOpen(await restoreWallet(storage, { phrase: entries.text("phrase"), passphrase: readNewPassphrase(entries) }));
  }
  return (
    <Screen title="Restore from a phrase" lead="The phrase holds no documents, so you will add yours again afterwards.">
      <Form action="Restore" onSubmit={restore} onBack={onBack}>
        <Field
          type="lines"
          name="phrase"
          label="Recovery phrase"
          hint="The words in order, with spaces between them."
        />
        <NewPassphraseFields />
      </Form>
    </Screen>
  );
}

export function RestoreFromExport({ onOpen, onBack }: WayInProps): JSX.Element {
  async function restore({ files, text }: Entries): Promise<void> {
    const [file] = await files("export");
    if (!file) throw new InputError("Choose the exported file.");
    const passphrase = text("passphrase");
    onOpen(await importWallet(storage, { backup: file.bytes, backupPassphrase: passphrase, passphrase }));
  }
  return (
    <Screen title="Restore from an export" lead="An export holds your recovery phrase and your documents.">
      <Form action="Restore" onSubmit={restore} onBack={onBack}>
        <Field type="file" name="export" label="Exported file" />
        <Field
          type="password"
          autocomplete="current-password"
          name="passphrase"
          label="Passphrase"
          hint="The one that the file was exported under. It will unlock this wallet too."
        />
      </Form>
    </Screen>
  );
}
