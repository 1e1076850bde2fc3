import { randomBytes, randomUUID } from "node:crypto";
import { z } from "zod";
import { assertKnownOptions, positiveOption, refuseOption } from "../../backend/errors";
import { PassrootError, printable } from "../../encoding/errors";
import { networkFault, parseWebAddress, readBody, withDeadline } from "../../sanctions/http";
import { checkCertificate, issueCertificate, type SigilumCertificate } from "../sigilum/certificate";
import { identityOf } from "../sigilum/identity";
import { formatSigilumKey, namespaceOf } from "../sigilum/names";
import { resolveUrl, signHttpRequest } from "../sigilum/sign";
import { jsonObjectOf } from "../signatures/encodings";
import { keyPairOf, type KeyPair, type PrivateKeyInput } from "../signatures/private-key";

export interface SigilumClientOptions {
  /** Default: `SIGILUM_API_URL`. */
  baseUrl?: string;
  /** The service's key. Only `verify` works without it. */
  apiKey?: string;
  /** What a call is about if it names none. Default: the certificate's. */
  namespace?: string;
  subject?: string;
  /** Signs the calls. Default: a random one, which will do for a service. */
  privateKey?: PrivateKeyInput;
  certificate?: SigilumCertificate;
  /** For one call. Default: 5 seconds. */
  timeoutMs?: number;
}

/** A refusal has the service's `code` and its `status`. With no answer, the code is `API_UNREACHABLE`. */
export class SigilumApiError extends PassrootError {
  constructor(
    code: string,
    message: string,
    readonly status?: number,
  ) {
    super(code, message);
  }
}

interface Agent {
  namespace?: string;
  /** `ed25519:` and base64. */
  publicKey: string;
  service: string;
}

export interface Approval {
  claim_id: string;
  approved_at: string;
}

export type Verdict = ({ authorized: true } & Approval) | { authorized: false; reason: string };

interface ApprovedClaims {
  claims: (Approval & { namespace: string; service: string; public_key: string })[];
  pagination: { limit: number; offset: number; total: number; has_more: boolean };
}

interface Submitted {
  claim_id: string;
  status: "pending" | "approved" | "rejected";
  message: string;
}

const KNOWN = ["baseUrl", "apiKey", "namespace", "subject", "privateKey", "certificate", "timeoutMs"];
const MAX_ANSWER_BYTES = 8 * 2 ** 20;

const approval = { claim_id: z.string(), approved_at: z.string() };
const verdict: z.ZodType<Verdict> = z.union([
  z.object({ authorized: z.literal(true), ...approval }),
  z.object({ authorized: z.literal(false), reason: z.string() }),
]);
const approvedClaims: z.ZodType<ApprovedClaims> = z.object({
  claims: z.array(z.looseObject({ ...approval, namespace: z.string(), service: z.string(), public_key: z.string() })),
  pagination: z.object({ limit: z.int(), offset: z.int(), total: z.int(), has_more: z.boolean() }),
});
const submitted: z.ZodType<Submitted> = z.object({
  claim_id: z.string(),
  status: z.enum(["pending", "approved", "rejected"]),
  message: z.string(),
});
const refusal = z.object({ error: z.string(), code: z.string().regex(/^[A-Z_]{1,64}$/) });

