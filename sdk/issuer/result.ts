import type { Credential } from "../documents/credential";
import { issueCredential } from "../documents/credential-signing";
import { parseMrz } from "../documents/mrz";
import { dateToNumber, dayOf, type IsoDate } from "../encoding/date";
import type { DocumentType } from "../encoding/document-type";
import type { IdentityRecord } from "../encoding/record";
import { assertApproved } from "./approval";
import { IssuerError } from "./errors";
import { assertPresent, fieldAt, isAbsent, refuse, textOf, type Field } from "./field";
import { countryOf, dateOf, nameOf, numberOf, sexOf } from "./normalize";
import { PROVIDERS, type Provider, type ResultFormat } from "./providers";

export interface ResultOptions {
  /** Whose format the result has. The default is the neutral one. */
  provider?: Provider;
  /** The registry that the credential is for. The default is `kyc`. */
  documentType?: DocumentType;
  /** The default is the clock's UTC day. */
  today?: IsoDate;
}

type Fields = (name: keyof ResultFormat["fields"]) => Field;

/** The zones of the documents that a registry also takes from their chips. */
const ZONES: Partial<Record<DocumentType, { format: string; code: RegExp }>> = {
  passport: { format: "TD3", code: /^P/ },
  idCard: { format: "TD1", code: /^[ACI]/ },
};

function fieldsOf(result: unknown, { document, fields }: ResultFormat): Fields {
  return (name) => {
    const path = fields[name];
    if (path === undefined) return { path: name, value: undefined };
    return fieldAt(result, document === undefined ? path : `${document}.${path}`);
  };
}

/**
 * A fact that the provider failed to read must not pass for one that the document lacks: with no expiry the document
 * would get a second nullifier, and with no given names it would miss its keys in the sanctions list.
 */
function printedRecord(field: Fields, today: IsoDate): IdentityRecord {
  const [nationality, givenNames, expiry] = [field("nationality"), field("givenNames"), field("expiry")];
  if (givenNames.value !== "") assertPresent(givenNames, 'a person with one name has it as the surname, and "" here');
  assertPresent(expiry, 'for a document that has none, write "never"');
  const birthDate = dateOf(field("birthDate"), { partial: true });
  if (dateToNumber(birthDate) > dateToNumber(today)) refuse(field("birthDate"), "is in the future");
  const issuer = countryOf(field("issuer"));
  return {
    issuer,
    nationality: isAbsent(nationality) ? null : countryOf(nationality),
    surname: nameOf(field("surname"), issuer),
    givenNames: givenNames.value === "" ? "" : nameOf(givenNames, issuer),
    number: numberOf(field("number")),
    birthDate,
    expiry: expiry.value === "never" ? null : dateOf(expiry),
    sex: sexOf(field("sex")),
  };
}

/**
 * The record that the document's chip would give, so that the two share a nullifier and only one of them registers.
 * The printed fields would not do: a zone may have fillers inside its number, another number, or another issuer's code.
 */
function zoneRecord(mrz: Field, documentType: DocumentType, today: IsoDate): IdentityRecord {
  const zone = ZONES[documentType];
  if (zone === undefined) {
    throw new IssuerError("DOCUMENT_TYPE_MISMATCH", "A result can be issued as kyc, passport or idCard only.");
  }
  assertPresent(mrz, `a credential of the type ${documentType} is made from the machine-readable zone`);
  const { format, code, record } = parseMrz(textOf(mrz), { today });
  if (format === zone.format && zone.code.test(code)) return record;
  throw new IssuerError("DOCUMENT_TYPE_MISMATCH", `The result's ${mrz.path} is not of the type ${documentType}.`);
}

/**
 * The record of the person whom a provider approved. That the result really came from the provider is the caller's
 * to know.
 * @param result The provider's JSON, parsed.
 */
export function recordOfResult(result: unknown, options: ResultOptions = {}): IdentityRecord {
  const { provider = "neutral", documentType = "kyc", today = dayOf(Date.now() / 1000) } = options;
  if (!Object.hasOwn(PROVIDERS, provider)) {
    throw new IssuerError("RESULT_MALFORMED", `The provider must be one of ${Object.keys(PROVIDERS).join(", ")}.`);
  }
  assertApproved(result, PROVIDERS[provider]);
  const field = fieldsOf(result, PROVIDERS[provider]);
  const record = documentType === "kyc" ? printedRecord(field, today) : zoneRecord(field("mrz"), documentType, today);
  if (record.expiry !== null && dateToNumber(record.expiry) < dateToNumber(today)) {
    throw new IssuerError("DOCUMENT_EXPIRED", "The result's document has expired.");
  }
  return record;
}

/** Signs {@link recordOfResult}. Whoever holds the credential can register it, so it must reach that person alone. */
export function issueFromResult(privateKey: Uint8Array, result: unknown, options: ResultOptions = {}): Credential {
  return issueCredential(privateKey, options.documentType ?? "kyc", recordOfResult(result, options));
}
