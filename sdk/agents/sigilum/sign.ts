import { randomUUID } from "node:crypto";
import { assertKnownOptions, refuseOption } from "../../backend/errors";
import { parseWebAddress } from "../../sanctions/http";
import { draftOf, refuseRequest, type RequestToSend, type RequestToSign } from "../signatures/request";
import { coverRequest, signDraft } from "../signatures/sign";
import { signedFetch, type SignedFetch } from "../signatures/signed-fetch";
import type { SigilumIdentity } from "./identity";
import { identityHeaders, innerListOf, LABEL } from "./profile";

export interface Subject {
  /** On whose behalf the agent acts: a stable id. Default: the header `sigilum-subject`, or else the namespace. */
  subject?: string;
}

/** @throws SignatureError `INVALID_REQUEST` */
export function signHttpRequest(identity: SigilumIdentity, request: RequestToSign & Subject): RequestToSend {
  const draft = draftOf(request);
  const { headers } = draft.sending;
  const subject = request.subject?.trim() || headers.get("sigilum-subject") || identity.namespace;
  if (!/^[ -~]+$/.test(subject)) refuseRequest("The subject must be printable ASCII.");
  headers.set("sigilum-namespace", identity.namespace);
  headers.set("sigilum-subject", subject);
  headers.set("sigilum-agent-key", identity.publicKey);
  headers.set("sigilum-agent-cert", Buffer.from(JSON.stringify(identity.certificate)).toString("base64url"));
  const input = innerListOf({
    components: [...coverRequest(draft), ...identityHeaders(headers.has("sigilum-agent-id"))],
    created: draft.created,
    keyId: identity.keyId,
    nonce: request.nonce ?? randomUUID(),
  });
  return signDraft(draft, { label: LABEL, input, profile: "sigilum" }, identity.privateKey);
}

/** Puts a path under the base's own path, and leaves a whole address as it is. */
export function resolveUrl(url: string | URL, baseUrl: string | undefined): string | URL {
  if (typeof url !== "string" || /^https?:\/\//i.test(url)) return url;
  if (baseUrl === undefined) return refuseRequest("A path needs a base address to go under.");
  return `${baseUrl.replace(/\/$/, "")}/${url.replace(/^\//, "")}`;
}

export function sigilumFetch(
  identity: SigilumIdentity,
  options: Subject & { baseUrl?: string; fetch?: typeof fetch } = {},
): SignedFetch<Subject> {
  assertKnownOptions("sigilumFetch", options, ["baseUrl", "subject", "fetch"]);
  const { baseUrl, subject } = options;
  if (baseUrl !== undefined && !parseWebAddress(baseUrl)) refuseOption("The base address must be http or https.");
  const send = signedFetch<Subject>(
    (request, init) => signHttpRequest(identity, { ...request, subject: init?.subject ?? subject }),
    options.fetch,
  );
  return async (input, init) => send(input instanceof Request ? input : resolveUrl(input, baseUrl), init);
}
