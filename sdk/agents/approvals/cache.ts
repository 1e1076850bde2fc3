import { timingSafeEqual } from "node:crypto";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { assertKnownOptions, refuseOption } from "../../backend/errors";
import { CACHE_OPTIONS, cached, clockOf, type Cached, type CacheOptions } from "../cache";
import type { Signer } from "../pipeline/types";
import { NAMESPACE } from "../sigilum/names";
import { jsonObjectOf } from "../signatures/encodings";
import type { Approval, SigilumClient, Verdict } from "./client";
import { LARGEST_PAGE, SIGNATURE_HEADER, webhookSignature } from "./wire";

export interface AuthorizationCacheOptions extends CacheOptions {
  /** The slug of the service that agents are approved for. */
  service: string;
  /** The owners whose approvals count. Default: all, and anyone who can sign up is one. */
  namespaces?: readonly string[];
  /** Needed by `handleWebhook`. */
  webhookSecret?: string;
  /** Makes `approve` ask the owner about an agent that has no approval, once an hour. */
  requestApprovals?: boolean;
}

const ASK_AGAIN_MS = { usual: 3_600_000, forRoom: 60_000 };
const MAX_SUBJECT = 256;

const sigilumPayload = z.object({ namespace: z.string(), publicKey: z.string(), subject: z.string() });
const eventShape = z.object({ data: z.object({ namespace: z.string(), public_key: z.string() }) });

const isSlug = (text: unknown): boolean => typeof text === "string" && NAMESPACE.test(text);
const keyOf = (namespace: string, publicKey: string): string => JSON.stringify([namespace, publicKey]);

/** One service's approvals. None is used for longer than `cacheMs`, and a miss asks the API. */
export class AuthorizationCache {
  readonly #client: SigilumClient;
  readonly #options: AuthorizationCacheOptions;
  readonly #now: () => number;
  readonly #approvals: Cached<string, Approval>;
  readonly #askAtMs = new LRUCache<string, number>({ max: 10_000 });
  /** For each load under way, the agents that a webhook has named since it began. */
  readonly #loads = new Set<Set<string>>();

  constructor(client: SigilumClient, options: AuthorizationCacheOptions) {
    const known = ["service", "namespaces", "webhookSecret", "requestApprovals", ...CACHE_OPTIONS];
    assertKnownOptions("AuthorizationCache", options, known);
    const { service, namespaces = [], webhookSecret } = options;
    if (!isSlug(service)) refuseOption("The option service must be a slug.");
    if (!Array.isArray(namespaces) || !namespaces.every(isSlug)) refuseOption("The option namespaces must list slugs.");
    if (webhookSecret !== undefined && !(webhookSecret.length >= 16)) {
      refuseOption("The option webhookSecret must have 16 characters or more.");
    }
    [this.#client, this.#options, this.#now] = [client, { ...options }, clockOf(options)];
    this.#approvals = cached(async (key: string) => {
      const [namespace, publicKey] = JSON.parse(key) as [string, string];
      const answer = await client.verify({ namespace, publicKey, service });
      return answer.authorized ? { claim_id: answer.claim_id, approved_at: answer.approved_at } : undefined;
    }, options);
  }

  /** Fetches all approved claims, and gives their number. Call it within each `cacheMs` to spare every other call. */
  async load(): Promise<number> {
    const { service } = this.#options;
    const changed = new Set<string>();
    this.#loads.add(changed);
    try {
      for (let offset = 0; ;) {
        const startedAtMs = this.#now();
        const { claims, pagination } = await this.#client.listApprovedClaims({ service, limit: LARGEST_PAGE, offset });
        for (const { namespace, public_key, claim_id, approved_at } of claims) {
          const key = keyOf(namespace, public_key);
          if (!changed.has(key)) this.#approvals.keep(key, { claim_id, approved_at }, startedAtMs);
        }
        offset += claims.length;
        if (!pagination.has_more || claims.length === 0) return offset;
      }
    } finally {
      this.#loads.delete(changed);
    }
  }

  /** Throws if it must ask and the API is down. */
  async verify({ namespace, publicKey }: { namespace: string; publicKey: string }): Promise<Verdict> {
    const approval = this.#counts(namespace) && (await this.#approvals(keyOf(namespace, publicKey)));
    return approval ? { authorized: true, ...approval } : { authorized: false, reason: "no_approved_claim" };
  }

  /**
   * Takes a delivery's raw body, and tells whether it is the API's. An event only makes the cache ask afresh, so one
   * that is late or replayed cannot undo a revocation.
   */
  handleWebhook(body: string | Uint8Array, headers: { get(name: string): string | null | undefined }): boolean {
    const secret = this.#options.webhookSecret ?? refuseOption("handleWebhook needs the option webhookSecret.");
    const given = Buffer.from(headers.get(SIGNATURE_HEADER) ?? "");
    const expected = Buffer.from(webhookSignature(secret, body));
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) return false;
    const agent = eventShape.safeParse(jsonObjectOf(Buffer.from(body).toString())).data?.data;
    if (!agent) return false;
    const key = keyOf(agent.namespace, agent.public_key);
    this.#approvals.forget(key);
    for (const changed of this.#loads) changed.add(key);
    return true;
  }

  /** For the pipeline's option of this name. Only Sigilum's requests name a namespace, so no other is approved. */
  readonly approve = async ({ scheme, payload }: Signer, { address }: { address: string }): Promise<boolean> => {
    const agent = scheme === "sigilum" ? sigilumPayload.safeParse(payload).data : undefined;
    if (!agent || !this.#counts(agent.namespace)) return false;
    const { authorized } = await this.verify(agent);
    if (!authorized && this.#options.requestApprovals) await this.#askOwner(agent, address);
    return authorized;
  };

  #counts(namespace: string): boolean {
    return this.#options.namespaces?.includes(namespace) ?? true;
  }

  async #askOwner({ namespace, publicKey, subject }: z.infer<typeof sigilumPayload>, address: string): Promise<void> {
    const [key, nowMs] = [keyOf(namespace, publicKey), this.#now()];
    if (nowMs < (this.#askAtMs.get(key) ?? -Infinity)) return;
    this.#askAtMs.set(key, nowMs + ASK_AGAIN_MS.usual);
    const described = { agentIp: address || "unknown", subject: subject.slice(0, MAX_SUBJECT) };
    try {
      const claim = await this.#client.submitClaim({
        namespace,
        publicKey,
        service: this.#options.service,
        ...described,
      });
      if (claim.status === "approved") this.#approvals.forget(key);
      if (claim.status === "rejected") this.#askAtMs.set(key, nowMs + ASK_AGAIN_MS.forRoom);
    } catch (error) {
      // The agent is refused either way. An unknown or unwilling owner is not asked again, but an API that failed is.
      const { status = 500 } = error as { status?: number };
      if (status === 429 || status >= 500) this.#askAtMs.delete(key);
    }
  }
}
