import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Wallet } from "../../../sdk/holder/store/types";
import { Icon } from "../../shared/icon";
import { Notice } from "../../shared/notice";
import { Screen } from "../../shared/screen";
import { isFramed } from "../device";
import { Create } from "./create";
import { RestoreFromExport, RestoreFromPhrase } from "./restore";

const WAYS = { create: Create, phrase: RestoreFromPhrase, export: RestoreFromExport };

export function Onboarding({ onOpen }: { onOpen: (wallet: Wallet) => void }): JSX.Element {
  const [way, setWay] = useState<keyof typeof WAYS>();
  if (way) {
    const Way = WAYS[way];
    return <Way onOpen={onOpen} onBack={() => setWay(undefined)} />;
  }
  return (
    <Screen
      title="Prove a fact. Keep your document."
      lead="Show an app that you are over 18, without showing who you are."
    >
      <ul class="card points">
        <li>
          <Icon name="card" /> Add a passport, an ID card, an Aadhaar or a KYC credential.
        </li>
        <li>
          <Icon name="lock" /> It is kept in this browser, encrypted.
        </li>
        <li>
          <Icon name="hidden" /> You see what each app will learn before you agree.
        </li>
      </ul>
      {isFramed && (
        <Notice>
          Inside another site, your browser may keep a separate wallet. If you have one already, restore it here: a
          document registers under one recovery phrase only.
        </Notice>
      )}
      <div class="stack tight">
        <button type="button" class="button primary" onClick={() => setWay("create")}>
          Create a wallet
        </button>
        <button type="button" class="button" onClick={() => setWay("phrase")}>
          Restore from a phrase
        </button>
        <button type="button" class="button" onClick={() => setWay("export")}>
          Restore from an export
        </button>
      </div>
    </Screen>
  );
}
