import * as backend from "../backend/errors";
import { isPassrootError, PassrootError } from "../encoding/errors";

/** Each code with the status that it is answered by. `INVALID_OPTION` is thrown at start-up, and never answered. */
export const STATUSES = {
  INVALID_OPTION: 500,
  MALFORMED_REQUEST: 400,
  PROOF_REFUSED: 403,
  WRONG_ORIGIN: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  NOTHING_TO_CLAIM: 409,
  CHALLENGE_CLOSED: 410,
  BODY_TOO_LARGE: 413,
  TOO_MANY_REQUESTS: 429,
  PROVIDER_FAILED: 503,
  STORE_FAILED: 503,
} as const;

/** A wrong option, or a request that the gate turns down. The caller is shown its message. */
export class GateError extends PassrootError<keyof typeof STATUSES> {}

export function refuseOption(message: string): never {
  throw new GateError("INVALID_OPTION", message);
}

/** Runs one of the project's shared checks, and gives its refusal as a gate's. */
export function asOption<Result>(check: () => Result, reword = (message: string): string => message): Result {
  try {
    return check();
  } catch (error) {
    if (!isPassrootError(error)) throw error;
    return refuseOption(reword(error.message));
  }
}

export const assertKnownOptions = (owner: string, options: unknown, known: readonly string[]): void =>
  asOption(() => backend.assertKnownOptions(owner, options, known));

export const positiveOption = (name: string, value: number): number =>
  asOption(() => backend.positiveOption(name, value));
