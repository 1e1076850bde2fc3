import type { ComponentChildren, JSX } from "preact";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import { Icon } from "../../shared/icon";
import { isLocal } from "../device";

interface ShellProps {
  networks: readonly WalletNetwork[];
  /** Given while the wallet is unlocked. */
  onLock?: () => void;
  children: ComponentChildren;
}

export function Shell({ networks, onLock, children }: ShellProps): JSX.Element {
  const hasStandIns = networks.some(isLocal);
  return (
    <div class="page">
      <header class="masthead">
        <p class="brand">
          <Icon name="root" /> passroot {hasStandIns && <span class="badge warning">Local chain</span>}
        </p>
        {onLock && (
          <button type="button" class="button quiet" onClick={onLock}>
            <Icon name="lock" /> Lock
          </button>
        )}
      </header>
      <main class="stack">{children}</main>
      <footer class="colophon">
        {hasStandIns &&
          "On a local chain the proving keys and the prover’s attestation are stand-ins, which anyone can forge. Use invented documents only. "}
        <a href="NOTICE.txt" target="_blank">
          Licences
        </a>
      </footer>
    </div>
  );
}
