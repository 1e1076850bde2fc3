import { HTTPException } from "hono/http-exception";
import type { ZodError } from "zod";
import { isPassrootError, printable } from "../encoding/errors";
import type { ServiceContext } from "./context";
import { ApiError, invalid } from "./errors";

const MAX_FAULTS = 10;

/** `whole` names the part of the request, for a fault that is in no one field. */
export function invalidRequest({ issues }: ZodError, whole: string): ApiError {
  const faults = issues.flatMap((issue) =>
    issue.code === "unrecognized_keys"
      ? issue.keys.map((key) => ({ path: [...issue.path, key], message: "there is no such field" }))
      : [{ path: issue.path, message: issue.message.replace(/^Invalid input: /, "") }],
  );
  return invalid(
    faults.slice(0, MAX_FAULTS).map(({ path, message }) => ({ field: printable(path.join(".")) || whole, message })),
  );
}

function refusalOf(error: Error, log: (cause: string) => void): ApiError {
  if (error instanceof ApiError) return error;
  // Hono's validators throw these.
  if (error instanceof HTTPException && error.status === 400) {
    return invalid([{ field: "body", message: "expected JSON" }], "INVALID_JSON");
  }
  if (error instanceof HTTPException && error.status === 415) {
    return invalid([{ field: "content-type", message: "expected application/json" }]);
  }
  log(causeOf(error));
  const code = isPassrootError(error) ? error.code : undefined;
  if (code === "DB_UNAVAILABLE" || code === "STORE_FULL") {
    const [shown, message] =
      code === "DB_UNAVAILABLE"
        ? [code, "The database is unavailable."]
        : ["SERVICE_UNAVAILABLE", "The service is overloaded."];
    return new ApiError(503, shown, message, { headers: { "Retry-After": "5" } });
  }
  return new ApiError(500, "INTERNAL_ERROR", "The service failed, and has logged it.");
}

/** For the log. The message of another's error can quote a request, so its kind and place are given instead. */
export function causeOf(error: unknown): string {
  if (isPassrootError(error)) return error.message;
  const { name, code, stack = "" } = Object(error) as Partial<NodeJS.ErrnoException>;
  const place = /^ {4}(at .*)$/m.exec(stack)?.[1];
  return printable(["Unexpected", name, code, place].filter(Boolean).join(" "), 300);
}

export function answerError(error: Error, c: ServiceContext): Response {
  const { status, message, code, details, headers } = refusalOf(error, c.var.parts.log);
  return c.json({ error: message, code, details }, status, headers);
}
