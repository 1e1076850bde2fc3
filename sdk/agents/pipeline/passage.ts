import { withDeadline, type Step } from "../../backend/deadline";
import { senderAddress, subscriberOf } from "../../server/address";
import { actorName } from "../policy/actors";
import { firstFault, type PolicyFile } from "../policy/rules";
import { refusal, type Authenticated, type Refusal, type Scheme } from "./scheme";
import { notify, type Settings } from "./settings";
import { standingOf, unsignedStanding, type Standing } from "./standing";
import type { AgentFacts, Decision, IncomingRequest, Signer } from "./types";

const BAD_TARGET = refusal(400, "MALFORMED_TARGET", "The target must be a path and query in printable ASCII.");
const TWO_SCHEMES = refusal(400, "SEVERAL_SCHEMES", "The request has the headers of more than one signature scheme.");
const EXPIRED = refusal(401, "SIGNATURE_EXPIRED", "The signature expired while it was being checked.");
const REPLAYED = refusal(401, "REPLAY_DETECTED", "This signed request was seen before.");
const NO_ROOM = refusal(429, "TOO_MANY_NONCES", "There is no room for more of this caller's nonces until some expire.");
const UNAVAILABLE: Refusal = {
  ...refusal(503, "CHECK_UNAVAILABLE", "The request cannot be checked now; sign it afresh and try again."),
  headers: { "retry-after": "5" },
};

interface Signature {
  scheme: Scheme;
  signed: Authenticated;
}

/** One request on its way through. Its public fields say how far it got. */
export class Passage {
  scheme = "none";
  facts: AgentFacts;
  readonly #origin: string;
  readonly #headers: Record<string, string> = {};

  constructor(
    private readonly request: IncomingRequest,
    /** The file as it was when the request came, so that a reload never mixes two. */
    private readonly file: PolicyFile,
    private readonly settings: Settings,
  ) {
    const { peer = "", headers } = request;
    const address = senderAddress(peer, headers.get("x-forwarded-for") ?? "", settings.proxies);
    this.facts = { trust: "low", policy: file.defaultPolicy.name, address };
    this.#origin = settings.originOf(headers.get("host"));
  }

  async decide(): Promise<Decision> {
    const outcome = await this.#run().catch((error: unknown) => {
      notify(this.settings.onError, error);
      return UNAVAILABLE;
    });
    const { facts } = this;
    const headers = { "x-supelock-trust": facts.trust, "x-supelock-policy": facts.policy, ...this.#headers };
    if ("ok" in outcome) return { ...outcome, headers: { ...outcome.headers, ...headers } };
    return { ok: true, facts, body: outcome, origin: this.#origin, headers };
  }

  async #run(): Promise<Uint8Array | Refusal> {
    const { request, settings } = this;
    const { method, target, headers } = request;
    if (!/^\/[!"$-~]*$/.test(target)) return BAD_TARGET;
    const [scheme, second] = settings.schemes.filter((each) => each.carries(headers));
    if (second) return TWO_SCHEMES;
    if (!scheme) {
      const standing = unsignedStanding(this.file);
      const refused = await withDeadline(settings.timeoutMs, (step) => this.#enforce(standing, step));
      return refused ?? request.readBody(settings.maxBodyBytes);
    }

    this.scheme = scheme.name;
    const body = await request.readBody(settings.maxBodyBytes);
    if ("ok" in body) return body;
    return withDeadline(settings.timeoutMs, async (step) => {
      const pending = scheme.authenticate({ method, origin: this.#origin, target, headers, body }, settings.now());
      const signed = "ok" in pending ? pending : await step("source of keys", pending);
      return signed.ok ? ((await this.#admit({ scheme, signed }, step)) ?? body) : signed;
    });
  }

  async #admit(signature: Signature, step: Step): Promise<Refusal | undefined> {
    const { actor, key, intent, payload, listed } = signature.signed;
    const signer: Signer = { scheme: this.scheme, actor: actorName(this.scheme, actor), key, intent, payload };
    const { address } = this.facts;
    const standing = await standingOf(signer, { file: this.file, address, step }, this.settings);
    if (!standing.ok) return standing;
    const { policy, human, account } = standing;
    const trusted: AgentFacts = { trust: "high", policy: policy.name, address, actor: signer.actor, signer, human };

    if (account !== undefined) {
      // The nonce comes first, so that a replay costs the agent nothing.
      const unspent = await this.#spend(signature, human ? `human:${human.nullifier}` : account, step);
      if (unspent) return unspent;
      this.facts = trusted;
      return this.#enforce(standing, step, trusted);
    }

    // Such keys may cost nothing. So the address's limit comes first, and they all have one share of the nonce store.
    const facts: AgentFacts = listed ? trusted : { ...this.facts, signer };
    const refused =
      (await this.#enforce(standing, step, facts)) ??
      (await this.#spend(signature, listed ? "listed" : "self-made", step));
    if (!refused) this.facts = facts;
    // A flood of such keys must not leave a signed request worse off than an unsigned one.
    return refused === NO_ROOM && !listed ? this.#fault(standing, this.facts) : refused;
  }

  async #spend({ scheme, signed }: Signature, owner: string, step: Step): Promise<Refusal | undefined> {
    const { key, nonce, forgetAtMs } = signed;
    const nowMs = this.settings.now();
    // By now the store may have forgotten an earlier copy.
    if (!(nowMs <= forgetAtMs)) return EXPIRED;
    const spending = this.settings.nonces.spend({ key, nonce: `${scheme.name}:${nonce}`, forgetAtMs, owner }, nowMs);
    const answer = await step("nonce store", spending);
    if (answer === "fresh") return undefined;
    return answer === "full" ? NO_ROOM : (scheme.replayed ?? REPLAYED);
  }

  #fault({ policy, humanFault, approved }: Standing, { trust, signer }: AgentFacts): Refusal | undefined {
    const [path = ""] = this.request.target.split("?", 1);
    return firstFault(policy, { trust, humanFault, approved, path, intent: signer?.intent });
  }

  async #enforce(standing: Standing, step: Step, facts = this.facts): Promise<Refusal | undefined> {
    const fault = this.#fault(standing, facts);
    if (fault) return fault;

    const { limits, now, onRateLimited } = this.settings;
    const { name: policy, limit, windowMs } = standing.policy;
    const { address, actor } = facts;
    const name = `${policy}:${windowMs}:${standing.account ?? `address:${subscriberOf(address)}`}`;
    const nowMs = now();
    const counting = limits.count({ name, windowMs, anonymous: standing.account === undefined }, nowMs);
    const { count, resetAtMs } = await step("limit store", counting);
    this.#headers["x-supelock-ratelimit-remaining"] = String(Math.max(0, limit - count));
    this.#headers["x-supelock-ratelimit-reset"] = String(Math.ceil(resetAtMs / 1000));
    if (count <= limit) return undefined;

    this.#headers["retry-after"] = String(Math.max(1, Math.ceil((resetAtMs - nowMs) / 1000)));
    notify(onRateLimited, { policy, actor, address, limit, resetAtMs, first: count === limit + 1 });
    return refusal(429, "RATE_LIMITED", `The limit of ${limit} requests in ${windowMs / 1000} s is used up.`);
  }
}
