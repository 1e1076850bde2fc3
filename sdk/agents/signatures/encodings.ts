import { isPlainObject } from "../../encoding/policy-shape";

/** Takes only the one spelling that an encoder gives. Node's own decoder skips whatever it does not know. */
export function decodeExactly(text: unknown, encoding: "base64" | "base64url"): Buffer | undefined {
  if (typeof text !== "string") return undefined;
  const bytes = Buffer.from(text, encoding);
  return bytes.toString(encoding) === text ? bytes : undefined;
}

/** Gives nothing for any other text. The parser's own error would quote it, and it may hold a private key. */
export function jsonObjectOf(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isPlainObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
