// Sigilum's `Signature-Input` is fixed text, which its other verifiers match letter for letter.
import type { BareItem, InnerList } from "structured-headers";
import type { SignedRequest } from "../pipeline/scheme";
import { component } from "../signatures/sign";

export const LABEL = "sig1";

export interface SigilumInput {
  components: readonly string[];
  created: number;
  keyId: string;
  nonce: string;
}

const TEXT = String.raw`"([ !#-[\]-~]{1,256})"`;
const INPUT = new RegExp(
  String.raw`^${LABEL}=\("([ "a-z@-]{1,512})"\);created=(0|[1-9]\d{0,14});keyid=${TEXT};alg="ed25519";nonce=${TEXT}$`,
);

export const identityHeaders = (hasAgentId: boolean): string[] => [
  "sigilum-namespace",
  "sigilum-subject",
  ...(hasAgentId ? ["sigilum-agent-id"] : []),
  "sigilum-agent-key",
  "sigilum-agent-cert",
];

export function parseInput(header: string): SigilumInput | undefined {
  const [, list, created, keyId, nonce] = INPUT.exec(header) ?? [];
  if (list === undefined || keyId === undefined || nonce === undefined) return undefined;
  return { components: list.split('" "'), created: Number(created), keyId, nonce };
}

export const innerListOf = ({ components, created, keyId, nonce }: SigilumInput): InnerList => [
  components.map((name) => component(name)),
  new Map<string, BareItem>([
    ["created", created],
    ["keyid", keyId],
    ["alg", "ed25519"],
    ["nonce", nonce],
  ]),
];

const OWN_HEADERS = identityHeaders(false);

export const carriesSigilum = (headers: SignedRequest["headers"]): boolean =>
  OWN_HEADERS.some((name) => headers.get(name) !== null);
