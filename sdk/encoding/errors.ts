const BRAND = Symbol.for("passroot.error");

/**
 * The base of every error that passroot throws on purpose. `code` is stable and meant for programs. The message is one
 * sentence that names the cause; it never holds a secret or anything read from an identity document.
 */
export class PassrootError<Code extends string = string> extends Error {
  readonly code: Code;

  constructor(code: Code, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** A program may load the package both by `import` and by `require`, and then has two copies of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === PassrootError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}

/** A value that the byte layouts cannot carry. */
export class EncodingError extends PassrootError<
  "INVALID_RECORD" | "INVALID_POLICY" | "INVALID_DATE" | "INVALID_SCOPE" | "INVALID_CONTEXT" | "INVALID_PROOF"
> {}

export function isPassrootError(error: unknown): error is PassrootError {
  return error instanceof PassrootError;
}

/** Text from outside, cut to a length and with nothing in it that could steer a terminal or forge a line of a log. */
export const printable = (text: string, length = 100): string => text.slice(0, length).replace(/[\p{Cc}\p{Cf}]/gu, "?");
