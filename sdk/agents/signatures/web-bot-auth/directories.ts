import { isPlainObject } from "../../../encoding/policy-shape";
import { parseWebAddress } from "../../../sanctions/http";
import { refuseFile } from "../key-file";
import { fetchDocument, refuseSource } from "../remote";
import { keySetOf, listedKeyOf, type KeySet } from "./key-set";
import { documentAt } from "./signature-agent";

const MAX_KEYS = 100;
const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

export const ADDRESS_RULE = "an https address (or http on this machine) with no login";

/** An entry of an allow-list, in the spelling that requests are compared with. */
export function allowedDocument(address: unknown): string | undefined {
  const url = typeof address === "string" ? documentAt(address) : undefined;
  return url && (url.protocol === "https:" || LOOPBACK.includes(url.hostname)) ? url.href : undefined;
}

/** An address on each line, with comments after `#`: the form of a registry of signature agents. */
export function parseAllowList(file: string, text: string): Set<string> {
  return new Set(
    text.split(/\r\n?|\n/).flatMap((line, index) => {
      const address = line.replace(/#.*/s, "").trim();
      if (address === "") return [];
      return (
        (!/\s/.test(address) && allowedDocument(address)) ||
        refuseFile(file, `line ${index + 1} is not ${ADDRESS_RULE}`)
      );
    }),
  );
}

/** A card's keys, or their address. Gives a fault as a clause. */
export function keysOfCard(card: Record<string, unknown>, url: URL): { jwks: unknown } | URL | string {
  const { client_id: id, jwks, jwks_uri: address } = card;
  if (id !== url.href) return "its card's client_id is not the card's own address";
  if ((jwks === undefined) === (address === undefined)) return "its card must have exactly one of jwks and jwks_uri";
  if (jwks !== undefined) return { jwks };
  return (typeof address === "string" && parseWebAddress(address)) || "its card's jwks_uri is no web address";
}

/** Someone else's JWKS, in which a key of another kind is passed over. */
function publishedKeys(jwks: unknown, url: URL): KeySet {
  const keys: unknown = isPlainObject(jwks) && jwks.keys;
  if (!Array.isArray(keys)) return refuseSource(url, "its answer is not a JWKS");
  if (keys.length > MAX_KEYS) refuseSource(url, `it lists more than ${MAX_KEYS} keys`);
  return keySetOf(keys.map(listedKeyOf).filter((listed) => typeof listed !== "string"));
}

/**
 * Fetches a JWKS or a card from an allowed address. The document says which it is, so a request's `type` steers nothing.
 * A card may point on to its own origin, or to another allowed address.
 */
export async function fetchKeys(url: URL, isAllowed: (href: string) => boolean, timeoutMs: number): Promise<KeySet> {
  const get = async (from: URL): Promise<Record<string, unknown>> =>
    (await fetchDocument(from, timeoutMs)) ?? refuseSource(from, "it answered 404");
  const document = await get(url);
  if (!("client_id" in document)) return publishedKeys(document, url);
  const keys = keysOfCard(document, url);
  if (typeof keys === "string") return refuseSource(url, keys);
  if (!(keys instanceof URL)) return publishedKeys(keys.jwks, url);
  if (keys.origin === url.origin || isAllowed(keys.href)) return publishedKeys(await get(keys), keys);
  return refuseSource(url, "its card's jwks_uri is on another origin, and is not allowed");
}
