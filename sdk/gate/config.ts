import { parseWebAddress } from "../sanctions/http";
import { checkDisclosures } from "./disclosures";
import { assertKnownOptions, positiveOption, refuseOption } from "./errors";
import type { Disclosures, Provider } from "./provider";
import { self, zkpassport } from "./providers";
import type { SessionAdapter } from "./sessions/adapter";
import { MemorySessionAdapter } from "./sessions/memory";

/** One proof admits one request, or every request for `ttl` seconds. */
export type Mode = { type: "one-shot" } | { type: "session"; ttl: number };

/** Each instance counts for itself. */
export interface Limits {
  /** How many proofs are checked in a minute. By default 600. */
  callbacksPerMinute: number;
  /** How many event streams may be open. By default 10,000. */
  streams: number;
  /** Names a caller, as by the address that your proxy vouches for. Each then gets 30 of a minute's callbacks. */
  clientOf?: (request: Request) => string | null | undefined;
}

export interface X511Config {
  /** The origin that visitors see, such as `https://example.com`. */
  domain: string;
  /** The path of the gate's own routes, as a browser sees it. By default `/`. */
  basePath?: string;
  /** Allows http and test chains, drops the cookie's `Secure`, and says why a provider failed. It skips no check. */
  dev?: boolean;
  /** By default one-shot. */
  mode?: Mode;
  disclosures: Disclosures;
  providers: readonly (Provider | "self" | "zkpassport")[];
  /** By default a `MemorySessionAdapter` of its own. */
  sessionAdapter?: SessionAdapter;
  limits?: Partial<Limits>;
  /** Hears why the store or a provider failed. The gate itself logs nothing. */
  onError?: (error: unknown) => void;
}

export interface ResolvedConfig extends Readonly<Required<Omit<X511Config, "providers" | "limits">>> {
  readonly providers: readonly Provider[];
  readonly limits: Readonly<Limits>;
}

const OPTIONS = [
  "domain",
  "basePath",
  "dev",
  "mode",
  "disclosures",
  "providers",
  "sessionAdapter",
  "limits",
  "onError",
];

/** Browsers keep no cookie for longer. */
const MAX_TTL_SECONDS = 400 * 86_400;

const memberOf = (value: unknown, name: string): unknown => (Object(value) as Record<string, unknown>)[name];

function checkDomain(domain: unknown, dev: boolean): string {
  const url = typeof domain === "string" ? parseWebAddress(domain) : undefined;
  if (!url || url.href !== `${url.origin}/`) {
    refuseOption("The option domain must be an origin such as https://example.com; a path belongs in basePath.");
  }
  if (url.protocol === "http:" && !dev) refuseOption("The option domain must be https, unless dev is true.");
  return url.origin;
}

function checkBasePath(basePath: unknown): string {
  if (typeof basePath !== "string" || !/^(?=\/)(\/(?!\.\.?(\/|$))[\w.~-]+)*\/?$/.test(basePath)) {
    refuseOption("The option basePath must be a path such as /x511, of letters, digits and the signs - _ . ~ alone.");
  }
  return basePath.replace(/(?<=.)\/$/, "");
}

function checkMode(mode: Mode): Mode {
  const type = memberOf(mode, "type");
  if (type !== "one-shot" && type !== "session") {
    refuseOption('The option mode must be { type: "one-shot" } or { type: "session", ttl }.');
  }
  assertKnownOptions("mode", mode, type === "session" ? ["type", "ttl"] : ["type"]);
  if (mode.type === "one-shot") return { type: "one-shot" };
  if (!Number.isInteger(mode.ttl) || mode.ttl < 1 || mode.ttl > MAX_TTL_SECONDS) {
    refuseOption(`The option mode.ttl must be a whole number of seconds, from 1 to ${MAX_TTL_SECONDS}.`);
  }
  return { type: "session", ttl: mode.ttl };
}

function checkProviders(given: unknown, origin: string): Provider[] {
  if (!Array.isArray(given) || given.length === 0) refuseOption("The option providers must list at least one.");
  const providers = given.map((provider: unknown, index) => {
    if (provider === "self") return self({ scope: "x511", appName: new URL(origin).hostname });
    if (provider === "zkpassport") return zkpassport();
    const name = memberOf(provider, "name");
    if (typeof memberOf(provider, "start") !== "function" || typeof name !== "string" || !/^[a-z\d-]+$/.test(name)) {
      refuseOption(`The option providers[${index}] must be a provider, as passroot(), self() and zkpassport() give.`);
    }
    return provider as Provider;
  });
  const twice = providers.find(({ name }, index) => providers.findIndex((other) => other.name === name) < index);
  if (twice) refuseOption(`The option providers has "${twice.name}" twice.`);
  return providers;
}

function checkAdapter(adapter: SessionAdapter): SessionAdapter {
  const missing = ["has", "get", "set", "consume"].find((name) => typeof memberOf(adapter, name) !== "function");
  return missing ? refuseOption(`The option sessionAdapter has no method ${missing}.`) : adapter;
}

function checkLimits(limits: Partial<Limits>): Limits {
  assertKnownOptions("limits", limits, ["callbacksPerMinute", "streams", "clientOf"]);
  const { callbacksPerMinute = 600, streams = 10_000, clientOf } = limits;
  if (clientOf !== undefined && typeof clientOf !== "function") {
    refuseOption("The option limits.clientOf must be a function.");
  }
  return {
    callbacksPerMinute: positiveOption("limits.callbacksPerMinute", callbacksPerMinute),
    streams: positiveOption("limits.streams", streams),
    ...(clientOf && { clientOf }),
  };
}

/** Checks every option, and fills in the defaults. */
export function resolveConfig(config: X511Config): ResolvedConfig {
  assertKnownOptions("x511", config, OPTIONS);
  const { basePath = "/", dev = false, mode = { type: "one-shot" }, limits = {} } = config;
  const { sessionAdapter = new MemorySessionAdapter(), onError = (): void => undefined } = config;
  // The text "false", from the environment, would count as true.
  if (typeof dev !== "boolean") refuseOption("The option dev must be true or false.");
  if (typeof onError !== "function") refuseOption("The option onError must be a function.");
  const domain = checkDomain(config.domain, dev);
  return Object.freeze({
    domain,
    basePath: checkBasePath(basePath),
    dev,
    mode: Object.freeze(checkMode(mode)),
    disclosures: checkDisclosures(config.disclosures),
    providers: Object.freeze(checkProviders(config.providers, domain)),
    sessionAdapter: checkAdapter(sessionAdapter),
    limits: Object.freeze(checkLimits(limits)),
    onError,
  });
}
