import { assertKnownCountries } from "./countries";
import { countrySetRoot } from "./country-set";
import { dateToNumber, isDate, numberToDate, type IsoDate } from "./date";
import { DOCUMENT_TYPE_NAMES, DOCUMENT_TYPES, type DocumentType } from "./document-type";
import { EncodingError } from "./errors";
import { numberToText, packBits, textToNumber } from "./field";
import { assertPolicyShape } from "./policy-shape";
import { poseidon } from "./poseidon";
import { isCountryCode, REVEALABLE, type Revealable } from "./record";
import { SANCTIONS_TREES, type SanctionsTreeName } from "./sanctions";

/** Both ends are inclusive, and either may be left out. */
export interface DateRange {
  from?: IsoDate;
  to?: IsoDate;
}

export type CountryRule = { in: readonly string[] } | { out: readonly string[] };

/** What a holder must prove. A rule that is left out is not applied; an empty policy asks for an unexpired document. */
export interface Policy {
  minAge?: number;
  maxAge?: number;
  birthDate?: DateRange;
  expiry?: DateRange;
  nationality?: CountryRule;
  issuer?: CountryRule;
  documentTypes?: readonly DocumentType[];
  /** The facts that the holder must reveal. */
  reveal?: readonly Revealable[];
  /** `true` checks every sanctions tree. */
  sanctions?: boolean | readonly SanctionsTreeName[];
  allowExpired?: boolean;
}

/** `mode` is 0 for any country, 1 for one of `countries`, and 2 for none of them. */
export interface CountryRuleStruct {
  mode: number;
  countries: readonly `0x${string}`[];
}

/** A policy as the hub's ABI has it. Zero means no bound, and a `documentTypes` of zero means any. */
export interface PolicyStruct {
  minAge: number;
  maxAge: number;
  bornFrom: number;
  bornTo: number;
  expiresFrom: number;
  expiresTo: number;
  nationality: CountryRuleStruct;
  issuer: CountryRuleStruct;
  documentTypes: number;
  reveal: number;
  sanctions: number;
  allowExpired: boolean;
}

const RULES = [
  ["minAge", 8],
  ["maxAge", 8],
  ["bornFrom", 32],
  ["bornTo", 32],
  ["expiresFrom", 32],
  ["expiresTo", 32],
  ["nationalityMode", 2],
  ["issuerMode", 2],
  ["documentTypes", 16],
  ["reveal", 7],
  ["sanctions", 3],
  ["allowExpired", 1],
] as const;

/** Bit n of a `documentTypes` mask stands for the type with id n. */
const TYPE_BITS = Array.from({ length: 16 }, (_, id) => DOCUMENT_TYPE_NAMES.find((t) => DOCUMENT_TYPES[t] === id));

function refuse(rule: string): never {
  throw new EncodingError("INVALID_POLICY", `The policy's ${rule}.`);
}

function maskOf<Name extends string>(
  field: string,
  bits: readonly (Name | undefined)[],
  names: readonly Name[],
): number {
  return names.reduce((mask, name) => {
    if (!bits.includes(name)) refuse(`${field} can hold only ${bits.filter(Boolean).join(", ")}`);
    return mask | (1 << bits.indexOf(name));
  }, 0);
}

function namesOf<Name extends string>(bits: readonly (Name | undefined)[], mask: number): Name[] {
  return bits.filter((name, bit): name is Name => name !== undefined && ((mask >> bit) & 1) === 1);
}

export const revealMask = (reveal: readonly Revealable[]): number => maskOf("reveal", REVEALABLE, reveal);

function age(field: string, years: number | undefined, least: number): number {
  if (years === undefined) return 0;
  return Number.isInteger(years) && years >= least && years <= 255 ? years : refuse(`${field} must be ${least} to 255`);
}

function bounds(field: string, { from, to }: DateRange = {}): [number, number] {
  const ends: unknown[] = [from, to];
  if (ends.some((end) => end !== undefined && (typeof end !== "string" || !isDate(end))))
    refuse(`${field} must be days as YYYY-MM-DD`);
  if (from !== undefined && to !== undefined && from > to) refuse(`${field} range ends before it starts`);
  return [dateToNumber(from), dateToNumber(to)];
}

/** The codes that a rule names, with Germany's `D<<` as `DEU`. */
export function countriesOf(rule: CountryRule | undefined): string[] {
  const codes = rule === undefined ? [] : "in" in rule ? rule.in : rule.out;
  return codes.map((code) => (code === "D<<" ? "DEU" : code));
}

