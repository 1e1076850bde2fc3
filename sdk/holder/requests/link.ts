// A request travels in a link's fragment, which a browser does not send to the wallet's host.
import { base64urlnopad } from "@scure/base";
import type { ProofRequest } from "../request";
import { parseSecureAddress, SECURE_ADDRESS } from "./address";
import { RequestError } from "./errors";
import { parseProofRequest } from "./parse";

const MAX_WALLET_URL_LENGTH = 200;
const MAX_LINK_LENGTH = 4096;

function refuse(message: string): never {
  throw new RequestError("INVALID_LINK", message);
}

/** The link that opens a request in a wallet. */
export function encodeRequestLink(walletUrl: string | URL, request: ProofRequest): string {
  const wallet = parseSecureAddress(String(walletUrl))?.href;
  if (wallet === undefined || wallet.length > MAX_WALLET_URL_LENGTH) {
    refuse(`The wallet's address must be ${SECURE_ADDRESS}, of at most ${MAX_WALLET_URL_LENGTH} characters.`);
  }
  const json = JSON.stringify(parseProofRequest(request));
  return `${wallet}#request=${base64urlnopad.encode(new TextEncoder().encode(json))}`;
}

/** A field of a link's fragment, unless it is missing or repeated. */
export function linkField(link: string, name: "request" | "origin"): string | undefined {
  const values = new URLSearchParams(/#(.*)/.exec(link.trim())?.[1]).getAll(name);
  return values.length === 1 ? values[0] : undefined;
}

/**
 * Reads the request in a link, or in `location.hash`.
 * @throws RequestError `INVALID_LINK` or `INVALID_REQUEST`.
 */
export function parseRequestLink(link: string | URL): ProofRequest {
  if (String(link).length > MAX_LINK_LENGTH) refuse(`The link is longer than ${MAX_LINK_LENGTH} characters.`);
  const encoded = linkField(String(link), "request") ?? refuse("The link must hold one request, after #request=.");
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(base64urlnopad.decode(encoded)));
  } catch {
    refuse("The link's request is damaged or cut short.");
  }
  return parseProofRequest(value);
}
