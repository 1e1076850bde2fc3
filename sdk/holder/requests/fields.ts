// Checks objects against tables. A schema library would be most of what a dApp downloads.
import { printable } from "../../encoding/errors";
import { isPlainObject } from "../../encoding/policy-shape";

export type Field = readonly [holds: (value: unknown) => boolean, description: string];

export const matching = (pattern: RegExp, description: string): Field => [
  (value) => typeof value === "string" && pattern.test(value),
  description,
];

export const optional = ([holds, description]: Field): Field => [
  (value) => value === undefined || holds(value),
  description,
];

export const VERSION: Field = [(value: unknown): boolean => value === 1, "1, the only one known"];
export const ID = matching(/^[\w-]{16,64}$/, "16 to 64 letters, digits, hyphens and underscores");
export const ADDRESS = matching(/^0x[\da-fA-F]{40}$/, "an address");
export const USER_DATA = matching(/^0x([\da-fA-F]{2}){0,512}$/, "at most 512 bytes of hex");
export const COUNT: Field = [
  (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) > 0,
  "a positive whole number",
];

/** The sentence that says how a value departs from the table, if it does. */
export function faultIn(name: string, value: unknown, fields: Readonly<Record<string, Field>>): string | undefined {
  if (!isPlainObject(value)) return `The ${name} must be an object.`;
  const broken = Object.entries(fields).find(([key, [holds]]) => !holds(value[key]));
  if (broken) return `The ${name}'s ${broken[0]} must be ${broken[1][1]}.`;
  const unknown = Object.keys(value).find((key) => value[key] !== undefined && !Object.hasOwn(fields, key));
  return unknown === undefined ? undefined : `The ${name} cannot have the field "${printable(unknown, 40)}".`;
}
