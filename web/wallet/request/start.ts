import { createPublicClient, http } from "viem";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import { createBrowserProver } from "../../../sdk/holder/browser/prover";
import { startProving } from "../../../sdk/holder/machine/flow";
import type { ProvingFlow } from "../../../sdk/holder/machine/snapshot";
import { remoteProver } from "../../../sdk/holder/remote/prover";
import type { Asker, ProofRequest } from "../../../sdk/holder/requests";
import type { Wallet } from "../../../sdk/holder/store/types";
import type { ListedDocument } from "../documents/catalog";

export interface Errand {
  wallet: Wallet;
  document: ListedDocument;
  network: WalletNetwork;
  /** Without one, the document is only registered. */
  request?: ProofRequest;
  asker?: Asker;
}

export function startFlow({ wallet, document, network, request, asker }: Errand): ProvingFlow {
  const { chainId, rpcUrl, hub, keysUrl, treesUrl, trustUrl, snapshotUrls, prover } = network;
  // A consumer is anyone's contract, and must not make this browser fetch an address of its choosing.
  const client = createPublicClient({ transport: http(rpcUrl), ccipRead: false });
  // The proof is of the document on the screen, whichever one another tab selects meanwhile.
  const loadDocumentCatalog: Wallet["loadDocumentCatalog"] = async () => ({
    ...(await wallet.loadDocumentCatalog()),
    selectedId: document.id,
  });
  return startProving({
    wallet: { ...wallet, loadDocumentCatalog },
    network: { client, hub, treesUrl, trustUrl, snapshotUrls },
    deviceProver: createBrowserProver({ keysUrl }),
    remoteProver: prover && remoteProver({ ...prover, chainId }),
    request,
    // With no page and no callback to hand it to, a contract's proof can only go to the chain.
    submit: request !== undefined && "consumer" in request && !asker && request.callback === undefined,
  });
}
