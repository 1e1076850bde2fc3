// What a screen sees of a proving flow.
import type { Address, Hex } from "viem";
import type { DocumentType } from "../../encoding/document-type";
import type { Policy } from "../../encoding/policy";
import type { IdentityRecord } from "../../encoding/record";
import type { PolicyRule } from "../../prover/policy-check";
import type { ConnectionStatus } from "../ports";
import type { ProofResult } from "../request";

export type ProvingState =
  | "idle"
  | "parsing_id_document"
  | "fetching_data"
  | "validating_document"
  | "init_tee_connexion"
  | "ready_to_prove"
  | "proving"
  | "post_proving"
  | "completed"
  /** Something broke, and `retry` may mend it. */
  | "error"
  /** The holder, the request or the proof was refused. */
  | "failure"
  | "passport_not_supported"
  | "passport_data_not_found"
  /** The document is registered under another secret. */
  | "account_recovery_choice"
  | "cancelled";

/** Who sends a transaction: the remote prover, or the network's `sender`. */
export type Courier = "relay" | "sender";

export interface RegistrationReview {
  /** With `remote`, the whole document goes to the attested prover. */
  provedOn: "device" | "remote";
  sentBy: Courier;
  /** The signer's certificate goes to the chain first, which shows the document's country. */
  submitsSigner: boolean;
}

export interface DisclosureReview {
  /** The asker's own word, which nobody has checked. */
  appName: string;
  asker: { consumer: Address } | { host: string };
  /** A consumer's is read from the chain. */
  policy: Policy;
  /** Every fact that the proof shows, with its value. */
  shown: Partial<IdentityRecord>;
  /** Who the proof speaks for, and the data that it vouches for. */
  user: Hex;
  userData: Hex;
  /** Where the proof goes: to the chain, to a backend's endpoint, or only back to the asker in the result. */
  sentBy: Courier | "endpoint" | "asker";
  /** The host that the result is also posted to. */
  callbackHost?: string;
}

/** All that a confirmation agrees to. */
export interface Review {
  documentType: DocumentType;
  /** Absent if the document is registered already. */
  registration?: RegistrationReview;
  /** Absent if there is no request. */
  disclosure?: DisclosureReview;
}

export interface ProvingSnapshot {
  state: ProvingState;
  phase: "register" | "disclose";
  /** There from `ready_to_prove` on, and in a `failure` that names a rule. */
  review?: Review;
  /** The terms have changed since they were confirmed, so the holder is asked again. */
  reviewChanged: boolean;
  /** The latest line about the work under way. */
  progress?: string;
  /** Of the node and the remote prover together. */
  connection: ConnectionStatus;
  error_code?: string;
  /** One sentence, with nothing from the document in it. */
  reason?: string;
  /** The rule that the holder fails. It is for their eyes only. */
  rule?: PolicyRule;
  /** What has begun to leave for the chain or the asker. Cancelling cannot call it back. */
  maybeSent: { registration: boolean; disclosure: boolean };
  registrationHash?: Hex;
  /**
   * The answer for the asker, in every end state of a flow with a request. Pass a failure on only when the holder says
   * so: one that came by itself would tell the asker that they fail the policy.
   */
  result?: ProofResult;
}

export interface ProvingFlow {
  getSnapshot: () => ProvingSnapshot;
  /** Calls the listener now and on each change. Gives the function that unsubscribes. */
  subscribe: (listener: (snapshot: ProvingSnapshot) => void) => () => void;
  /** Agrees to the review. It counts only in `ready_to_prove`. */
  confirm: () => void;
  /** The holder declines or gives up: stops the work, and tells the request's `callback`. It counts until `completed`. */
  cancel: () => void;
  /** Stops the work and tells nobody, as closing the page would. A new flow for the same request goes on from there. */
  stop: () => void;
  /** Goes on after `error`, without repeating what is done. */
  retry: () => void;
}
