import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { restoreWallet } from "../../../sdk/holder/store/open";
import { generatePhrase } from "../../../sdk/holder/store/phrase";
import type { Wallet } from "../../../sdk/holder/store/types";
import { Notice } from "../../shared/notice";
import { Field, Form, type Entries } from "../../shared/form";
import { Phrase } from "../components/phrase";
import { Screen } from "../../shared/screen";
import { storage } from "../device";
import { InputError } from "../../shared/errors";
import { NewPassphraseFields, readNewPassphrase } from "./new-passphrase";

export interface WayInProps {
  onOpen: (wallet: Wallet) => void;
  onBack: () => void;
}

/** One word from each third of the twelve. */
const pickPlaces = (): number[] => [0, 4, 8].map((start) => start + Math.floor(Math.random() * 4));

/** Nothing is stored until the phrase is confirmed, so no wallet exists whose phrase was never written down. */
export function Create({ onOpen, onBack }: WayInProps): JSX.Element {
  const [phrase] = useState(generatePhrase);
  const [places] = useState(pickPlaces);
  const [passphrase, setPassphrase] = useState<string>();
  const [isWritten, setIsWritten] = useState(false);

  async function finish({ text }: Entries): Promise<void> {
    const words = phrase.split(" ");
    const wrong = places.find((place) => text(`word${place}`).trim().toLowerCase() !== words[place]);
    if (wrong !== undefined) throw new InputError(`Word ${wrong + 1} is not the one in your phrase.`);
    onOpen(await restoreWallet(storage, { phrase, passphrase }));
  }

  if (passphrase === undefined) {
    return (
      <Screen key="passphrase" title="Choose a passphrase" lead="Step 1 of 3. It unlocks the wallet in this browser.">
        <Form action="Continue" onSubmit={(entries) => setPassphrase(readNewPassphrase(entries))} onBack={onBack}>
          <NewPassphraseFields />
        </Form>
      </Screen>
    );
  }
  if (!isWritten) {
    return (
      <Screen
        key="phrase"
        title="Write down your recovery phrase"
        lead="Step 2 of 3. It restores the wallet on any device."
      >
        <Form action="I wrote it down" onSubmit={() => setIsWritten(true)} onBack={() => setPassphrase(undefined)}>
          <Phrase phrase={phrase} />
          <Notice tone="warning">
            A document registers only once. If you lose both this browser’s data and these words, you can never prove
            with it again. Show them to nobody.
          </Notice>
        </Form>
      </Screen>
    );
  }
  return (
    <Screen key="confirm" title="Confirm your phrase" lead="Step 3 of 3. Type three of the words that you wrote down.">
      <Form action="Create the wallet" onSubmit={finish} onBack={() => setIsWritten(false)}>
        {places.map((place) => (
          <Field key={place} name={`word${place}`} label={`Word ${place + 1}`} />
        ))}
      </Form>
    </Screen>
  );
}
