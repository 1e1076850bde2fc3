import { challengeResponse, openChallenge } from "./challenge";
import { resolveConfig, type ResolvedConfig, type X511Config } from "./config";
import { newestTokenOf, passesFor } from "./cookie";
import { GateError } from "./errors";
import { failure, seal, withoutForgedId } from "./http";
import type { ChallengeView } from "./provider";
import { createRouter } from "./routes";
import { createSite, publicError } from "./site";

export interface Identity {
  /** SHA-256, in hex, of the id that the provider has for this holder and this app. */
  uniqueId: string;
}

export interface Verified extends Identity {
  type: "verified";
  /** The request to hand on, which has no `X-Verification-Id`. */
  request: Request;
  /** Pass the answer through this: it forbids caching, and adds `X-Verification-Id`. */
  seal(response: Response): Response;
}

/** A failure is pending too, so that code which tests for either type fails closed. */
export interface Pending {
  type: "pending";
  /** Status 511, or 503 if the store or every provider is down. */
  response: Response;
  /** For a page of your own. A 503 has none. */
  challenge?: ChallengeView;
}

export interface Gate {
  /** Says whether a request may pass. */
  verified: (request: Request) => Promise<Verified | Pending>;
  /** Answers the gate's own routes, and any other with 404. */
  verify: (request: Request) => Promise<Response>;
  config: ResolvedConfig;
}

/** What every adapter is built on. */
interface Core {
  config: ResolvedConfig;
  route: ReturnType<typeof createRouter>;
  /** The hashed id of a visitor who may pass, or else the answer that turns the request away. */
  check(request: Request): Promise<string | Pending>;
  /** The same id without a wait, for most requests of a session in memory. If it gives none, `check` decides. */
  recall(request: Request): string | undefined;
}

export function createCore(options: X511Config): Core {
  const config = resolveConfig(options);
  const site = createSite(config);
  const lookUp = config.mode.type === "one-shot" ? "consume" : "get";

  async function check(request: Request): Promise<string | Pending> {
    try {
      for (const { token } of passesFor(request, site.tag)) {
        const uniqueId = await site.ledger.visitorOf(token, lookUp);
        if (uniqueId !== undefined) return uniqueId;
      }
      const challenge = await openChallenge(site);
      return { type: "pending", response: challengeResponse(site, request, challenge), challenge };
    } catch (error) {
      return { type: "pending", response: failure(publicError(site, error)) };
    }
  }

  const newestToken = newestTokenOf(site.tag);
  return { config, check, route: createRouter(site), recall: (request) => site.ledger.recall(newestToken(request)) };
}

/**
 * A gate on the web's own `Request` and `Response`.
 * @throws GateError `INVALID_OPTION`, which names the option.
 */
export function x511(config: X511Config): Gate {
  const core = createCore(config);
  return {
    config: core.config,
    verify: async (request) =>
      core.route(request) ?? failure(new GateError("NOT_FOUND", "The gate has no such route.")),
    async verified(incoming) {
      const request = withoutForgedId(incoming);
      const visitor = core.recall(request) ?? (await core.check(request));
      if (typeof visitor !== "string") return visitor;
      return { type: "verified", uniqueId: visitor, request, seal: (response) => seal(response, visitor) };
    },
  };
}
