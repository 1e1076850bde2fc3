// All that this dApp does with passroot. In a project of your own, import from "passroot" and "passroot/holder/requests".
import { createWalletClient, custom, defineChain, http, isAddressEqual, parseAbiItem, publicActions } from "viem";
import type { EIP1193Provider } from "viem";
import type { DevConfig } from "../../sdk/cli/dev/config";
import { verify } from "../../sdk/client";
import { askWallet, createProofRequest, encodeRequestLink } from "../../sdk/holder/requests";

const VERIFIED = parseAbiItem("event HumanVerified(address indexed user, uint256 indexed nullifier)");

export type Step = "asking" | "sending" | "sent" | "declined" | "failed" | "dismissed" | "blocked";

export interface Gate {
  user: string;
  /** The request as a link, for a wallet elsewhere. That wallet has the proof relayed to the chain. */
  link: string;
  /** Call it straight from a click, or the browser blocks the popup. It gives the last step. */
  prove: (onStep: (step: Step) => void) => Promise<Step>;
  /** The consumer's word, which is the only one that counts. It gives the transaction, if there is one. */
  readVerification: () => Promise<string | undefined>;
}

export const injectedWallet = (window as { ethereum?: EIP1193Provider }).ethereum;

/** An injected wallet's account if there is one, and otherwise one that the dev chain keeps unlocked. */
async function connect({ chainId, rpcUrl, accounts }: DevConfig) {
  const nativeCurrency = { name: "Ether", symbol: "ETH", decimals: 18 };
  const chain = defineChain({
    id: chainId,
    name: "passroot dev",
    nativeCurrency,
    rpcUrls: { default: { http: [rpcUrl] } },
  });
  const transport = injectedWallet ? custom(injectedWallet) : http();
  const wallet = createWalletClient({ chain, transport });
  const [account] = injectedWallet ? await wallet.requestAddresses() : accounts;
  if (!account) throw new Error("There is no account to send from.");
  if ((await wallet.getChainId()) !== chainId) await wallet.switchChain(chain).catch(() => wallet.addChain({ chain }));
  return createWalletClient({ account, chain, transport, pollingInterval: 500 }).extend(publicActions);
}

export async function openGate(config: DevConfig): Promise<Gate> {
  const { chainId, consumer, scopeSeed, walletUrl } = config;
  const client = await connect(config);
  const user = client.account.address;
  const newRequest = () => createProofRequest({ appName: "The Night Market", chainId, consumer, scopeSeed, user });
  // ProofOfHuman keeps no state but its events. Earlier ones are left out, so that a reload starts the example afresh.
  const firstBlock = (await client.getBlockNumber()) + 1n;

  return {
    user,
    link: encodeRequestLink(walletUrl, newRequest()),

    async prove(onStep) {
      onStep("asking");
      const outcome = await askWallet({ walletUrl, request: newRequest() });
      if (outcome.type === "dismiss") return outcome.reason === "blocked" ? "blocked" : "dismissed";
      const { result } = outcome;
      if (!result.success) return result.code === "DECLINED" ? "declined" : "failed";
      // A wallet's answer could name any contract, and this account is about to call it.
      if (!isAddressEqual(result.disclosure.context.consumer, consumer)) return "failed";
      onStep("sending");
      await verify(client, { disclosure: result.disclosure });
      return "sent";
    },

    async readVerification() {
      const logs = await client.getLogs({
        address: consumer,
        event: VERIFIED,
        args: { user },
        fromBlock: firstBlock - 1n,
      });
      return logs.find(({ blockNumber }) => blockNumber >= firstBlock)?.transactionHash;
    },
  };
}
