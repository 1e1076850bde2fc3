import { isIP, type BlockList } from "node:net";
import { proxyList } from "../../server/address";

/** IANA's special-purpose ranges: private, shared, loopback, link-local, documentation, multicast and reserved. */
const SPECIAL_V4 = [
  ...["0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24"],
  ...["192.0.2.0/24", "192.88.99.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24"],
  "224.0.0.0/3",
];
/** All but global unicast, and within that Teredo, documentation and 6to4. No address that wraps an IPv4 one is left. */
const SPECIAL_V6 = ["::/3", "4000::/2", "8000::/1", "2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20"];

const LOCAL_NAME = /^[^.]*$|\.(localhost|local|internal|home\.arpa)$/;

// Two lists, since one would take every IPv4 address for its mapped form in ::/3.
const [V4, V6] = [SPECIAL_V4, SPECIAL_V6].map(proxyList) as [BlockList, BlockList];

export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return !V4.check(address, "ipv4");
  return isIP(address) === 6 && !address.includes("%") && !V6.check(address, "ipv6");
}

/**
 * Why webhooks may not go to a URL, if its text shows. A name can point anywhere, and elsewhere tomorrow, so whoever
 * connects must check the address too.
 */
export function targetFault(text: string, allowPrivate: boolean): string | undefined {
  if (!URL.canParse(text)) return "expected a URL";
  const { protocol, username, password, hostname } = new URL(text);
  if (protocol !== "https:" && protocol !== "http:") return "expected an https URL";
  if (username || password) return "expected no user or password: use auth_header";
  if (allowPrivate) return undefined;
  const host = hostname.replace(/^\[|\]$|\.+$/g, "");
  if (isIP(host) ? !isPublicAddress(host) : LOCAL_NAME.test(host)) return "the operator allows no private address";
  return protocol === "https:" ? undefined : "expected an https URL";
}
