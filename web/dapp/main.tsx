import { render, type JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { DevConfig } from "../../sdk/cli/dev/config";
import { Icon } from "../shared/icon";
import { Alert } from "../shared/notice";
import "./dapp.css";
import { Door, messageOf } from "./door";
import { injectedWallet, openGate, type Gate } from "./gate";

function App(): JSX.Element {
  const [gate, setGate] = useState<Gate>();
  const [fault, setFault] = useState<string>();

  function connect(): void {
    setFault(undefined);
    fetch("config.json")
      .then(async (response) => setGate(await openGate((await response.json()) as DevConfig)))
      .catch((error: unknown) => setFault(messageOf(error)));
  }
  // An injected wallet asks its owner first, which it should do only on a click.
  useEffect(() => (injectedWallet ? undefined : connect()), []);

  return (
    <div class="page">
      <header class="masthead">
        <p class="brand">
          <Icon name="moon" /> The Night Market
        </p>
        <span class="badge">Example dApp</span>
      </header>
      <main>
        <div class="stack">
          <h1>
            Adults only. <br /> Names not needed.
          </h1>
          <p class="muted">
            Prove that you are at least 18 and not on the sanctions list. We never see your name, your date of birth or
            your document.
          </p>
        </div>
        <div class="card stack">
          {gate ? (
            <Door gate={gate} />
          ) : (
            <>
              <button type="button" class="button primary" onClick={connect}>
                Connect your account
              </button>
              <Alert message={fault} />
            </>
          )}
        </div>
      </main>
      <footer class="colophon">An invented shop on a local chain, whose keys anyone can forge proofs for.</footer>
    </div>
  );
}

render(<App />, document.body);
