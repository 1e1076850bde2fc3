import { assertKnownCountries } from "../encoding/countries";
import { countriesOf, type CountryRule, type Policy } from "../encoding/policy";
import { asOption, assertKnownOptions, refuseOption } from "./errors";
import type { CountryFilter, Disclosures } from "./provider";

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

function checkFilter(name: string, filter: CountryFilter | undefined): CountryFilter | undefined {
  if (filter === undefined) return undefined;
  assertKnownOptions(name, filter, ["included", "excluded"]);
  const [list, ...others] = (["included", "excluded"] as const).filter((key) => filter[key] !== undefined);
  if (!list || others.length > 0) refuseOption(`The option ${name} must have either included or excluded.`);
  const given: unknown = filter[list];
  if (!isTextList(given)) refuseOption(`The option ${name}.${list} must be a list of country codes.`);
  asOption(
    () => assertKnownCountries(`${name}.${list}`, given),
    (message) => message.replace("The policy's", "The option"),
  );
  const codes = Object.freeze([...new Set(countriesOf({ in: given }))].sort());
  if (list === "excluded") return codes.length === 0 ? undefined : Object.freeze({ excluded: codes });
  if (codes.length === 0) refuseOption(`The option ${name}.included allows no country at all.`);
  return Object.freeze({ included: codes });
}

/** A checked copy, in which equal rules are spelt alike. */
export function checkDisclosures(disclosures: Disclosures): Disclosures {
  assertKnownOptions("disclosures", disclosures, ["minAge", "nationality", "issuingState", "sanctions"]);
  const { minAge, sanctions = false } = disclosures;
  if (!Number.isInteger(minAge) || minAge < 0 || minAge > 255) {
    refuseOption("The option disclosures.minAge must be a whole number from 0 to 255.");
  }
  if (typeof sanctions !== "boolean") refuseOption("The option disclosures.sanctions must be true or false.");
  const nationality = checkFilter("disclosures.nationality", disclosures.nationality);
  const issuingState = checkFilter("disclosures.issuingState", disclosures.issuingState);
  return Object.freeze({
    minAge,
    ...(nationality && { nationality }),
    ...(issuingState && { issuingState }),
    ...(sanctions && { sanctions }),
  });
}

const ruleOf = (filter: CountryFilter): CountryRule =>
  filter.included ? { in: filter.included } : { out: filter.excluded };

export function policyOf({ minAge, nationality, issuingState, sanctions }: Disclosures): Policy {
  return {
    ...(minAge > 0 && { minAge }),
    ...(nationality && { nationality: ruleOf(nationality) }),
    ...(issuingState && { issuer: ruleOf(issuingState) }),
    ...(sanctions && { sanctions }),
  };
}
