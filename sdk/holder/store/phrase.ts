// The recovery phrase, and the secret that comes of it.
import { hkdf } from "@noble/hashes/hkdf";
import { sha512 } from "@noble/hashes/sha2";
import { generateMnemonic, mnemonicToSeedSync, validateMnemonic } from "@scure/bip39";
import { wordlist } from "@scure/bip39/wordlists/english";
import { bytesToNumber, FIELD_ORDER } from "../../encoding/field";
import { WalletError } from "./errors";

/** It keeps the secret apart from any coin's key under the same phrase. Another label would be another person. */
const SECRET_LABEL = "passroot.holder.secret.v1";

const WORD_COUNTS = [12, 15, 18, 21, 24];
const MAX_TYPED_LENGTH = 2000;

/** No two words of the list share their first four letters, which is all that a metal backup keeps. */
const UNIQUE_LETTERS = 4;

function refuse(fault: string): never {
  throw new WalletError("INVALID_PHRASE", `The recovery phrase ${fault}.`);
}

/** A numbered phrase that was copied from columns comes row by row, so numbers from 1 up settle the order. */
function wordsIn(text: string): string[] {
  const found = [...text.matchAll(/(?:(?<!\d)(\d+)[^\p{L}\d]*)?(\p{L}(?:\p{M}|\d*\p{L})*)/gu)];
  const sorted = found.toSorted((a, b) => Number(a[1] ?? 0) - Number(b[1] ?? 0));
  const isNumbered = sorted.every(([, number], i) => Number(number) === i + 1);
  return (isNumbered ? sorted : found).map(([, , word = ""]) => word);
}

function listedWord(typed: string): string | undefined {
  return wordlist.find((word) => (typed.length < UNIQUE_LETTERS ? word === typed : word.startsWith(typed)));
}

/** A new phrase of 12 words: 128 bits, which is more than the proofs' curve withstands. */
export const generatePhrase = (): string => generateMnemonic(wordlist, 128);

/**
 * A BIP-39 phrase in English as its standard spells it, from one in any case, with any spacing, punctuation or
 * numbering. A refusal names a word's position and never the word.
 */
export function parsePhrase(typed: string): string {
  if (typeof typed !== "string") refuse("is missing");
  if (typed.length > MAX_TYPED_LENGTH) refuse(`is longer than ${MAX_TYPED_LENGTH} characters`);
  const plain = typed.normalize("NFKD").toLowerCase();
  const words = wordsIn(plain.replace(/\p{Cf}/gu, ""));
  if (!WORD_COUNTS.includes(words.length)) refuse(`must have 12, 15, 18, 21 or 24 words, and has ${words.length}`);
  const phrase = words
    .map((word, i) => listedWord(word) ?? refuse(`has a mistake in word ${i + 1}, which is not on the list of words`))
    .join(" ");
  return validateMnemonic(phrase, wordlist) ? phrase : refuse("does not add up: a word is wrong or out of place");
}

/** HKDF-SHA-512 of the BIP-39 seed. It gives twice the field's bytes, so that the remainder has no bias to speak of. */
export function secretOfPhrase(phrase: string): bigint {
  const seed = mnemonicToSeedSync(parsePhrase(phrase));
  return bytesToNumber(hkdf(sha512, seed, undefined, SECRET_LABEL, 64)) % FIELD_ORDER;
}
