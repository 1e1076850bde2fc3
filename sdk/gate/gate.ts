import { challengeResponse, openChallenge } from "./challenge";
import { resolveConfig, type ResolvedConfig, type X511Config } from "./config";
import { passesFor } from "./cookie";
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

/** What the adapters are built on. */
export function createCore(options: X511Config): Omit<Gate, "verify"> & { route: ReturnType<typeof createRouter> } {
  const config = resolveConfig(options);
  const site = createSite(config);
  const lookUp = config.mode.type === "one-shot" ? "consume" : "get";

  async function verified(incoming: Request): Promise<Verified | Pending> {
    const request = withoutForgedId(incoming);
    try {
      for (const { token } of passesFor(request, site.tag)) {
        const uniqueId = (await site.ledger.session(lookUp, token))?.uniqueId;
        if (uniqueId === undefined) continue;
        return { type: "verified", uniqueId, request, seal: (response) => seal(response, uniqueId) };
      }
      const challenge = await openChallenge(site);
      return { type: "pending", response: challengeResponse(site, request, challenge), challenge };
    } catch (error) {
      return { type: "pending", response: failure(publicError(site, error)) };
    }
  }

  return { config, verified, route: createRouter(site) };
}

/**
 * A gate on the web's own `Request` and `Response`.
 * @throws GateError `INVALID_OPTION`, which names the option.
 */
export function x511(config: X511Config): Gate {
  const { route, ...gate } = createCore(config);
  const verify: Gate["verify"] = async (request) =>
    route(request) ?? failure(new GateError("NOT_FOUND", "The gate has no such route."));
  return { ...gate, verify };
}
