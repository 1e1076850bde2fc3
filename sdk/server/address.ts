import type { IncomingMessage } from "node:http";
import { BlockList, isIP } from "node:net";
import { PassrootError } from "../encoding/errors";

const familyOf = (address: string): "ipv4" | "ipv6" => (isIP(address) === 6 ? "ipv6" : "ipv4");

function rangeOf(entry: string): { address: string; bits: number } | undefined {
  const [, address = "", prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry) ?? [];
  const most = isIP(address) === 6 ? 128 : 32;
  const bits = Number(prefix ?? most);
  return isIP(address) && bits <= most ? { address, bits } : undefined;
}

export const isProxy = (entry: string): boolean => rangeOf(entry) !== undefined;

/** Takes addresses and CIDR ranges. */
export function proxyList(entries: readonly string[]): BlockList {
  const list = new BlockList();
  for (const range of entries.map(rangeOf)) {
    if (!range) {
      throw new PassrootError("INVALID_OPTION", "A trusted proxy must be an IP address or a range such as 10.0.0.0/8.");
    }
    list.addSubnet(range.address, range.bits, familyOf(range.address));
  }
  return list;
}

/** One subscriber has a whole /64 of IPv6, so that is what is counted. */
export function subscriberOf(address: string): string {
  if (isIP(address) !== 6) return address;
  // A URL spells an address in one way: lower case, no leading zeros, no dots.
  const canonical = new URL(`http://[${address.replace(/%.*/, "")}]`).hostname.slice(1, -1);
  const [head = [], tail = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  if (groups.slice(0, 6).join(":") !== "0:0:0:0:0:ffff") return `${groups.slice(0, 4).join(":")}::/64`;
  const words = groups.slice(6).map((group) => parseInt(group, 16));
  return words.flatMap((word) => [word >> 8, word & 0xff]).join(".");
}

/** Who sent a request. Each proxy appends its own peer, so only entries that a trusted one wrote are read. */
export function senderAddress(socketPeer: string, forwardedFor: string, proxies: BlockList): string {
  if (forwardedFor === "") return socketPeer;
  const forwarded = forwardedFor.split(",");
  let address = socketPeer;
  while (isIP(address) && proxies.check(address, familyOf(address))) {
    const peer = forwarded.pop()?.trim() ?? "";
    if (!isIP(peer)) break;
    address = peer;
  }
  return address;
}

/** Who is counted for a request. */
export function clientAddress({ socket, headers }: IncomingMessage, proxies: BlockList): string {
  return subscriberOf(senderAddress(socket.remoteAddress ?? "", String(headers["x-forwarded-for"] ?? ""), proxies));
}
