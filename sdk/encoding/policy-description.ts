import { countryName } from "./countries";
import type { DocumentType } from "./document-type";
import { checkedTrees, countriesOf, type CountryRule, type DateRange, type Policy } from "./policy";
import { REVEALABLE, type Revealable } from "./record";
import { SANCTIONS_TREES, type SanctionsTreeName } from "./sanctions";

const DOCUMENTS: Record<DocumentType, string> = {
  passport: "a passport",
  idCard: "an ID card",
  aadhaar: "an Aadhaar",
  kyc: "a KYC credential",
};

const FACTS: Record<Revealable, string> = {
  issuer: "issuing country",
  nationality: "nationality",
  name: "name",
  number: "document number",
  birthDate: "date of birth",
  expiry: "document's expiry date",
  sex: "sex",
};

const MATCHED_BY: Record<SanctionsTreeName, string> = {
  number: "by document number",
  nameAndBirthDate: "by name and date of birth",
  nameAndBirthYear: "by name and year of birth",
};

const list = (type: "conjunction" | "disjunction", items: readonly string[]): string =>
  new Intl.ListFormat("en-GB", { type }).format(items);

function ageSentence({ minAge = 0, maxAge }: Policy): string | undefined {
  if (maxAge === undefined) return minAge === 0 ? undefined : `You are at least ${minAge} years old`;
  if (minAge === maxAge) return `You are ${maxAge} years old`;
  return minAge === 0 ? `You are at most ${maxAge} years old` : `You are ${minAge} to ${maxAge} years old`;
}

function rangeSentence(subject: string, { from, to }: DateRange = {}): string | undefined {
  if (from !== undefined && from === to) return `${subject} on ${from}`;
  const bounds = [from && `on or after ${from}`, to && `on or before ${to}`].filter(Boolean);
  return bounds.length === 0 ? undefined : `${subject} ${bounds.join(" and ")}`;
}

// A long list is not cut short: what it leaves out tells the asker as much as what it names.
function countrySentence(subject: string, rule: CountryRule | undefined): string | undefined {
  const names = [...new Set(countriesOf(rule))].map(countryName).sort((a, b) => a.localeCompare(b, "en"));
  if (rule === undefined || names.length === 0) return undefined;
  return `${subject} is ${"in" in rule ? "" : "not "}${list("disjunction", names)}`;
}

function sanctionsSentence(policy: Policy): string | undefined {
  const checked = SANCTIONS_TREES.filter((tree) => checkedTrees(policy).includes(tree));
  if (checked.length === 0) return undefined;
  const ways = checked.map((tree) => MATCHED_BY[tree]);
  return `You are not on the sanctions list${checked.length < SANCTIONS_TREES.length ? ` ${list("disjunction", ways)}` : ""}`;
}

/** All that a proof under this policy tells, as plain English sentences addressed to the holder. They are text, not markup. */
export function describePolicy(policy: Policy): string[] {
  const documents = [...new Set(policy.documentTypes)].map((type) => DOCUMENTS[type]);
  const facts = REVEALABLE.filter((fact) => policy.reveal?.includes(fact)).map((fact) => FACTS[fact]);
  const sentences = [
    ageSentence(policy),
    rangeSentence("You were born", policy.birthDate),
    countrySentence("Your nationality", policy.nationality),
    countrySentence("Your document's issuing country", policy.issuer),
    sanctionsSentence(policy),
    documents.length > 0 && `Your document is ${list("disjunction", documents)}`,
    rangeSentence("Your document expires", policy.expiry),
    policy.allowExpired === true
      ? "You hold a registered document, which may have expired"
      : "Your document has not expired",
    facts.length > 0 && `You show your ${list("conjunction", facts)}`,
  ];
  return sentences.flatMap((sentence) => (sentence ? [`${sentence}.`] : []));
}
