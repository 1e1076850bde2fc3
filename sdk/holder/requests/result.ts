import { DOCUMENT_TYPE_NAMES } from "../../encoding/document-type";
import { isPlainObject } from "../../encoding/policy-shape";
import { DISCLOSE_SIGNALS } from "../../encoding/proof";
import type { ProofResult } from "../request";
import { RequestError } from "./errors";
import { ADDRESS, COUNT, faultIn, ID, matching, optional, USER_DATA, VERSION, type Field } from "./fields";

const MAX_RESULT_LENGTH = 8192;

const oneOf = (values: readonly unknown[]): Field => [(value) => values.includes(value), values.join(" or ")];
const OBJECT: Field = [isPlainObject, "an object"];
const [isDecimal] = matching(/^(0|[1-9]\d{0,76})$/, "");
const listOf = (count: number, holds: Field[0]): Field[0] => {
  return (value) => Array.isArray(value) && value.length === count && value.every(holds);
};
const PAIR: Field = [listOf(2, isDecimal), "two decimal numbers in quotes"];

const COMMON = { version: VERSION, id: ID, success: oneOf([true, false]) };
const FAILURE = { ...COMMON, code: oneOf(["DECLINED", "FAILED"]) };
const SUCCESS = {
  ...COMMON,
  disclosure: OBJECT,
  transactionHash: optional(matching(/^0x[\da-fA-F]{64}$/, "32 bytes of hex")),
};
const DISCLOSURE = { documentType: oneOf(DOCUMENT_TYPE_NAMES), context: OBJECT, proof: OBJECT };
const CONTEXT = {
  chainId: COUNT,
  consumer: ADDRESS,
  user: matching(/^0x([\da-fA-F]{2}){1,32}$/, "1 to 32 bytes of hex"),
  userData: USER_DATA,
};
const PROOF = {
  a: PAIR,
  b: [listOf(2, PAIR[0]), "two pairs of decimal numbers in quotes"],
  c: PAIR,
  pubSignals: [listOf(DISCLOSE_SIGNALS.length, isDecimal), `${DISCLOSE_SIGNALS.length} decimal numbers in quotes`],
} satisfies Record<string, Field>;

function refuse(message: string): never {
  throw new RequestError("INVALID_RESULT", message);
}

function checked(name: string, value: unknown, fields: Record<string, Field>): Record<string, unknown> {
  const fault = faultIn(name, value, fields);
  return fault === undefined ? (value as Record<string, unknown>) : refuse(fault);
}

const toNumbers = (value: unknown): unknown => (Array.isArray(value) ? value.map(toNumbers) : BigInt(value as string));

/**
 * Reads a callback's body. It checks the form, and not the proof.
 * @throws RequestError `INVALID_RESULT`, naming the field.
 */
export function parseProofResult(text: string): ProofResult {
  if (typeof text !== "string") refuse("The result must be given as the text of its JSON.");
  if (text.length > MAX_RESULT_LENGTH) refuse(`The result is longer than ${MAX_RESULT_LENGTH} characters.`);
  let value: unknown;
  try {
    value = JSON.parse(text.trim());
  } catch {
    refuse("The result is not JSON, or is cut short.");
  }
  const result = checked("result", value, isPlainObject(value) && value.success === true ? SUCCESS : FAILURE);
  delete result.version;
  if (result.success) {
    const { context, proof } = checked("disclosure", result.disclosure, DISCLOSURE);
    checked("context", context, CONTEXT);
    const numbers = checked("proof", proof, PROOF);
    for (const key of Object.keys(PROOF)) numbers[key] = toNumbers(numbers[key]);
  }
  return result as ProofResult;
}

/** A result as JSON, with its numbers in decimal. */
export function encodeProofResult(result: ProofResult): string {
  const text = JSON.stringify({ version: 1, ...result }, (_key, part: unknown) =>
    typeof part === "bigint" ? String(part) : part,
  );
  // Nothing but the format's own fields may leave a wallet: an error's message would tell of the holder.
  parseProofResult(text);
  return text;
}
