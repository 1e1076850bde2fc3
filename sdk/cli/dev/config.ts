import type { Address } from "viem";
import type { Policy } from "../../encoding/policy";

/** What `passroot dev` prints, and serves as `/config.json`. */
export interface DevConfig {
  version: 1;
  note: string;
  rpcUrl: string;
  chainId: number;
  hub: Address;
  /** A `ProofOfHuman`. */
  consumer: Address;
  scopeSeed: string;
  policy: Policy;
  /** Unlocked and funded. */
  accounts: Address[];
  treesUrl: string;
  peopleUrl: string;
  people: string[];
  /** The proving keys of the small circuits. */
  keysUrl: string;
  proverUrl: string;
  walletUrl: string;
  dappUrl: string;
}
