// What Self Agent ID's signer and checker agree on.
import { keccak_256 } from "@noble/hashes/sha3";
import type { Hex } from "viem";

export const HEADERS = {
  address: "x-self-agent-address",
  signature: "x-self-agent-signature",
  timestamp: "x-self-agent-timestamp",
  keytype: "x-self-agent-keytype",
  key: "x-self-agent-key",
} as const;

export interface Signable {
  timestamp: string;
  method: string;
  target: string;
  body: Uint8Array;
}

/** The signed text has no separators, so a method must not be able to take a timestamp's digit or a path's slash. */
export const isSignable = ({ method, target }: Pick<Signable, "method" | "target">): boolean =>
  /^[a-z][a-z_-]*$/i.test(method) && target.startsWith("/");

const hashOf = (bytes: Uint8Array): Hex => `0x${Buffer.from(keccak_256(bytes)).toString("hex")}`;

export const digestOf = ({ timestamp, method, target, body }: Signable): Hex =>
  hashOf(Buffer.from(timestamp + method.toUpperCase() + target + hashOf(body)));

/** A path is taken as it is written, and a whole URL as `fetch` would send it. Anything else gives no signable target. */
export function targetOf(url: string | URL): string {
  if (typeof url === "string" && url.startsWith("/")) return url;
  if (!URL.canParse(url)) return "";
  const { pathname, search } = new URL(url);
  return pathname + search;
}
