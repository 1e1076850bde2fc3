import { isDate, type IsoDate } from "../encoding/date";
import { UNDECODED } from "./decode-text";
import { SanctionsError } from "./errors";

/** Treasury's lists, and the names of their XML files. */
export const XML_FILES = { sdn: "sdn.xml", consolidated: "consolidated.xml" } as const;

export interface ListFile {
  /** For error messages. */
  name: string;
  bytes: Uint8Array;
}

/** A sanctions list, whatever format it was read from. The order of its parts has no effect on the roots. */
export interface SanctionsList {
  listDate: IsoDate;
  individuals: ListedIndividual[];
  /** What the reader met and could not use. */
  unread?: Unread[];
}

export interface ListedIndividual {
  /** The publisher's number for the entry. */
  id: string;
  /** The primary name first, then the aliases, each as `SURNAME, Given names` or with no comma. */
  names: string[];
  /** Aliases that the publisher thinks too common to rely on. They are matched in fewer forms. */
  weakAliases?: string[];
  birthDates: ListedBirthDate[];
  documents: ListedDocument[];
  /** Three-letter codes. They stand in for the issuer of a short number that names none. */
  nationalities?: string[];
}

/** `YYYY-MM-DD`, `YYYY-MM` or `YYYY`; or a span from one of these to another, ends included. */
export type ListedBirthDate = string | { from: string; to: string; circa?: boolean };

export interface ListedDocument {
  /** As listed, with any spaces and punctuation. */
  number: string;
  /** The three-letter code of the issuer, where the list names one. */
  country?: string;
}

/** Why a part of an entry has no key, or a less exact one than it should. */
export const UNREAD_CAUSES = {
  noBirthDate: "people with no usable birth date, who cannot be matched by name",
  birthDate: "birth dates that could not be read",
  name: "names with no letters, or in a script other than Latin",
  documentNumber: "document numbers that are missing, or too short to match without a country",
  documentKind: "numbers of a kind that is not matched, such as visas and social security numbers",
  country: "unknown countries, whose documents are matched as if they named none",
  cutRemarks: "remarks that are cut off, with no continuation",
} as const;

export type UnreadCause = keyof typeof UNREAD_CAUSES;

export interface Unread {
  id: string;
  cause: UnreadCause;
}

/** The size of Treasury's field for a name. */
const MAX_NAME_LENGTH = 350;
/** The work to find a name's keys grows with the cube of its words. */
const MAX_NAME_WORDS = 40;

/** A stray byte elsewhere does no harm, but a name that is garbled or passed over would clear its bearer. */
export function assertNamesFit({ id, names, weakAliases = [] }: ListedIndividual): void {
  const refuse = (fault: string): never => {
    throw new SanctionsError("LIST_MALFORMED", `A name of entry ${id} ${fault}.`);
  };
  for (const name of [...names, ...weakAliases]) {
    if (name.includes(UNDECODED)) refuse("is in an unknown encoding: save the list as UTF-8");
    if (name.length > MAX_NAME_LENGTH) refuse(`is longer than ${MAX_NAME_LENGTH} characters`);
    if (name.normalize("NFKC").split(/[^\p{L}\p{M}]+/u).length > MAX_NAME_WORDS)
      refuse(`has over ${MAX_NAME_WORDS} words`);
  }
}

export function assertListDate(listDate: IsoDate): void {
  if (!isDate(listDate)) throw new SanctionsError("LIST_DATE_INVALID", "The list's date must be a day as YYYY-MM-DD.");
}
