import { PassrootError } from "../../encoding/errors";

/** A proof that the relay did not send, or did not see mined. */
export class RelayError extends PassrootError<
  | "INVALID_OPTION"
  | "RELAY_CONSUMER_NOT_ALLOWED"
  | "RELAY_TOO_LARGE"
  | "RELAY_GAS_LIMIT"
  | "RELAY_FEE_LIMIT"
  | "RELAY_RATE_LIMIT"
  | "RELAY_BUDGET_SPENT"
  | "RELAY_NO_FUNDS"
  | "RELAY_UNAVAILABLE"
  | "RELAY_STATE_DAMAGED"
  | "RELAY_PENDING"
  | "RELAY_DISPLACED"
> {}

export const redisFailed = (): RelayError =>
  new RelayError("RELAY_UNAVAILABLE", "The relay cannot reach its records: try again later.");
