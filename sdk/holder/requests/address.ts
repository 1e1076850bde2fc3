import { parseWebAddress } from "../../sanctions/http";

/** Without `[::1]`, which a content security policy cannot name. */
const LOOPBACK = ["localhost", "127.0.0.1"];

export const SECURE_ADDRESS = "an https URL, or an http one on localhost, with no password or fragment";

/**
 * An address that nobody on the way can read or change, or else nothing. Its host must be spelt as a browser reads it,
 * letter case aside, since a backend's scope is derived from the text and the proof goes to the parsed address.
 */
export function parseSecureAddress(text: unknown): URL | undefined {
  if (typeof text !== "string" || !/^https?:\/\/[!-~]+$/.test(text) || /[#\\]/.test(text)) return undefined;
  const url = parseWebAddress(text);
  if (!url || !`${text.toLowerCase()}/`.startsWith(`${url.origin}/`)) return undefined;
  return url.protocol === "https:" || LOOPBACK.includes(url.hostname) ? url : undefined;
}

export const isSecureOrigin = (text: unknown): text is string => {
  const url = parseSecureAddress(text);
  return url !== undefined && url.origin === text;
};
