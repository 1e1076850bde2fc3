import { parseItem, Token, type InnerList, type Item } from "structured-headers";
import { parseWebAddress } from "../../../sanctions/http";
import { malformed } from "../errors";
import { dictionaryOf, MAX_HEADER_LENGTH } from "../fields";

export const DIRECTORY_PATH = "/.well-known/http-message-signatures-directory";

/** Where a signer says its keys are. */
export interface SignatureAgent {
  /** None in the older form of the header, which is a bare string. */
  label?: string;
  uri: string;
  /** `directory`, `jwks_uri`, `cimd`, or one that is not known. */
  type: string;
}

function agentOf([uri, parameters]: Item | InnerList, label?: string): SignatureAgent {
  const type = parameters.get("type") ?? "directory";
  if (typeof uri === "string" && (typeof type === "string" || type instanceof Token)) {
    return { label, uri, type: type.toString() };
  }
  return malformed("A member of signature-agent is not an address in quotes.");
}

function bareItem(header: string): Item | undefined {
  try {
    return header.length <= MAX_HEADER_LENGTH ? parseItem(header) : undefined;
  } catch {
    return undefined;
  }
}

/** @throws SignatureError `MALFORMED_SIGNATURE` */
export function parseSignatureAgents(header: string): SignatureAgent[] {
  const item = header.startsWith('"') ? bareItem(header) : undefined;
  if (item) return [agentOf(item)];
  const members = dictionaryOf(header) ?? malformed("The header signature-agent is neither a dictionary nor a string.");
  return Array.from(members, ([label, member]) => agentOf(member, label));
}

/** The document that an address stands for: a bare origin means its directory. */
export function documentAt(address: string): URL | undefined {
  const url = parseWebAddress(address);
  return url && url.href === `${url.origin}/` ? new URL(DIRECTORY_PATH, url) : url;
}
