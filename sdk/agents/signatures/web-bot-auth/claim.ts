// What a request says of its Web Bot Auth signature, before any key is looked up.
import type { Item } from "structured-headers";
import { refusal, type Refusal, type SignedRequest } from "../../pipeline/scheme";
import { signatureBase } from "../base";
import { malformed } from "../errors";
import { signaturesOf } from "../fields";
import { requestComponents } from "../sign";
import { parseSignatureAgents } from "./signature-agent";

export const TAG = "web-bot-auth";

/** What a signature must cover: the method, address and body, or only the host, which is the draft's minimum. */
export type Coverage = "request" | "authority";

export interface Claim {
  ok: true;
  base: Buffer;
  signature: Uint8Array;
  keyId: string;
  algorithm?: string;
  created: number;
  expires: number;
  nonce?: string;
  coversDigest: boolean;
  /** The covered address of the signer's keys. */
  agent?: string;
}

const MAX_NONCE_LENGTH = 256;

const isSeconds = (value: unknown): value is number => Number.isInteger(value);
const isOptionalText = (value: unknown): value is string | undefined =>
  value === undefined || typeof value === "string";

/** A 403 that says what to sign. */
function wanted({ body }: SignedRequest, code: string, message: string): Refusal {
  const components = requestComponents(body.length > 0).join('" "');
  const accept = `sig1=("${components}");created;expires;tag="${TAG}"`;
  return { ...refusal(403, code, message), headers: { "accept-signature": accept } };
}

function uncovered({ target, body }: SignedRequest, whole: Set<unknown>, coverage: Coverage): string | undefined {
  const hasUri = whole.has("@target-uri");
  if (!hasUri && !whole.has("@authority")) return "the host";
  if (coverage === "authority") return undefined;
  if (!whole.has("@method")) return "the method";
  if (!hasUri && !whole.has("@request-target")) {
    if (!whole.has("@path")) return "the path";
    if (target.includes("?") && !whole.has("@query")) return "the query";
  }
  return body.length > 0 && !whole.has("content-digest") ? "the body's content-digest" : undefined;
}

/** The member that the signature covers. Of a header that is covered whole, that is the one with its label. */
function coveredAgent(header: string, components: Item[], label: string): string | undefined {
  const covering = components.find(([name]) => name === "signature-agent");
  if (!covering) return undefined;
  const agents = parseSignatureAgents(header);
  const key = covering[1].get("key") ?? label;
  return (agents.length === 1 ? agents[0] : agents.find((agent) => agent.label === key))?.uri;
}

/** @throws SignatureError `MALFORMED_SIGNATURE` */
export function claimOf(request: SignedRequest, coverage: Coverage): Claim | Refusal {
  const [tagged, second] = signaturesOf(request.headers).filter(({ input }) => input[1].get("tag") === TAG);
  if (!tagged) return wanted(request, "SIGNATURE_WANTED", `No signature has the tag "${TAG}".`);
  // Only one nonce would be spent, and the request could then be sent again with the other signature alone.
  if (second) malformed(`More than one signature has the tag "${TAG}".`);

  const [components, parameters] = tagged.input;
  const [created, expires] = [parameters.get("created"), parameters.get("expires")];
  const [keyId, algorithm, nonce] = [parameters.get("keyid"), parameters.get("alg"), parameters.get("nonce")];
  if (!isSeconds(created) || !isSeconds(expires) || expires < created) {
    malformed("The signature needs created and expires in whole seconds, the second no earlier than the first.");
  }
  if (typeof keyId !== "string" || !isOptionalText(algorithm) || !isOptionalText(nonce)) {
    malformed("The signature needs a keyid; it, alg and nonce must be strings.");
  }
  if (nonce && nonce.length > MAX_NONCE_LENGTH) malformed(`The nonce is longer than ${MAX_NONCE_LENGTH} characters.`);

  const base = signatureBase(request, tagged.input);
  const whole = new Set(components.map(([name, selectors]) => (selectors.size === 0 ? name : undefined)));
  const agentHeader = request.headers.get("signature-agent");
  const agent = agentHeader === null ? undefined : coveredAgent(agentHeader, components, tagged.label);
  const isAgentBare = agentHeader !== null && agent === undefined;
  const missing = uncovered(request, whole, coverage) ?? (isAgentBare && "its signature-agent");
  if (missing) return wanted(request, "SIGNATURE_COVERS_TOO_LITTLE", `The signature must also cover ${missing}.`);
  const coversDigest = components.some(([name]) => name === "content-digest");
  return { ok: true, base, signature: tagged.bytes, keyId, algorithm, created, expires, nonce, coversDigest, agent };
}
