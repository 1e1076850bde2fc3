import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { decodeText } from "../../sanctions/decode-text";
import { reasonOf } from "../../sanctions/files";
import { JobError } from "../../holder/pool/errors";

export const KEY_BYTES = 32;

const VERSION = "1";
const [NONCE_BYTES, TAG_BYTES] = [12, 16];
const MAX_KEY_FILE_BYTES = 1024;

/** What a sealed text is. One kind cannot be passed off as another. */
export type SealedKind = "order" | "progress" | "outcome";

/** Hides what servers and workers leave in Redis. An envelope is `1.` and the base64url of nonce, ciphertext and tag. */
export class Cipher {
  readonly #sealKey: Buffer;
  readonly #nameKey: Buffer;

  constructor(key: Uint8Array) {
    if (key.length !== KEY_BYTES) throw new JobError("QUEUE_KEY_INVALID", `A queue's key must be ${KEY_BYTES} bytes.`);
    const derive = (use: string): Buffer =>
      Buffer.from(hkdfSync("sha256", key, "", `passroot.queue.v${VERSION}.${use}`, KEY_BYTES));
    [this.#sealKey, this.#nameKey] = [derive("seal"), derive("name")];
  }

  /** A name for a text, against which nobody without the key can test a guess. */
  nameOf(kind: "job" | "client" | "key", text: string): string {
    return createHmac("sha256", this.#nameKey).update(`${kind}:${text}`).digest("hex");
  }

  seal(kind: SealedKind, id: string, text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.#sealKey, nonce).setAAD(Buffer.from(`${kind}:${id}`));
    const sealed = Buffer.concat([nonce, cipher.update(text, "utf8"), cipher.final(), cipher.getAuthTag()]);
    return `${VERSION}.${sealed.toString("base64url")}`;
  }

  open(kind: SealedKind, id: string, envelope: string): string {
    const [, version, body = ""] = /^(\d{1,4})\.([\w-]*)$/.exec(envelope) ?? [];
    if (version !== undefined && version !== VERSION) {
      const message = `An entry of the queue is in version ${version} of its format, and this passroot reads ${VERSION}.`;
      throw new JobError("QUEUE_VERSION_UNKNOWN", message);
    }
    try {
      const sealed = Buffer.from(body, "base64url");
      const nonce = sealed.subarray(0, NONCE_BYTES);
      const decipher = createDecipheriv("aes-256-gcm", this.#sealKey, nonce, { authTagLength: TAG_BYTES });
      decipher.setAAD(Buffer.from(`${kind}:${id}`)).setAuthTag(sealed.subarray(-TAG_BYTES));
      return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString();
    } catch {
      throw new JobError("QUEUE_DAMAGED", "An entry of the queue was altered, moved, or sealed under another key.");
    }
  }
}

async function readKeyFile(file: string): Promise<string> {
  try {
    return (await stat(file)).size > MAX_KEY_FILE_BYTES ? "" : decodeText(await readFile(file));
  } catch (error) {
    // The path is not quoted, in case the key itself was given in its place.
    throw new JobError("QUEUE_KEY_INVALID", `Cannot read the queue's key file: ${reasonOf(error)}.`);
  }
}

/** Reads the key that servers and workers share, as 64 hex digits. `key` wins over `keyFile`. */
export async function loadQueueKey({ key, keyFile }: { key?: string; keyFile?: string }): Promise<Uint8Array> {
  const text = key ?? (keyFile === undefined ? "" : await readKeyFile(keyFile));
  const digits = /^(?:0x)?([\da-f]{64})$/i.exec(text.trim())?.[1];
  if (digits !== undefined) return Buffer.from(digits, "hex");
  throw new JobError("QUEUE_KEY_INVALID", "The queue needs a key of 64 hex digits, as `openssl rand -hex 32` prints.");
}
