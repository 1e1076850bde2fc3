import type { BlockList } from "node:net";
import { assertKnownOptions, positiveOption, refuseOption } from "../../backend/errors";
import { parseWebAddress } from "../../sanctions/http";
import { proxyList } from "../../server/address";
import { defaultPolicyPath } from "../policy/source";
import { MemoryLimitStore, MemoryNonceStore } from "../stores/memory";
import { limitLookups, type LimitedLookup } from "./lookups";
import type { PipelineOptions } from "./types";

type Defaulted = "policy" | "nonces" | "limits" | "maxBodyBytes" | "timeoutMs" | "now";

export interface Settings extends Omit<PipelineOptions, Defaulted>, Required<Pick<PipelineOptions, Defaulted>> {
  proxies: BlockList;
  originOf: (host: string | null) => string;
  lookups: { humans: LimitedLookup; approvals: LimitedLookup };
}

const KNOWN: (keyof PipelineOptions)[] = [
  "policy",
  "schemes",
  "origin",
  "humans",
  "approve",
  "nonces",
  "limits",
  "trustedProxies",
  "maxBodyBytes",
  "timeoutMs",
  "watch",
  "onReload",
  "onRateLimited",
  "onError",
  "now",
];

/** An http or https address with nothing after its port. */
export function parseOrigin(text: string, what: string): URL {
  const url = parseWebAddress(text);
  if (url && url.href === `${url.origin}/`) return url;
  return refuseOption(`${what} must be an http or https address with no path, such as https://api.example.`);
}

function checkSchemes({ schemes }: PipelineOptions, hasOrigin: boolean): void {
  const given: unknown = schemes;
  if (!Array.isArray(given)) refuseOption("The option schemes must be a list.");
  const names = new Set<string>();
  for (const { name, signsOrigin } of schemes) {
    if (!/^[a-z][a-z\d-]*$/.test(name) || names.has(name)) {
      refuseOption("Each scheme needs a name of its own, in lower-case letters, digits and hyphens.");
    }
    if (signsOrigin && !hasOrigin) refuseOption(`The scheme ${name} signs the host, so the option origin is needed.`);
    names.add(name);
  }
}

export function settingsOf(options: PipelineOptions): Settings {
  assertKnownOptions("createPipeline", options, KNOWN);
  const origins = [options.origin ?? []].flat().map((origin) => parseOrigin(origin, "An origin"));
  const byHost = new Map(origins.map(({ host, origin }) => [host, origin]));
  const firstOrigin = origins[0]?.origin ?? "";
  checkSchemes(options, origins.length > 0);
  const policy = options.policy ?? defaultPolicyPath();
  if (options.watch && typeof policy !== "string") refuseOption("The option watch needs a policy in a file.");
  return {
    ...options,
    policy,
    nonces: options.nonces ?? new MemoryNonceStore(),
    limits: options.limits ?? new MemoryLimitStore(),
    maxBodyBytes: positiveOption("maxBodyBytes", options.maxBodyBytes ?? 2 ** 20),
    timeoutMs: positiveOption("timeoutMs", options.timeoutMs ?? 10_000),
    now: options.now ?? (() => Date.now()),
    proxies: proxyList(options.trustedProxies ?? []),
    originOf: (host) => byHost.get(host?.toLowerCase() ?? "") ?? firstOrigin,
    lookups: { humans: limitLookups(), approvals: limitLookups() },
  };
}

/** Calls a hook, whose failure is its own affair. */
export function notify<Event>(hook: ((event: Event) => unknown) | undefined, event: Event): void {
  if (hook) new Promise((resolve) => resolve(hook(event))).catch(() => undefined);
}
