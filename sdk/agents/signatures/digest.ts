import { createHash } from "node:crypto";
import { dictionaryOf } from "./fields";

const HASHES = new Map([
  ["sha-256", "sha256"],
  ["sha-512", "sha512"],
]);

/** The value of `Content-Digest` (RFC 9530). */
export const contentDigest = (body: Uint8Array): string =>
  `sha-256=:${createHash("sha256").update(body).digest("base64")}:`;

/** Whether the header has a SHA-256 or SHA-512 digest, and each that it has is the body's. */
export function digestMatches(header: string | null, body: Uint8Array): boolean {
  if (header === contentDigest(body)) return true;
  const verdicts = [...(dictionaryOf(header ?? "") ?? [])].flatMap(([name, [digest]]) => {
    const hash = HASHES.get(name);
    if (hash === undefined) return [];
    return [digest instanceof ArrayBuffer && createHash(hash).update(body).digest().equals(new Uint8Array(digest))];
  });
  return verdicts.length > 0 && verdicts.every(Boolean);
}
