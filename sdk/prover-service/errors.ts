import { PassrootError } from "../encoding/errors";

/** A reason why the prover service did not start, or did not take a call. */
export class ServiceError extends PassrootError<
  "INVALID_OPTION" | "PORT_UNAVAILABLE" | "RATE_LIMITED" | "RELAY_NOT_OFFERED"
> {}
