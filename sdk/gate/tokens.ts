import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

/** SHA-256 in hex. Web Crypto's digest is asynchronous, and in Node costs more than the rest of a request. */
export const hash = (text: string): string => bytesToHex(sha256(text));

/** 192 random bits in hex, which with SHA-256's padding fill one block. */
export const randomToken = (): string => bytesToHex(crypto.getRandomValues(new Uint8Array(24)));

export const isToken = (value: unknown): value is string => typeof value === "string" && /^[\da-f]{48}$/.test(value);

// A challenge has three names, each a hash of the one before. Its token claims it, and stays in the page. Its watch key
// reads its state, and is in the stream's URL. Its id is in the QR code, and gives neither of the others.

export const watchKeyOf = (token: string): string => hash(`watch ${token}`);

/** Shaped as a UUID of version 4, which is what the Self app takes for a user. */
export const challengeIdOf = (watchKey: string): string =>
  hash(`challenge ${watchKey}`).replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");

export const isChallengeId = (value: unknown): value is string =>
  typeof value === "string" && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(value);
