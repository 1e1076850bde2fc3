// How a channel begins, for both sides. It is an ephemeral Diffie-Hellman exchange in which the server is authenticated
// by a token over the hash of the transcript, as it is in TLS 1.3 by a signature. The client stays anonymous.
import { x25519 } from "@noble/curves/ed25519";
import { hkdf } from "@noble/hashes/hkdf";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, hexToBytes, randomBytes, utf8ToBytes } from "@noble/hashes/utils";
import * as z from "zod";
import { createCipher, type Cipher } from "./cipher";
import { ChannelError } from "./errors";

export const VERSION = 1;
export const AUDIENCE = "passroot.prover";
const PROTOCOL = `${AUDIENCE}.v${VERSION}`;

/** WebSocket close codes. They are not authenticated, so they decide only whether and when a client comes back. */
export const CLOSE = { done: 1000, stopping: 1001, busy: 1013, broken: 4000, version: 4001, idle: 4002 } as const;

const bytes32 = z.string().regex(/^[\da-f]{64}$/);

export const versionSchema = z.object({ version: z.number() });
export const helloSchema = z.strictObject({ version: z.literal(VERSION), key: bytes32, nonce: bytes32 });
export const welcomeSchema = z.strictObject({
  version: z.literal(VERSION),
  key: bytes32,
  chainId: z.int().positive(),
  relays: z.boolean(),
  token: z.string(),
});

export type Hello = z.infer<typeof helloSchema>;
export type Welcome = z.infer<typeof welcomeSchema>;
type Offer = Omit<Welcome, "token">;

export const randomHex = (): string => bytesToHex(randomBytes(32));

/** A key for one channel. */
export function createKeyPair(): { secretKey: Uint8Array; key: string } {
  const secretKey = randomBytes(32);
  return { secretKey, key: bytesToHex(x25519.getPublicKey(secretKey)) };
}

/** The token's nonce: a hash of all else that the two sides said. */
export function bindingOf(hello: Hello, { key, chainId, relays }: Offer): string {
  return bytesToHex(sha256(utf8ToBytes(JSON.stringify([PROTOCOL, hello.key, hello.nonce, key, chainId, relays]))));
}

function agree(secretKey: Uint8Array, peerKey: string): Uint8Array {
  try {
    return x25519.getSharedSecret(secretKey, hexToBytes(peerKey));
  } catch {
    throw new ChannelError("CHANNEL_BROKEN", "The other side's key is a point of small order.");
  } finally {
    secretKey.fill(0);
  }
}

/** Derives a key for each direction, and wipes `secretKey`. */
export function cipherOf(
  side: "client" | "server",
  secretKey: Uint8Array,
  hello: Hello,
  offer: Offer,
): Promise<Cipher> {
  const shared = agree(secretKey, side === "client" ? offer.key : hello.key);
  const salt = hexToBytes(bindingOf(hello, offer));
  const keyOf = (sender: string): Uint8Array => hkdf(sha256, shared, salt, utf8ToBytes(`${PROTOCOL} ${sender}`), 32);
  return createCipher(keyOf(side), keyOf(side === "client" ? "server" : "client"));
}