function countryRuleToStruct(field: string, rule: CountryRule | undefined): CountryRuleStruct {
  const codes = countriesOf(rule);
  if (rule !== undefined && "in" in rule && codes.length === 0) refuse(`${field} allows no country at all`);
  if (!codes.every(isCountryCode)) refuse(`${field} codes must be three capital letters`);
  return {
    mode: rule === undefined || codes.length === 0 ? 0 : "in" in rule ? 1 : 2,
    countries: codes.map((code) => `0x${textToNumber(code).toString(16)}` as const),
  };
}

/** Checks a policy, its country codes too, and gives it the hub's form. */
export function policyToStruct(policy: Policy): PolicyStruct {
  assertPolicyShape(policy);
  for (const field of ["nationality", "issuer"] as const) assertKnownCountries(field, countriesOf(policy[field]));
  return encodePolicy(policy);
}

/** Like {@link policyToStruct}, but takes any three letters, as the hub does: a stored policy must stay provable. */
export function encodePolicy(policy: Policy): PolicyStruct {
  assertPolicyShape(policy);
  const [minAge, maxAge] = [age("minAge", policy.minAge, 0), age("maxAge", policy.maxAge, 1)];
  if (maxAge !== 0 && minAge > maxAge) refuse("minAge is above its maxAge");
  if (policy.documentTypes?.length === 0) refuse("documentTypes allows no document at all");
  const [bornFrom, bornTo] = bounds("birthDate", policy.birthDate);
  const [expiresFrom, expiresTo] = bounds("expiry", policy.expiry);
  return {
    minAge,
    maxAge,
    bornFrom,
    bornTo,
    expiresFrom,
    expiresTo,
    nationality: countryRuleToStruct("nationality", policy.nationality),
    issuer: countryRuleToStruct("issuer", policy.issuer),
    documentTypes: maskOf("documentTypes", TYPE_BITS, policy.documentTypes ?? []),
    reveal: revealMask(policy.reveal ?? []),
    sanctions: maskOf("sanctions", SANCTIONS_TREES, checkedTrees(policy)),
    allowExpired: policy.allowExpired === true,
  };
}

/** The sanctions trees that a policy checks. */
export function checkedTrees({ sanctions }: Policy): readonly SanctionsTreeName[] {
  return sanctions === true ? SANCTIONS_TREES : sanctions === false || sanctions === undefined ? [] : sanctions;
}

function rangeOf(from: number, to: number): DateRange {
  return { ...(from !== 0 && { from: numberToDate(from) }), ...(to !== 0 && { to: numberToDate(to) }) };
}

function countryRuleOf({ mode, countries }: CountryRuleStruct): CountryRule {
  const codes = countries.map((code) => numberToText(BigInt(code), 3));
  return mode === 1 ? { in: codes } : { out: codes };
}

/** The inverse of {@link policyToStruct}. */
export function policyFromStruct(struct: PolicyStruct): Policy {
  const trees = namesOf(SANCTIONS_TREES, struct.sanctions);
  return {
    ...(struct.minAge !== 0 && { minAge: struct.minAge }),
    ...(struct.maxAge !== 0 && { maxAge: struct.maxAge }),
    ...(struct.bornFrom + struct.bornTo !== 0 && { birthDate: rangeOf(struct.bornFrom, struct.bornTo) }),
    ...(struct.expiresFrom + struct.expiresTo !== 0 && { expiry: rangeOf(struct.expiresFrom, struct.expiresTo) }),
    ...(struct.nationality.mode !== 0 && { nationality: countryRuleOf(struct.nationality) }),
    ...(struct.issuer.mode !== 0 && { issuer: countryRuleOf(struct.issuer) }),
    ...(struct.documentTypes !== 0 && { documentTypes: namesOf(TYPE_BITS, struct.documentTypes) }),
    ...(struct.reveal !== 0 && { reveal: namesOf(REVEALABLE, struct.reveal) }),
    ...(trees.length > 0 && { sanctions: trees.length === SANCTIONS_TREES.length || trees }),
    ...(struct.allowExpired && { allowExpired: true }),
  };
}

/** All of a policy but its two sets of countries, in one word. */
export function packRules(policy: Policy): bigint {
  const struct = encodePolicy(policy);
  return packBits(RULES, {
    ...struct,
    nationalityMode: struct.nationality.mode,
    issuerMode: struct.issuer.mode,
    allowExpired: Number(struct.allowExpired),
  });
}

/** The one signal that stands for a policy. */
export function hashPolicy(policy: Policy): bigint {
  const rules = packRules(policy);
  const sets = [policy.nationality, policy.issuer].map((rule) => countrySetRoot(countriesOf(rule)));
  return poseidon([rules, poseidon(sets)]);
}
