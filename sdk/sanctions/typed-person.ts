import { alpha2ToAlpha3 } from "i18n-iso-countries";
import { isKnownCountry } from "../encoding/countries";
import { MISTAKEN_CODES } from "../encoding/country-table.generated";
import { isDate, type IsoDate } from "../encoding/date";
import { NUMBER_LENGTH, type IdentityRecord } from "../encoding/record";
import { SANCTIONS_TREES } from "../encoding/sanctions";
import { SanctionsError } from "./errors";
import { printedNames } from "./keys/printed-names";
import { parseBirthDate } from "./treasury/birth-dates";
import { countryCode } from "./treasury/countries";
import type { SanctionsMatch, SanctionsTrees } from "./trees";

/** A person, as they would type their own details. */
export interface TypedPerson {
  /** `Surname, Given names`, or with no comma in any order. */
  name: string;
  born: string;
  document?: { number: string; country: string };
}

const MAX_NAME_LENGTH = 200;

function refuse(cause: string): never {
  throw new SanctionsError("PERSON_INVALID", `${cause}.`);
}

const isoOf = (year: string, month: string, day: string): string =>
  `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;

function toIso(text: string): ReturnType<typeof parseBirthDate> {
  const [, year, month = "", day = ""] =
    /^(\d{4})[-/. ](\d\d?)(?:[-/. ](\d\d?))?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text) ?? [];
  if (year !== undefined) return isoOf(year, month, day);

  const [, first = "", second = "", last] = /^(\d\d?)[-/. ]+(\d\d?)[-/. ]+(\d{4}|\d\d)$/.exec(text) ?? [];
  if (last === undefined) {
    const words = text.replace(/(?<=\d)(st|nd|rd|th)\b/i, "").replace(/[-/,. ]+/g, " ");
    return parseBirthDate(words.replace(/^([a-z]+) (\d\d?) /i, "$2 $1 "));
  }
  const [a, b] = [Number(first), Number(second)];
  if (last.length === 2 || (a <= 12 && b <= 12 && a !== b)) {
    const doubt = last.length === 2 ? "has a year of two digits" : "could be DD/MM/YYYY or MM/DD/YYYY";
    throw new SanctionsError("BIRTH_DATE_AMBIGUOUS", `The birth date ${doubt}: write it as YYYY-MM-DD.`);
  }
  return a > 12 ? isoOf(last, second, first) : isoOf(last, first, second);
}

/** A year or a month alone becomes the date of a document that prints no more. */
function birthDateOf(typed: string): IsoDate {
  const iso = toIso(typed.normalize("NFKC").trim());
  const date = typeof iso === "string" ? `${iso}-00-00`.slice(0, 10) : "";
  return isDate(date, { partial: true }) ? date : refuse("The birth date must be a day as YYYY-MM-DD, or a year");
}

function issuerOf(typed: string): string {
  const code = typed.trim().toUpperCase().replace(/^D<+$/, "D");
  const issuer = [code, MISTAKEN_CODES[code], alpha2ToAlpha3(code), countryCode(typed)].find(
    (candidate) => candidate !== undefined && isKnownCountry(candidate),
  );
  return issuer ?? refuse("The country must be an ISO code or an English name");
}

function documentOf({ number, country }: NonNullable<TypedPerson["document"]>): { number: string; issuer: string } {
  const bare = number.toUpperCase().replace(/[^\p{L}\p{N}]/gu, "");
  if (!/^[A-Z\d]+$/.test(bare) || bare.length > NUMBER_LENGTH) {
    refuse(`The document number must have 1 to ${NUMBER_LENGTH} letters A to Z and digits`);
  }
  return { number: bare, issuer: issuerOf(country) };
}

/** The records that this person's document may hold: one for each way to print and divide the name. */
export function recordsOf({ name, born, document }: TypedPerson): IdentityRecord[] {
  if (name.length > MAX_NAME_LENGTH) refuse(`The name is longer than ${MAX_NAME_LENGTH} characters`);
  if (/[\d\ufffd]/.test(name)) refuse("The name holds a digit, or a character that could not be decoded");
  const names = printedNames(name.replace("<<", ","));
  if (names.length === 0) refuse("The name must be in Latin letters, as the passport prints it");
  const facts = { ...(document ? documentOf(document) : { number: "", issuer: "" }), birthDate: birthDateOf(born) };
  return names.map((printed) => ({ ...printed, ...facts, nationality: null, expiry: null, sex: "X" }));
}

/** Makes the circuit's look-ups for all of a person's {@link recordsOf}, and gives each tree and entry once. */
export function findAnyListed(trees: SanctionsTrees, records: IdentityRecord[]): SanctionsMatch[] {
  const matches = records.flatMap((record) =>
    trees.findListed(
      record,
      SANCTIONS_TREES.filter((tree) => tree !== "number" || record.number !== ""),
    ),
  );
  return SANCTIONS_TREES.flatMap((tree) => {
    const found = matches.filter((match) => match.tree === tree);
    return found.length === 0 ? [] : [{ tree, entries: [...new Set(found.flatMap((m) => m.entries))] }];
  });
}
