import { assertKnownOptions } from "../../backend/errors";
import type { SignedRequest } from "../pipeline/scheme";
import { addressOf, bytesOf, type Body } from "../signatures/request";
import { checkSigilum, failure, REPLAYED, type SigilumFailure, type SigilumOptions, type SigilumSigner } from "./check";
import { windowOf } from "./scheme";

type HeaderRecord = Record<string, string | readonly string[] | undefined>;

export interface RequestToVerify {
  /** The whole address. Take its origin from your configuration, never from `Host`. */
  url: string | URL;
  method: string;
  /** A `Headers`, or a plain object such as Node's. */
  headers: SignedRequest["headers"] | HeaderRecord;
  /** As it was received. */
  body?: Body;
  expectedNamespace?: string;
  expectedSubject?: string;
  strict?: SigilumOptions & {
    /** In seconds. */
    now?: number;
    /** Without one, a replay is not noticed. Nothing is ever taken out of it. */
    nonceStore?: { has(entry: string): boolean; add(entry: string): unknown };
  };
}

/** `redirect` is among them so that what `signHttpRequest` gives can be passed as it is. */
const KNOWN = ["url", "method", "headers", "body", "redirect", "expectedNamespace", "expectedSubject", "strict"];

const hasGetter = (headers: RequestToVerify["headers"]): headers is SignedRequest["headers"] =>
  typeof headers.get === "function";

function readerOf(headers: RequestToVerify["headers"]): SignedRequest["headers"] {
  if (hasGetter(headers)) return { get: (name) => headers.get(name) ?? null };
  const byName = new Map<string, string[]>();
  for (const [written, value = []] of Object.entries(headers)) {
    const name = written.toLowerCase();
    byName.set(name, [...(byName.get(name) ?? []), ...[value].flat()]);
  }
  return { get: (name) => byName.get(name)?.join(", ") || null };
}

/** Checks one Sigilum request outside a pipeline. Its age is always checked; only wrong options throw. */
export function verifyHttpSignature(request: RequestToVerify): SigilumSigner | SigilumFailure {
  assertKnownOptions("verifyHttpSignature", request, KNOWN);
  const { method, expectedNamespace, expectedSubject, strict = {} } = request;
  assertKnownOptions("strict", strict, ["now", "maxAgeSeconds", "clockSkewSeconds", "nonceStore"]);
  const address = addressOf(request.url);
  if (!address) return failure("SIG_VERIFICATION_FAILED", "The url is not a whole http or https address.");

  const received = { method, ...address, headers: readerOf(request.headers), body: bytesOf(request.body) };
  const checked = checkSigilum(received, strict.now === undefined ? Date.now() : strict.now * 1000, windowOf(strict));
  if (!checked.valid) return checked;
  const { namespace, subject, keyId, publicKey, agentId, nonce } = checked;
  if (namespace !== (expectedNamespace ?? namespace)) {
    return failure("SIG_EXPECTED_NAMESPACE_MISMATCH", "The request is signed under another namespace.");
  }
  if (subject !== (expectedSubject ?? subject)) {
    return failure("SIG_EXPECTED_SUBJECT_MISMATCH", "The request is signed for another subject.");
  }
  // Last, and by key: neither a forgery nor another agent can use up a nonce.
  const entry = `${publicKey} ${nonce}`;
  if (strict.nonceStore?.has(entry)) return { ...REPLAYED };
  strict.nonceStore?.add(entry);
  return { valid: true, namespace, subject, keyId, publicKey, ...(agentId !== undefined && { agentId }) };
}
