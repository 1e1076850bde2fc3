import { createHash } from "node:crypto";
import { decodeExactly } from "../signatures/encodings";
import { SignatureError } from "../signatures/errors";
import { ed25519Key, type Ed25519Key } from "../signatures/public-key";

export const NAMESPACE = /^[a-z\d][a-z\d-]{1,62}[a-z\d]$/;

const KEY_PREFIX = "ed25519:";

/** A namespace as a person typed it, in its one spelling. */
export function namespaceOf(typed: unknown): string {
  const namespace = typeof typed === "string" ? typed.trim().toLowerCase() : "";
  if (NAMESPACE.test(namespace)) return namespace;
  const rule = "3 to 64 letters, digits and hyphens, with no hyphen at either end";
  throw new SignatureError("INVALID_NAMESPACE", `A namespace is ${rule}.`);
}

export const didOf = (namespace: string): string => `did:sigilum:${namespace}`;

export const keyIdOf = (namespace: string, { bytes }: Ed25519Key): string =>
  `${didOf(namespace)}#ed25519-${createHash("sha256").update(bytes).digest("hex").slice(0, 16)}`;

export const formatSigilumKey = ({ bytes }: Ed25519Key): string => KEY_PREFIX + bytes.toString("base64");

/** Each key has one spelling, so keys can be compared as text. */
export function parseSigilumKey(text: unknown): Ed25519Key | undefined {
  if (typeof text !== "string" || !text.startsWith(KEY_PREFIX)) return undefined;
  return ed25519Key(decodeExactly(text.slice(KEY_PREFIX.length), "base64"));
}
