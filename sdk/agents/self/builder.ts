import { assertKnownOptions, positiveOption, refuseOption } from "../../backend/errors";
import { assertKnownCountries } from "../../encoding/countries";
import type { Rules } from "./judge";

const MAX_PROVEN_AGE = 21;
const MAX_AGENTS = 1_000_000;
const WINDOWS_MS = { perMinute: 60_000, perHour: 3_600_000 };

function within(method: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  return refuseOption(`${method} takes a whole number from 0 to ${most}.`);
}

/** The rules of a `SelfAgentVerifier`. A bad value throws at once. */
export class VerifierBuilder<Verifier> {
  #rules: Rules = { minAge: 0, sanctionsClear: false, maxAgents: 1, ownProviderOnly: true, rates: [] };

  constructor(private readonly finish: (rules: Rules) => Verifier) {}

  /** The registry proves 18 or 21, so nobody could meet more. */
  requireAge(age: number): this {
    return this.#set({ minAge: within("requireAge", age, MAX_PROVEN_AGE) });
  }

  /** Asks for a sanctions check that the registry still counts. */
  requireOFAC(): this {
    return this.#set({ sanctionsClear: true });
  }

  /** Takes three-letter codes. The human must have revealed their nationality. */
  requireNationality(...codes: string[]): this {
    if (codes.length === 0 || codes.some((code) => typeof code !== "string")) {
      refuseOption('requireNationality takes one or more country codes, such as "FRA", "DEU".');
    }
    assertKnownCountries("nationality", codes);
    return this.#set({ nationalities: codes.map((code) => (code === "D<<" ? "DEU" : code)) });
  }

  /** On by default: the proof must be one that the registry itself verified. */
  requireSelfProvider(required = true): this {
    if (typeof required !== "boolean") refuseOption("requireSelfProvider takes true or false.");
    return this.#set({ ownProviderOnly: required });
  }

  /** Refuses every agent of a human who has more. Default: 1. 0 lifts the limit. */
  maxAgentsPerHuman(count: number): this {
    return this.#set({ maxAgents: within("maxAgentsPerHuman", count, MAX_AGENTS) });
  }

  /** Self's other name for `maxAgentsPerHuman`. */
  sybilLimit(count: number): this {
    return this.maxAgentsPerHuman(count);
  }

  /** For each agent. Default: none. */
  rateLimit(limits: { perMinute?: number; perHour?: number }): this {
    assertKnownOptions("rateLimit", limits, Object.keys(WINDOWS_MS));
    const rates = (["perMinute", "perHour"] as const).flatMap((name) => {
      const limit = limits[name];
      return limit === undefined ? [] : [{ limit: positiveOption(name, limit), windowMs: WINDOWS_MS[name] }];
    });
    if (rates.length === 0) refuseOption("rateLimit needs perMinute, perHour or both.");
    return this.#set({ rates });
  }

  /** How far a timestamp may be from the clock. Default: 5 minutes. */
  maxAge(ms: number): this {
    return this.#set({ windowMs: positiveOption("maxAge", ms) });
  }

  /** The longest that a deregistration goes unnoticed. Default: a minute. */
  cacheTtl(ms: number): this {
    return this.#set({ cacheMs: positiveOption("cacheTtl", ms) });
  }

  build(): Verifier {
    return this.finish(this.#rules);
  }

  /** A verifier that was built keeps the rules that it had. */
  #set(changes: Partial<Rules>): this {
    this.#rules = { ...this.#rules, ...changes };
    return this;
  }
}
