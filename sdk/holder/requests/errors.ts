import { PassrootError } from "../../encoding/errors";

/** A request, a link or a result that cannot be read, or a result that did not arrive. */
export class RequestError extends PassrootError<
  "INVALID_REQUEST" | "INVALID_LINK" | "INVALID_RESULT" | "CALLBACK_FAILED"
> {}
