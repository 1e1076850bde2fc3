import { COUNTRY_TABLE, MISTAKEN_CODES } from "./country-table.generated";
import { EncodingError, printable } from "./errors";

interface Country {
  code: string;
  /** Empty for a code that only ICAO has. */
  twoLetters: string;
}

const countries = (): Country[] =>
  COUNTRY_TABLE.split(" ").map((entry) => ({ code: entry.slice(0, 3), twoLetters: entry.slice(3) }));

const letters = (text: string): string => text.split("").sort().join("");

/** What may have been meant: by a well-known mistake, another case, two letters, an English name, or swapped letters. */
function suggestionsFor(given: string): string[] {
  const text = given.trim().toUpperCase();
  const names = new Intl.DisplayNames("en", { type: "region" });
  const nameOf = ({ twoLetters }: Country): string => (twoLetters && (names.of(twoLetters) ?? "")).toUpperCase();
  const guesses: ((country: Country) => boolean)[] = [
    ({ code }) => code === MISTAKEN_CODES[text] || code === text,
    (country) => text !== "" && (country.twoLetters === text || nameOf(country) === text),
    (country) => text.length > 2 && (nameOf(country).startsWith(text) || letters(country.code) === letters(text)),
  ];
  const found = guesses.map((guess) => countries().filter(guess)).find((matches) => matches.length > 0) ?? [];
  return found.slice(0, 4).map(({ code }) => code);
}

/** Whether ISO 3166 or ICAO gives this code to a state, an organisation or a class of people. */
export const isKnownCountry = (code: string): boolean =>
  /^[A-Z]{3}$/.test(code) && ` ${COUNTRY_TABLE}`.includes(` ${code}`);

/** A country's English name, or its code if it has none. */
export function countryName(code: string): string {
  const twoLetters = countries().find((country) => country.code === code)?.twoLetters;
  return (twoLetters && new Intl.DisplayNames("en", { type: "region" }).of(twoLetters)) || code;
}

/** Refuses a code that no document carries. In an `out` rule, such a typo would let the whole country in. */
export function assertKnownCountries(field: string, codes: readonly string[]): void {
  const unknown = codes.find((code) => code !== "D<<" && !isKnownCountry(code));
  if (unknown === undefined) return;
  const given = printable(unknown, 40);
  const suggestions = suggestionsFor(given).join(" or ");
  const advice = suggestions === "" ? "use the three letters of ISO 3166 or ICAO." : `did you mean ${suggestions}?`;
  const shown = JSON.stringify(given);
  throw new EncodingError("INVALID_POLICY", `The policy's ${field} has ${shown}, which is no country code: ${advice}`);
}