const queryOf = (fields: Record<string, string | number | undefined>): string =>
  Object.entries(fields)
    .flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`]))
    .join("&");

/** Calls `passroot serve`, or any server with Sigilum's API. */
export class SigilumClient {
  readonly #options: SigilumClientOptions;
  readonly #base: URL;
  readonly #keys: KeyPair;
  readonly #timeoutMs: number;

  constructor(options: SigilumClientOptions = {}) {
    assertKnownOptions("SigilumClient", options, KNOWN);
    const { apiKey, certificate, baseUrl = process.env.SIGILUM_API_URL ?? "" } = options;
    this.#options = { ...options };
    this.#base = parseWebAddress(baseUrl) ?? refuseOption("The option baseUrl must be an http or https address.");
    this.#keys = keyPairOf(options.privateKey ?? randomBytes(32));
    this.#timeoutMs = positiveOption("timeoutMs", options.timeoutMs ?? 5000);
    // The error of a header that cannot be sent would quote it.
    if (apiKey !== undefined && !/^[!-~]+$/.test(apiKey)) refuseOption("The option apiKey must be visible ASCII.");
    if (certificate === undefined) return;
    const checked = checkCertificate(certificate);
    if (typeof checked === "string") refuseOption(`The certificate ${checked}.`);
    if (certificate.publicKey !== this.#publicKey) refuseOption("The certificate is not that of privateKey.");
  }

  /** Asks the service each time. `AuthorizationCache` spares most calls. */
  async verify({ namespace: given, publicKey, service }: Agent): Promise<Verdict> {
    const namespace = this.#namespaceOr(given);
    return this.#call(`/v1/verify?${queryOf({ namespace, public_key: publicKey, service })}`, namespace, verdict);
  }

  /** Gives a page of the service's approved claims, oldest first. */
  async listApprovedClaims(query: { service: string; limit?: number; offset?: number }): Promise<ApprovedClaims> {
    const { service, limit, offset } = query;
    return this.#call(`/v1/namespaces/claims?${queryOf({ service, limit, offset })}`, service, approvedClaims);
  }

  /** Asks the namespace's owner to approve an agent. Asking again gives the same claim while it lives. */
  async submitClaim(
    claim: Agent & { agentIp: string; subject?: string; agentId?: string; agentName?: string },
  ): Promise<Submitted> {
    const { publicKey, service, agentIp, subject, agentId, agentName } = claim;
    const namespace = this.#namespaceOr(claim.namespace);
    const described = { agent_ip: agentIp, subject, agent_id: agentId, agent_name: agentName };
    const body = JSON.stringify({ namespace, public_key: publicKey, service, nonce: randomUUID(), ...described });
    const binding = publicKey === this.#publicKey ? undefined : { "x-sigilum-claim-binding": "namespace-only" };
    const headers = { "content-type": "application/json", ...binding };
    return this.#call("/v1/claims", namespace, submitted, { method: "POST", headers, body });
  }

  get #publicKey(): string {
    return formatSigilumKey(this.#keys.publicKey);
  }

  #namespaceOr(given: string | undefined): string {
    return namespaceOf(given ?? this.#options.namespace ?? this.#options.certificate?.namespace);
  }

  async #call<Answer>(
    path: string,
    namespace: string,
    shape: z.ZodType<Answer>,
    init: { method?: string; headers?: Record<string, string>; body?: string } = {},
  ): Promise<Answer> {
    const { apiKey, subject, certificate: own } = this.#options;
    // The API wants a certificate for the namespace that it is asked about. Any key can make one.
    const certificate = own?.namespace === namespace ? own : issueCertificate(namespaceOf(namespace), this.#keys);
    const headers = { ...init.headers, ...(apiKey !== undefined && { authorization: `Bearer ${apiKey}` }) };
    const url = resolveUrl(path, this.#base.href);
    const request = signHttpRequest(identityOf(certificate, this.#keys), { ...init, url, headers, subject });

    const { host } = this.#base;
    const [status, bytes] = await withDeadline({ timeoutMs: this.#timeoutMs }, async (signal) => {
      const response = await fetch(request.url, { ...request, signal, redirect: "manual" });
      return [response.status, await readBody(response, MAX_ANSWER_BYTES)] as const;
    }).catch((error: unknown) => {
      throw new SigilumApiError("API_UNREACHABLE", `Cannot reach ${host}: ${networkFault(error)}.`);
    });
    const json = jsonObjectOf(new TextDecoder().decode(bytes));
    const answer = shape.safeParse(json);
    if (status < 300 && answer.success) return answer.data;
    const { code, error } = refusal.safeParse(json).data ?? { code: "API_UNEXPECTED", error: "It is not the API's." };
    throw new SigilumApiError(code, `${host} answered ${status}. ${printable(error, 300)}`, status);
  }
}
