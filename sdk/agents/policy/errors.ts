import { PassrootError } from "../../encoding/errors";

/** A policy file that cannot be used. */
export class PolicyFileError extends PassrootError<"POLICY_INVALID" | "POLICY_UNREADABLE"> {
  /** The line at fault, from 1, if the file could be read. */
  line?: number;
}

export function faultAt(line: number, clause: string): PolicyFileError {
  return Object.assign(new PolicyFileError("POLICY_INVALID", `Line ${line} of the policy: ${clause}.`), { line });
}
