// The request in this window's address. It stays there until it is answered, so it outlasts onboarding and a reload.
import { useState } from "preact/hooks";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import { connectToAsker, parseRequestLink, type Asker, type ProofRequest } from "../../../sdk/holder/requests";
import { useLoaded } from "../../shared/hooks";

export interface Incoming {
  request: ProofRequest;
  network: WalletNetwork;
  /** Absent for a plain link. */
  asker?: Asker;
}

interface IncomingState {
  incoming?: Incoming;
  fault?: string;
  isLoading: boolean;
  /** Forgets the request, and has the page that asked close the wallet. */
  leave: () => void;
}

export function useIncoming(networks: readonly WalletNetwork[]): IncomingState {
  const [hash, setHash] = useState(window.location.hash);
  const { value, fault } = useLoaded(async () => {
    return hash === "" ? {} : { request: parseRequestLink(hash), asker: await connectToAsker() };
  });

  function leave(): void {
    value?.asker?.dismiss();
    window.history.replaceState(null, "", window.location.pathname + window.location.search);
    setHash("");
  }

  if (hash === "") return { isLoading: false, leave };
  if (!value?.request) return { fault, isLoading: fault === undefined, leave };
  const { request, asker } = value;
  const network = networks.find(({ chainId }) => chainId === request.chainId);
  if (network) return { incoming: { request, network, asker }, isLoading: false, leave };
  return { fault: `It is for chain ${request.chainId}, which this wallet does not know.`, isLoading: false, leave };
}
