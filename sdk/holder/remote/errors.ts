import { PassrootError } from "../../encoding/errors";

/** A reason why a remote prover was not trusted, not reached, or not understood. */
export class ChannelError extends PassrootError<
  | "INVALID_SETTINGS"
  | "ATTESTATION_REFUSED"
  | "PROVER_MISMATCH"
  | "PROVER_UNREACHABLE"
  | "MESSAGE_TOO_LARGE"
  | "CHANNEL_BROKEN"
  | "CHANNEL_CLOSED"
> {}
