// A document's facts as a person reads them.
import { countryName } from "../../../sdk/encoding/countries";
import type { DocumentType } from "../../../sdk/encoding/document-type";
import { REVEALABLE, type IdentityRecord, type Revealable } from "../../../sdk/encoding/record";

export const TYPE_NAMES: Record<DocumentType, string> = {
  passport: "Passport",
  idCard: "ID card",
  aadhaar: "Aadhaar",
  kyc: "KYC credential",
};

type Facts = Partial<IdentityRecord>;

export const fullName = ({ givenNames = "", surname = "" }: Facts): string => `${givenNames} ${surname}`.trim();

const country = (code: string | null | undefined): string => (code ? `${countryName(code)} (${code})` : "");

const FACTS: Record<Revealable, [label: string, read: (facts: Facts) => string | null | undefined]> = {
  issuer: ["Issuing country", ({ issuer }) => country(issuer)],
  nationality: ["Nationality", ({ nationality }) => country(nationality)],
  name: ["Name", fullName],
  number: ["Document number", ({ number }) => number],
  birthDate: ["Date of birth", ({ birthDate }) => birthDate],
  expiry: ["Expiry date", ({ expiry }) => expiry],
  sex: ["Sex", ({ sex }) => sex],
};

/** Every fact that a proof could show. One that `facts` lacks has an empty value. */
export function listFacts(facts: Facts): { label: string; value: string }[] {
  return REVEALABLE.map((name) => FACTS[name]).map(([label, read]) => ({ label, value: read(facts) ?? "" }));
}
