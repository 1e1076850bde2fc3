// Where this wallet runs.
import type { WalletNetwork } from "../../sdk/holder/browser/config";
import { indexedDbStorage } from "../../sdk/holder/store/indexed-db";
import { LOCAL_CHAIN_IDS } from "../../sdk/local/provider";

export const storage = indexedDbStorage();

export const isFramed = window.parent !== window;

export const isLocal = ({ chainId }: WalletNetwork): boolean => LOCAL_CHAIN_IDS.includes(chainId);
