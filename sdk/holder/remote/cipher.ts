import { ChannelError } from "./errors";

/** The most text that one message holds. The longest job takes about half of it. */
export const MAX_MESSAGE_BYTES = 2 ** 17;
const TAG_BYTES = 16;
export const MAX_FRAME_BYTES = MAX_MESSAGE_BYTES + TAG_BYTES;
const SHORTEST_PADDED = 256;
const SPACE = 0x20;

/** Seals and opens a channel's frames. Each direction's promises settle in the order of the calls. */
export interface Cipher {
  /** Takes JSON, which is padded with spaces to a power of two, so that a frame's length says little. */
  seal: (json: Uint8Array) => Promise<Uint8Array>;
  /** Rejects for a frame that is not the other side's next one, and for every frame after it. */
  open: (frame: Uint8Array) => Promise<Uint8Array>;
}

/** The IV is the count of earlier frames and is never sent, so a frame opens only in its own place. */
async function directionOf(rawKey: Uint8Array, use: "encrypt" | "decrypt"): Promise<Cipher["seal"]> {
  const key = await crypto.subtle.importKey("raw", new Uint8Array(rawKey), "AES-GCM", false, [use]);
  let count = 0n;
  let last = Promise.resolve(new Uint8Array());
  return (bytes) => {
    const iv = new Uint8Array(12);
    new DataView(iv.buffer).setBigUint64(4, count++);
    const data = new Uint8Array(bytes);
    last = last.then(async () => new Uint8Array(await crypto.subtle[use]({ name: "AES-GCM", iv }, key, data)));
    return last;
  };
}

function padded(json: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.max(SHORTEST_PADDED, 2 ** Math.ceil(Math.log2(json.length)))).fill(SPACE);
  bytes.set(json);
  return bytes;
}

export async function createCipher(sendingKey: Uint8Array, receivingKey: Uint8Array): Promise<Cipher> {
  const [encrypt, decrypt] = [await directionOf(sendingKey, "encrypt"), await directionOf(receivingKey, "decrypt")];
  return {
    seal: (json) => encrypt(padded(json)),
    open: (frame) =>
      decrypt(frame).catch(() => {
        throw new ChannelError("CHANNEL_BROKEN", "A frame was altered, repeated or out of order.");
      }),
  };
}
