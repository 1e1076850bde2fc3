// What each thrown error means for a flow.
import { isPassrootError, PassrootError } from "../../encoding/errors";
import { PolicyError } from "../../prover/policy-check";
import type { ProvingSnapshot } from "./snapshot";

/** A flow that cannot go on, for a cause that neither the chain nor a prover names. */
export class ProvingError extends PassrootError<
  | "DOCUMENT_NOT_FOUND"
  | "REQUEST_EXPIRED"
  | "WRONG_CHAIN"
  | "NO_PROVER"
  | "NO_SENDER"
  | "NO_TREES_URL"
  | "TRUST_FETCH_FAILED"
  | "REGISTERED_WITH_OTHER_SECRET"
  | "REGISTRATION_MISMATCH"
  | "OUT_OF_DATE"
  | "SEND_REFUSED"
  | "TRANSACTION_NOT_SEEN"
  | "BACKEND_REFUSED"
  | "BACKEND_UNANSWERED"
  | "JOURNAL_UNREADABLE"
> {}

export const FAILURE_STATES = [
  "error",
  "failure",
  "passport_not_supported",
  "passport_data_not_found",
  "account_recovery_choice",
] as const;

export type FailureState = (typeof FAILURE_STATES)[number];

export type Fault = Required<Pick<ProvingSnapshot, "error_code" | "reason">> &
  Pick<ProvingSnapshot, "rule"> & { state: FailureState };

/** The same step may well succeed a moment later. */
const TRANSIENT = [
  "RPC_FAILED",
  "TREE_MISMATCH",
  "CHAIN_UNSTABLE",
  "TREES_FETCH_FAILED",
  "TREE_SNAPSHOT_FETCH_FAILED",
  "TRUST_FETCH_FAILED",
  "KEY_FETCH_FAILED",
  "PROVER_BUSY",
  "QUEUE_UNAVAILABLE",
  "RELAY_PENDING",
  "RELAY_UNAVAILABLE",
  "WALLET_BUSY",
];

/** The chain has moved on from what was read, so it must be read again, and any proof of it is of no use. */
const OUT_OF_DATE = [
  "OUT_OF_DATE",
  "POLICY_MISMATCH",
  "PROOF_DATE_STALE",
  "IDENTITY_ROOT_EXPIRED",
  "IDENTITY_ROOT_UNKNOWN",
  "SIGNER_ROOT_EXPIRED",
  "SIGNER_ROOT_UNKNOWN",
  "SNAPSHOT_SUPERSEDED",
  "SNAPSHOT_GRACE_OVER",
  "SNAPSHOT_UNKNOWN",
  "DOCUMENT_ALREADY_REGISTERED",
  // Governance may have replaced the key.
  "INVALID_PROOF",
];

/** Any other code is an `error`, which the holder may retry. */
const STATE_CODES: Record<Exclude<FailureState, "error">, readonly string[]> = {
  failure: [
    "POLICY_NOT_MET",
    "DOCUMENT_EXPIRED",
    "SANCTIONED",
    "INVALID_REQUEST",
    "INVALID_POLICY",
    "INVALID_SCOPE",
    "INVALID_CONTEXT",
    "REQUEST_EXPIRED",
    "WRONG_CHAIN",
    "SCOPE_MISMATCH",
    "SCOPE_NOT_SET",
    "POLICY_UNKNOWN",
    "NO_CONTRACT",
    "CONSUMER_REVERTED",
    "BACKEND_REFUSED",
    "REGISTRATION_MISMATCH",
  ],
  passport_not_supported: ["UNSUPPORTED", "CIRCUIT_UNKNOWN", "SIGNER_UNKNOWN", "SIGNER_NEEDS_GOVERNANCE", "NO_PROVER"],
  passport_data_not_found: ["DOCUMENT_NOT_FOUND"],
  account_recovery_choice: ["REGISTERED_WITH_OTHER_SECRET"],
};

/** These errors quote a node or a consumer, which may repeat the facts that a proof shows. */
const OWN_REASONS: Partial<Record<string, string>> = {
  RPC_FAILED: "The node cannot be reached, or did not carry out a request.",
  CONSUMER_REVERTED: "The contract that asks has refused, by a rule of its own.",
};

export const hasCode = (error: unknown, ...codes: readonly string[]): boolean =>
  isPassrootError(error) && codes.includes(error.code);

export const isTransient = (error: unknown): boolean => hasCode(error, ...TRANSIENT);
export const isOutOfDate = (error: unknown): boolean => hasCode(error, ...OUT_OF_DATE);

export const outOfDate = (): ProvingError =>
  new ProvingError("OUT_OF_DATE", "The chain has changed since it was read: try again.");

export function faultOf(error: unknown): Fault {
  // A foreign error's message may hold anything.
  if (!isPassrootError(error)) {
    return { state: "error", error_code: "UNEXPECTED", reason: "The wallet met a fault that it does not know." };
  }
  const { code, message } = error;
  return {
    state: FAILURE_STATES.find((state) => state !== "error" && STATE_CODES[state].includes(code)) ?? "error",
    error_code: code,
    reason: OWN_REASONS[code] ?? message,
    ...(error instanceof PolicyError && { rule: error.rule }),
  };
}
