import type { ContentfulStatusCode } from "hono/utils/http-status";
import { PassrootError } from "../encoding/errors";

export interface FieldFault {
  field: string;
  message: string;
}

/** Thrown anywhere under a route, it rolls the transaction back and becomes `{ error, code, details? }`. */
export class ApiError extends PassrootError {
  readonly details?: readonly FieldFault[];
  readonly headers?: Record<string, string>;

  constructor(
    readonly status: ContentfulStatusCode,
    code: string,
    message: string,
    extras: Pick<ApiError, "details" | "headers"> = {},
  ) {
    super(code, message);
    this.details = extras.details;
    this.headers = extras.headers;
  }
}

export const notFound = (thing: string): ApiError => new ApiError(404, "NOT_FOUND", `There is no such ${thing}.`);

export const forbidden = (message: string): ApiError => new ApiError(403, "FORBIDDEN", message);

export function invalid(details: readonly FieldFault[], code = "VALIDATION_ERROR"): ApiError {
  const message = details.map(({ field, message }) => `${field}: ${message}`).join("; ");
  return new ApiError(400, code, `Invalid ${message}.`, { details });
}
