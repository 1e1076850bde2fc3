import { COUNTRY_GROUPS } from "../encoding/country-groups";
import { COUNTRY_TABLE } from "../encoding/country-table.generated";

/** A three-letter code of ISO 3166 or ICAO. A gate checks its codes at start-up. */
export type X511Country = string;

/** Every country and territory, without ICAO's codes for organisations and stateless people. */
export const ALL_COUNTRIES: readonly X511Country[] = Object.freeze(
  COUNTRY_TABLE.split(" ").flatMap((entry) => (entry.length > 3 ? [entry.slice(0, 3)] : [])),
);

export const {
  EU: EU_COUNTRIES,
  EEA: EEA_COUNTRIES,
  SCHENGEN: SCHENGEN_COUNTRIES,
  ASEAN: ASEAN_COUNTRIES,
  MERCOSUR: MERCOSUR_COUNTRIES,
  AMERICAS: AMERICAS_COUNTRIES,
} = COUNTRY_GROUPS;
