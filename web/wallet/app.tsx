import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { loadWalletConfig, type WalletNetwork } from "../../sdk/holder/browser/config";
import { hasWallet } from "../../sdk/holder/store/open";
import type { Wallet } from "../../sdk/holder/store/types";
import { Shell } from "./components/shell";
import { FaultScreen, LoadingScreen } from "../shared/screen";
import { storage } from "./device";
import { Home } from "./documents/home";
import { useLoaded } from "../shared/hooks";
import { Onboarding } from "./onboarding/onboarding";
import { Unlock } from "./onboarding/unlock";
import { Answer } from "./request/answer";
import { useIncoming } from "./request/incoming";
import { WaitingRequest } from "./request/waiting";

function LockedWallet({ onOpen }: { onOpen: (wallet: Wallet) => void }): JSX.Element {
  const [erasures, setErasures] = useState(0);
  const { value: exists, fault } = useLoaded(() => hasWallet(storage), [erasures]);
  if (fault !== undefined) return <FaultScreen title="The wallet cannot be opened" fault={fault} />;
  if (exists === undefined) return <LoadingScreen />;
  return exists ? (
    <Unlock onOpen={onOpen} onErased={() => setErasures(erasures + 1)} />
  ) : (
    <Onboarding onOpen={onOpen} />
  );
}

function ConfiguredWallet({ networks }: { networks: readonly WalletNetwork[] }): JSX.Element {
  const [wallet, setWallet] = useState<Wallet>();
  const { incoming, fault, isLoading, leave } = useIncoming(networks);

  function lock(): void {
    wallet?.lock();
    setWallet(undefined);
  }

  function screen(): JSX.Element {
    if (fault !== undefined) return <FaultScreen title="This request cannot be used" fault={fault} onClose={leave} />;
    if (isLoading) return <LoadingScreen />;
    if (wallet && incoming) return <Answer wallet={wallet} incoming={incoming} onLeave={leave} />;
    if (wallet) return <Home wallet={wallet} networks={networks} />;
    return (
      <>
        {incoming && <WaitingRequest incoming={incoming} onDismiss={leave} />}
        <LockedWallet onOpen={setWallet} />
      </>
    );
  }

  return (
    <Shell networks={incoming ? [incoming.network] : networks} onLock={wallet && lock}>
      {screen()}
    </Shell>
  );
}

export function App(): JSX.Element {
  const { value: config, fault } = useLoaded(() => loadWalletConfig());
  if (config) return <ConfiguredWallet networks={config.networks} />;
  return (
    <Shell networks={[]}>
      {fault === undefined ? <LoadingScreen /> : <FaultScreen title="The wallet cannot start" fault={fault} />}
    </Shell>
  );
}
