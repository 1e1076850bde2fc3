// What a dApp or a backend asks of a wallet, and what it hears back. Both are plain JSON.
import type { Address, Hex } from "viem";
import type { Policy } from "../encoding/policy";
import type { Revealable } from "../encoding/record";
import type { Disclosure } from "../encoding/statement";

interface CommonRequest {
  version: 1;
  /** Random. The result repeats it. */
  id: string;
  /** The asker's own word, which nobody has checked. */
  appName: string;
  chainId: number;
  scopeSeed: string;
  /** Who the proof speaks for: an address, or for a backend also up to 32 bytes of hex or a UUID. */
  user: string;
  userData?: Hex;
  /** Facts to reveal beyond those that the policy demands. */
  reveal?: readonly Revealable[];
  /** In Unix seconds. */
  expiresAt?: number;
}

/** The policy is read from the consumer, so that the request cannot misstate it. */
export interface ContractProofRequest extends CommonRequest {
  consumer: Address;
  /** Where the wallet POSTs the result. */
  callback?: string;
}

/** The proof is POSTed to `endpoint`, from whose host the scope is derived. */
export interface BackendProofRequest extends CommonRequest {
  endpoint: string;
  policy: Policy;
}

export type ProofRequest = ContractProofRequest | BackendProofRequest;

/**
 * A wallet's answer. It is the wallet's word: only the consumer or the backend verifies. A failure does not say which
 * rule the holder broke, as that would be a fact which they never agreed to show.
 */
export type ProofResult =
  | { id: string; success: true; disclosure: Disclosure; transactionHash?: Hex }
  | { id: string; success: false; code: "DECLINED" | "FAILED" };
