import type { Address } from "viem";
import { LocalChainError } from "./errors";

/** An EIP-1193 provider, such as Hardhat's `network.provider`. */
export interface Provider {
  request(call: { method: string; params?: unknown }): Promise<unknown>;
}

/** The chains on which the contracts take dev keys: see `Chains.sol`. */
export const LOCAL_CHAIN_IDS = [31337, 1337];

interface Answer {
  result?: unknown;
  error?: { code: number; message: string; data?: unknown };
}

/** A provider over HTTP. A node's refusal keeps its `code` and `data`, from which viem and ethers read a revert. */
export function httpProvider(url: string): Provider {
  return {
    async request({ method, params = [] }) {
      const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
      const { result, error } = await fetch(url, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body,
      })
        .then((response) => response.json() as Promise<Answer>)
        .catch(() => {
          throw new LocalChainError("CHAIN_UNAVAILABLE", "The local chain has stopped.");
        });
      if (error) throw Object.assign(new Error(error.message), error);
      return result;
    },
  };
}

/** The id and the unlocked accounts of a chain. Refuses one that is not local. */
export async function readLocalChain(provider: Provider): Promise<{ chainId: number; accounts: Address[] }> {
  if (typeof (provider as Partial<Provider> | null)?.request !== "function") {
    const advice = "in Hardhat, pass hre.network.provider";
    throw new LocalChainError("INVALID_PROVIDER", `The provider has no EIP-1193 request function: ${advice}.`);
  }
  const chainId = Number(await provider.request({ method: "eth_chainId" }));
  if (!LOCAL_CHAIN_IDS.includes(chainId)) {
    const rule = `they go only on a local chain (id ${LOCAL_CHAIN_IDS.join(" or ")})`;
    throw new LocalChainError(
      "CHAIN_NOT_LOCAL",
      `Anyone can forge proofs for dev keys, so ${rule}, not on ${chainId}.`,
    );
  }
  const accounts = (await provider.request({ method: "eth_accounts" })) as Address[];
  if (accounts.length === 0) throw new LocalChainError("NO_ACCOUNT", "The local chain has no unlocked account.");
  return { chainId, accounts };
}
