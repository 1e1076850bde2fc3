import { sign, type KeyObject } from "node:crypto";
import { serializeInnerList, type InnerList, type Item } from "structured-headers";
import { signatureBase, type Profile } from "./base";
import { contentDigest } from "./digest";
import type { Draft, RequestToSend } from "./request";

export const component = (name: string, key?: string): Item => [name, new Map(key === undefined ? [] : [["key", key]])];

export const requestComponents = (hasBody: boolean): string[] =>
  hasBody ? ["@method", "@target-uri", "content-digest"] : ["@method", "@target-uri"];

/** Sets the digest if there is a body. Gives the components that tie a signature to this one request. */
export function coverRequest({ request, sending }: Draft): string[] {
  if (request.body.length > 0) sending.headers.set("content-digest", contentDigest(request.body));
  return requestComponents(request.body.length > 0);
}

/** Signs with an Ed25519 key. The signature replaces any that the request had. */
export function signDraft(
  { request, sending }: Draft,
  { label, input, profile }: { label: string; input: InnerList; profile?: Profile },
  privateKey: KeyObject,
): RequestToSend {
  const signature = sign(null, signatureBase(request, input, profile), privateKey);
  sending.headers.set("signature-input", `${label}=${serializeInnerList(input)}`);
  sending.headers.set("signature", `${label}=:${signature.toString("base64")}:`);
  return sending;
}
