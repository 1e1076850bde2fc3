import { assertKnownCountries } from "../encoding/countries";
import { EncodingError, printable } from "../encoding/errors";
import { countriesOf, policyToStruct, type Policy } from "../encoding/policy";
import { isPlainObject } from "../encoding/policy-shape";
import { BackendError } from "./errors";
import type { VerificationConfig } from "./types";

const SELF_KEYS = ["minimumAge", "olderThan", "excludedCountries", "ofac"];

function refuse(message: string): never {
  throw new BackendError("INVALID_CONFIG", message);
}

function readAge(name: string, age: unknown): number | undefined {
  if (age === undefined || age === null) return undefined;
  if (typeof age === "number" && Number.isInteger(age) && age >= 0 && age <= 255) return age;
  return refuse(`The config's ${name} must be a whole number from 0 to 255.`);
}

/** A null is a rule that is left out, as a database gives it. */
function fromSelfConfig(config: Record<string, unknown>): Policy {
  const stranger = Object.keys(config).find((key) => !SELF_KEYS.includes(key));
  if (stranger !== undefined) {
    refuse(
      `A config in Self's form has no key ${JSON.stringify(printable(stranger))}; it has ${SELF_KEYS.join(", ")}.`,
    );
  }
  const [minimumAge, olderThan] = [readAge("minimumAge", config.minimumAge), readAge("olderThan", config.olderThan)];
  const minAge = minimumAge ?? olderThan ?? 0;
  if (minAge !== (olderThan ?? minAge)) refuse("The config's minimumAge and olderThan differ: give one of them.");

  // MySQL gives a boolean column as 1 or 0.
  const ofac = config.ofac ?? false;
  const sanctions = ofac === true || ofac === 1;
  if (!sanctions && ofac !== false && ofac !== 0) refuse("The config's ofac must be true or false, or 1 or 0.");

  const codes = config.excludedCountries ?? [];
  if (!Array.isArray(codes) || !codes.every((code): code is string => typeof code === "string")) {
    refuse("The config's excludedCountries must be a list of three-letter codes.");
  }
  const out = countriesOf({ out: codes });
  assertKnownCountries("excludedCountries", out);
  return { ...(minAge > 0 && { minAge }), ...(out.length > 0 && { issuer: { out } }), ...(sanctions && { sanctions }) };
}

/**
 * The policy that a config stands for, and so the one that a passroot holder must prove.
 * @throws BackendError `INVALID_CONFIG` for a key, a value or a country that would not be applied.
 */
export function configToPolicy(config: VerificationConfig): Policy {
  if (!isPlainObject(config)) refuse("A config must be a plain object.");
  try {
    const policy = SELF_KEYS.some((key) => key in config) ? fromSelfConfig(config) : (config as Policy);
    // Checked before it is copied, since a copy of an instance is a plain object.
    policyToStruct(policy);
    return structuredClone(policy);
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    return refuse(error.message);
  }
}

/** A checked copy, which a later change to the original does not reach. */
export function copyConfig(config: VerificationConfig): VerificationConfig {
  configToPolicy(config);
  return structuredClone(config);
}
