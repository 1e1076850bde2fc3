import { assertKnownOptions } from "../../backend/errors";
import type { RequestToSend, RequestToSign } from "../signatures/request";
import type { SignedFetch } from "../signatures/signed-fetch";
import type { SigilumIdentity } from "./identity";
import { loadIdentity, type IdentityLocation } from "./identity-files";
import { resolveUrl, sigilumFetch, signHttpRequest, type Subject } from "./sign";

export interface CertifyOptions extends IdentityLocation {
  /** Default: the one in the files. */
  identity?: SigilumIdentity;
  /** What a path goes under. Default: `SIGILUM_API_URL`. */
  apiBaseUrl?: string;
  fetchImpl?: typeof fetch;
}

export interface SigilumBindings extends Omit<SigilumIdentity, "privateKey"> {
  sign: (request: RequestToSign & Subject) => RequestToSend;
  fetch: SignedFetch<Subject>;
}

/** Gives any object the property `sigilum`, with a `fetch` that signs. */
export function certify<Agent extends object>(
  agent: Agent,
  options: CertifyOptions = {},
): Agent & { sigilum: SigilumBindings } {
  assertKnownOptions("certify", options, ["identity", "namespace", "homeDir", "apiBaseUrl", "fetchImpl"]);
  const identity = options.identity ?? loadIdentity({ namespace: options.namespace, homeDir: options.homeDir });
  const baseUrl = options.apiBaseUrl ?? (process.env.SIGILUM_API_URL || undefined);
  const { namespace, did, keyId, publicKey, thumbprint, agentKey, certificate } = identity;
  const value: SigilumBindings = {
    ...{ namespace, did, keyId, publicKey, thumbprint, agentKey, certificate },
    sign: (request) => signHttpRequest(identity, { ...request, url: resolveUrl(request.url, baseUrl) }),
    fetch: sigilumFetch(identity, { baseUrl, fetch: options.fetchImpl }),
  };
  return Object.defineProperty(agent, "sigilum", { value, configurable: true }) as Agent & { sigilum: SigilumBindings };
}
