// The one text in which a wallet is stored and backed up.
import { sha256 } from "@noble/hashes/sha2";
import { base64, hex } from "@scure/base";
import * as z from "zod";
import { concatBytes } from "../../documents/bytes";
import { textOf } from "../../documents/chip-text";
import { recordShape } from "../../documents/credential-file";
import { storedFormatOf } from "../../documents/credential-json";
import { isBase64, MAX_ENCODED_DOCUMENT_LENGTH } from "../../documents/encoded-document";
import { DOCUMENT_TYPE_NAMES } from "../../encoding/document-type";
import { damaged, tooNew, WalletError } from "./errors";
import { COST, NONCE_BYTES, SALT_BYTES, seal, unseal, type Sealed, type SealingKey } from "./sealing";

const FORMAT = "passroot.wallet";
const VERSION = 1;

const MAX_DOCUMENTS = 32;
const MAX_NOTE_LENGTH = 32_768;
const MAX_WALLET_LENGTH = 4 * 2 ** 20;
/** Room for the longest text in UTF-16. */
export const MAX_WALLET_BYTES = 2 * MAX_WALLET_LENGTH + 2;

const entryShape = z.strictObject({
  id: z.string().regex(/^[\da-f]{32}$/),
  documentType: z.enum(DOCUMENT_TYPE_NAMES),
  record: recordShape,
  document: z.string().max(MAX_ENCODED_DOCUMENT_LENGTH),
  note: z.string().max(MAX_NOTE_LENGTH).optional(),
});

const contentsShape = z
  .strictObject({
    phrase: z.string(),
    documents: z.array(entryShape).max(MAX_DOCUMENTS),
    selectedId: z.string().nullable(),
  })
  .refine(({ documents }) => new Set(documents.map(({ id }) => id)).size === documents.length)
  .refine(({ documents, selectedId }) =>
    selectedId === null ? documents.length === 0 : documents.some(({ id }) => id === selectedId),
  );

export type Entry = z.infer<typeof entryShape>;
export type Contents = z.infer<typeof contentsShape>;

const bytes = z
  .string()
  .refine(isBase64)
  .transform((text) => base64.decode(text));

const header = { format: z.literal(FORMAT), version: z.literal(VERSION) };

const envelopeShape = z.discriminatedUnion("encryption", [
  z.strictObject({ ...header, encryption: z.literal("none"), contents: contentsShape }),
  z.strictObject({
    ...header,
    encryption: z.literal("scrypt-aes-256-gcm"),
    cost: z.int().min(COST.least).max(COST.most),
    salt: bytes.refine(({ length }) => length === SALT_BYTES),
    nonce: bytes.refine(({ length }) => length === NONCE_BYTES),
    ciphertext: bytes,
    checksum: z.string(),
  }),
]);

export type Envelope = z.infer<typeof envelopeShape>;

/** It secures nothing. It tells damage from a wrong passphrase, so that nobody hunts for a passphrase they know. */
const checksumOf = ({ cost, salt, nonce, ciphertext }: Sealed): string =>
  hex.encode(sha256(concatBytes(Uint8Array.of(cost), salt, nonce, ciphertext)));

export const tooLarge = (): WalletError => damaged("it is larger than the limit of 4 MiB");

/** The parser's own error is dropped, because it quotes the text. */
function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged("it is cut short or is not valid JSON");
  }
}

function shaped<Value>(shape: z.ZodType<Value>, value: unknown): Value {
  const { data, error } = shape.safeParse(value);
  if (!error) return data;
  // The shapes have fixed keys, so a path holds nothing of the wallet's own.
  const field = error.issues[0]?.path.join(".") ?? "";
  throw damaged(field ? `its ${field} is missing, malformed or out of bounds` : "its fields are not those of a wallet");
}

/** Checks all that can be checked without the passphrase. */
export function parseEnvelope(saved: string | Uint8Array): Envelope {
  if (saved.length > MAX_WALLET_BYTES) throw tooLarge();
  // Trimming also takes off a byte-order mark.
  const text = (typeof saved === "string" ? saved : textOf(saved)).trim();
  if (text.length > MAX_WALLET_LENGTH) throw tooLarge();
  if (text === "") throw damaged("it is empty");
  if (!text.includes(`"${FORMAT}"`)) {
    const other = storedFormatOf(text);
    throw damaged(other === undefined ? "it is another kind of file" : `it is a file of the format "${other}"`);
  }
  const value = jsonOf(text);
  const { version } = Object(value) as { version?: unknown };
  if (typeof version === "number" && version > VERSION) throw tooNew();
  const envelope = shaped(envelopeShape, value);
  if (envelope.encryption !== "none" && envelope.checksum !== checksumOf(envelope)) {
    throw damaged("its bytes have changed since it was saved");
  }
  return envelope;
}

/** Gives nothing unless the wallet was saved under this very key, or under none if none is given. */
export async function contentsOf(envelope: Envelope, key: SealingKey | undefined): Promise<Contents | undefined> {
  if (envelope.encryption === "none") return key ? undefined : envelope.contents;
  const text = key && (await unseal(envelope, key));
  return text === undefined ? undefined : shaped(contentsShape, jsonOf(text));
}

async function bodyOf(contents: Contents, key: SealingKey | undefined): Promise<object> {
  if (!key) return { encryption: "none", contents };
  const sealed = await seal(JSON.stringify(contents), key);
  return {
    encryption: "scrypt-aes-256-gcm",
    cost: sealed.cost,
    salt: base64.encode(sealed.salt),
    nonce: base64.encode(sealed.nonce),
    ciphertext: base64.encode(sealed.ciphertext),
    checksum: checksumOf(sealed),
  };
}

/** Refuses whatever it could not read again. */
export async function formatWallet(contents: Contents, key: SealingKey | undefined): Promise<string> {
  const full = (limit: string): WalletError => new WalletError("WALLET_FULL", `A wallet holds at most ${limit}.`);
  if (contents.documents.length > MAX_DOCUMENTS) throw full(`${MAX_DOCUMENTS} documents`);
  if (contents.documents.some(({ note = "" }) => note.length > MAX_NOTE_LENGTH)) {
    throw full(`${MAX_NOTE_LENGTH} characters of notes on a document`);
  }
  // Half of the limit, so that it still fits once it is encrypted for a backup.
  if (new TextEncoder().encode(JSON.stringify(contents)).length > MAX_WALLET_LENGTH / 2) throw full("2 MiB");
  const body = await bodyOf(shaped(contentsShape, contents), key);
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...body }, null, 2)}\n`;
}
