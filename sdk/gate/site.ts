import { withDeadline } from "../backend/deadline";
import { isPassrootError } from "../encoding/errors";
import { describePolicy } from "../encoding/policy-description";
import type { ResolvedConfig } from "./config";
import { policyOf } from "./disclosures";
import { GateError, refuseOption, STATUSES } from "./errors";
import { Ledger } from "./ledger";
import type { StartedProvider } from "./provider";
import { createRateLimit } from "./rate";
import { hash } from "./tokens";

/** All that the routes of one gate share. */
export interface Site {
  config: ResolvedConfig;
  /** Tells this gate's routes and passes from another's. It guards nothing: the ledger's keys do. */
  tag: string;
  /** The base path, without a final slash. */
  base: string;
  asked: string[];
  providers: Map<string, StartedProvider>;
  ledger: Ledger;
  countCallback(request: Request, challengeId: string): void;
  /** The path and query at which a browser reaches a route. */
  pathTo(route: string): string;
}

export function createSite(config: ResolvedConfig): Site {
  const { domain, basePath, dev, mode, disclosures } = config;
  const rules = JSON.stringify([domain, basePath, dev, mode, disclosures]);
  const tag = hash(
    rules +
      config.providers
        .map(({ name }) => name)
        .sort()
        .join(),
  ).slice(0, 12);
  const base = basePath === "/" ? "" : basePath;
  const pathTo = (route: string): string => `${base}${route}?gate=${tag}`;

  const providers = new Map<string, StartedProvider>();
  for (const provider of config.providers) {
    const callbackUrl = domain + pathTo(`/verify/${provider.name}`);
    const started = provider.start({ origin: domain, callbackUrl, dev, disclosures, policy: policyOf(disclosures) });
    if (typeof started.terms !== "string" || !(started.begin ?? (started.challengeOf && started.verify))) {
      refuseOption(`The provider "${provider.name}" must give terms, and either begin or challengeOf and verify.`);
    }
    providers.set(provider.name, started);
  }
  const terms = [...providers].map(([name, started]) => JSON.stringify([name, started.terms])).sort();

  return {
    config,
    tag,
    base,
    asked: describePolicy(policyOf(disclosures)),
    providers,
    ledger: new Ledger(config.sessionAdapter, hash(rules + terms.join()).slice(0, 32)),
    countCallback: createRateLimit(config.limits),
    pathTo,
  };
}

/** What a caller may be told of an error. A fault on our side also goes to `onError`. */
export function publicError({ config }: Site, error: unknown): GateError {
  if (error instanceof GateError && STATUSES[error.code] < 500) return error;
  // Whether it throws or rejects, a failing listener must not change the answer.
  Promise.resolve(error)
    .then(config.onError)
    .catch(() => undefined);
  if (error instanceof GateError && error.code === "STORE_FAILED") return error;
  const isShown = config.dev && isPassrootError(error);
  return new GateError("PROVIDER_FAILED", isShown ? error.message : "Proofs cannot be checked just now.");
}

/** Waits for a provider, but not for ever. */
export const askProvider = <Result>(seconds: number, work: Result | Promise<Result>): Promise<Result> =>
  withDeadline(1000 * seconds, (step) => step("provider", Promise.resolve(work)));
