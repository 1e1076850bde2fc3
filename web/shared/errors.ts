import { isPassrootError, PassrootError } from "../../sdk/encoding/errors";

/** Something typed or picked that a form cannot take. */
export class InputError extends PassrootError<"INVALID_INPUT"> {
  constructor(message: string) {
    super("INVALID_INPUT", message);
  }
}

/** Only passroot's own messages are known to hold nothing of a document. */
export function messageOf(error: unknown): string {
  return isPassrootError(error) ? error.message : "Something unexpected went wrong: try again, or reload the page.";
}
