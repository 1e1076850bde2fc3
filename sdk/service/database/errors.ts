import { PassrootError } from "../../encoding/errors";

export class DatabaseError extends PassrootError<
  "DB_UNAVAILABLE" | "DB_TOO_NEW" | "DB_DRIVER_MISSING" | "DATA_LOCKED" | "DATA_UNUSABLE"
> {}

/** The SQLSTATE classes that blame the moment and not the statement: connection, login, deadlock, disk, shutdown. */
const PASSING_STATES = /^(08|25006|25P03|28|3D|40|53|55P03|57|58)/;

const REASONS: Partial<Record<string, string>> = {
  "28000": "the user is refused",
  "28P01": "the password is refused",
  "3D000": "there is no such database",
  "53100": "its disk is full",
};

/** A driver's error can quote a password or a row, so only its code is told. */
export function unavailable(cause: unknown): DatabaseError {
  const { code } = Object(cause) as { code?: unknown };
  const reason = typeof code === "string" ? (REASONS[code] ?? code) : "no answer";
  return new DatabaseError("DB_UNAVAILABLE", `The database is unavailable (${reason}).`, { cause });
}

/** Leaves the refusal of a statement as it is, with its `code` and `constraint`. Anything else is an outage. */
export function rethrow(error: unknown): never {
  const { code, severity } = Object(error) as { code?: string; severity?: string };
  throw severity !== undefined && !PASSING_STATES.test(code ?? "") ? error : unavailable(error);
}
