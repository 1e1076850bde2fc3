import { EncodingError, printable } from "./errors";
import type { Policy } from "./policy";

type Shape = [holds: (value: unknown) => boolean, description: string];

/**
 * A date, a promise, a map or an instance with getters has no keys of its own, and would read as having no rules.
 * The prototype is not compared with `Object.prototype`, since each realm has its own.
 */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

const NUMBER: Shape = [(value) => typeof value === "number", "a number"];
const NAMES: Shape = [isTextList, "a list of names"];

const RANGE: Shape = [
  (value) => isPlainObject(value) && Object.keys(value).every((key) => key === "from" || key === "to"),
  'an object with "from", "to" or both',
];

const COUNTRIES: Shape = [
  (value) => isPlainObject(value) && Object.keys(value).length === 1 && isTextList(value.in ?? value.out),
  'an object with either "in" or "out", a list of codes',
];

const SHAPES: Record<keyof Policy, Shape> = {
  minAge: NUMBER,
  maxAge: NUMBER,
  birthDate: RANGE,
  expiry: RANGE,
  nationality: COUNTRIES,
  issuer: COUNTRIES,
  documentTypes: NAMES,
  reveal: NAMES,
  sanctions: [
    (value) => typeof value === "boolean" || (isTextList(value) && value.length > 0),
    "true, false or a list of at least one tree",
  ],
  allowExpired: [(value) => typeof value === "boolean", "true or false"],
};

/** Refuses a misspelt or misshapen rule, which would otherwise be a rule that is not applied. */
export function assertPolicyShape(policy: unknown): void {
  if (!isPlainObject(policy)) {
    throw new EncodingError(
      "INVALID_POLICY",
      "A policy must be an object of plain data, not a promise or an instance.",
    );
  }
  if (typeof policy.done === "function") {
    throw new EncodingError("INVALID_POLICY", "A builder is not a policy: pass its done().policy.");
  }
  for (const [name, value] of Object.entries(policy)) {
    if (!Object.hasOwn(SHAPES, name)) {
      const known = Object.keys(SHAPES).join(", ");
      throw new EncodingError(
        "INVALID_POLICY",
        `A policy has no rule ${JSON.stringify(printable(name))}; it has ${known}.`,
      );
    }
    const [holds, description] = SHAPES[name as keyof Policy];
    if (value !== undefined && !holds(value)) {
      throw new EncodingError("INVALID_POLICY", `The policy's ${name} must be ${description}.`);
    }
  }
}
