// AES-256-GCM under a key that scrypt makes of a passphrase.
import { scryptAsync } from "@noble/hashes/scrypt";
import { WalletError } from "./errors";

/** Of scrypt: N is 2^cost, with r = 8 and p = 1. The most is also all that a stored file can make a device spend. */
export const COST = { least: 10, usual: 17, most: 18 };
export const SALT_BYTES = 16;
export const NONCE_BYTES = 12;

const PASSPHRASE_LENGTH = { least: 8, most: 1024 };

type Bytes = Uint8Array<ArrayBuffer>;

export interface KeyRecipe {
  cost: number;
  salt: Uint8Array;
}

export interface SealingKey extends KeyRecipe {
  /** It cannot be exported, so a script that finds it later cannot carry it off. */
  key: CryptoKey;
}

export interface Sealed extends KeyRecipe {
  nonce: Uint8Array;
  ciphertext: Uint8Array;
}

const utf8 = (text: string): Bytes => new TextEncoder().encode(text);
const randomBytes = (length: number): Bytes => crypto.getRandomValues(new Uint8Array(length));

/** The recipe needs no place in the authenticated data: another recipe gives another key. */
const gcm = (nonce: Uint8Array): AesGcmParams => ({
  name: "AES-GCM",
  iv: new Uint8Array(nonce),
  additionalData: utf8("passroot.wallet.v1"),
});

function invalid(message: string): WalletError {
  return new WalletError("INVALID_PASSPHRASE", message);
}

export async function deriveKey(passphrase: string, { cost, salt }: KeyRecipe): Promise<SealingKey> {
  if (!("subtle" in crypto)) {
    throw new WalletError("STORAGE_FAILED", "A browser encrypts only on a page from HTTPS or localhost.");
  }
  // Keyboards differ in how they compose an accented letter.
  const bytes = await scryptAsync(utf8(passphrase.normalize("NFKC")), salt, { N: 2 ** cost, r: 8, p: 1, dkLen: 32 });
  const key = await crypto.subtle.importKey("raw", bytes as Bytes, "AES-GCM", false, ["encrypt", "decrypt"]);
  bytes.fill(0);
  return { cost, salt, key };
}

/** A key under a fresh salt, for a passphrase that is being chosen. */
export async function newKey(passphrase: string | undefined, cost = COST.usual): Promise<SealingKey> {
  const { least, most } = PASSPHRASE_LENGTH;
  if (typeof passphrase !== "string" || passphrase.length < least || passphrase.length > most) {
    throw invalid(`A passphrase of ${least} to ${most} characters is needed.`);
  }
  if (!Number.isInteger(cost) || cost < COST.least || cost > COST.most) {
    throw invalid(`A passphrase's cost must be a whole number from ${COST.least} to ${COST.most}.`);
  }
  return deriveKey(passphrase, { cost, salt: randomBytes(SALT_BYTES) });
}

export async function seal(text: string, { cost, salt, key }: SealingKey): Promise<Sealed> {
  const nonce = randomBytes(NONCE_BYTES);
  return { cost, salt, nonce, ciphertext: new Uint8Array(await crypto.subtle.encrypt(gcm(nonce), key, utf8(text))) };
}

/** Gives nothing if this key did not seal these bytes. */
export function unseal({ nonce, ciphertext }: Sealed, { key }: SealingKey): Promise<string | undefined> {
  return crypto.subtle.decrypt(gcm(nonce), key, new Uint8Array(ciphertext)).then(
    (bytes) => new TextDecoder().decode(bytes),
    () => undefined,
  );
}
