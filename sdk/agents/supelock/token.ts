// `X-Supelock-Intent` is the base64 of an Ed25519 signature followed by the JSON that it signs.
import { sign, type KeyObject } from "node:crypto";
import { isPlainObject } from "../../encoding/policy-shape";
import { decodeExactly, jsonObjectOf } from "../signatures/encodings";
import { MAX_HEADER_LENGTH } from "../signatures/fields";
import { refuseRequest } from "../signatures/request";

export const ACTOR_HEADER = "x-supelock-actor";
export const TOKEN_HEADER = "x-supelock-intent";

/** An id becomes a segment of the registry's address, where `.` and `..` would mean something else. */
export const ACTOR_ID = /^(?!\.\.?$)[!-~](?:[ -~]{0,126}[!-~])?$/;
export const ACTOR_ID_RULE = "1 to 128 printable ASCII characters";

const SIGNATURE_BYTES = 64;
const MAX_DEPTH = 32;

export interface TokenPayload extends Record<string, unknown> {
  actor_id: string;
  method: string;
  path: string;
  intent: Record<string, unknown>;
  nonce: string;
  iat: number;
  exp: number;
}

/** Nothing in it is to be believed until `signature` holds for `signed`. */
export interface OpenedToken {
  signature: Buffer;
  signed: Buffer;
  payload: TokenPayload;
}

const isText = (value: unknown): value is string => typeof value === "string";

const FIELDS: Record<string, (value: unknown) => boolean> = {
  v: (value) => value === undefined || value === 1,
  actor_id: (value) => isText(value) && ACTOR_ID.test(value),
  method: isText,
  path: isText,
  intent: isPlainObject,
  nonce: (value) => isText(value) && value.length >= 1 && value.length <= 256,
  iat: Number.isSafeInteger,
  exp: Number.isSafeInteger,
};

const nestsWithin = (value: unknown, depth: number): boolean =>
  typeof value !== "object" ||
  value === null ||
  (depth > 0 && Object.values(value).every((inner) => nestsWithin(inner, depth - 1)));

/** Gives a fault as a clause. The signed bytes are kept as they came: Python's JSON does not survive JavaScript's. */
export function openToken(header: string): OpenedToken | string {
  if (header.length > MAX_HEADER_LENGTH) return `is longer than ${MAX_HEADER_LENGTH} characters`;
  const bytes = decodeExactly(header, "base64");
  if (!bytes) return "is not in padded base64";
  const signed = bytes.subarray(SIGNATURE_BYTES);
  const payload = jsonObjectOf(signed.toString());
  if (!payload) return "is not a signature followed by a JSON object";
  const [wrong] = Object.entries(FIELDS).find(([name, fits]) => !fits(payload[name])) ?? [];
  if (wrong !== undefined) return `has no valid ${wrong}`;
  // Whoever is handed the payload may well walk it by recursion.
  if (!nestsWithin(payload, MAX_DEPTH)) return `nests deeper than ${MAX_DEPTH}`;
  return { signature: bytes.subarray(0, SIGNATURE_BYTES), signed, payload: payload as TokenPayload };
}

/** Compact, with sorted keys, as the original writes it. */
function sortedJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(sortedJson).join()}]`;
  if (!isPlainObject(value)) return JSON.stringify(value);
  const names = Object.keys(value).sort();
  return `{${names.map((name) => `${JSON.stringify(name)}:${sortedJson(value[name])}`).join()}}`;
}

function asJsonValue(payload: TokenPayload): unknown {
  try {
    return JSON.parse(JSON.stringify(payload));
  } catch {
    return refuseRequest("The intent must be made of JSON values.");
  }
}

export function sealToken(payload: TokenPayload, privateKey: KeyObject): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const signed = Buffer.from(sortedJson(asJsonValue(payload)).replace(/[^ -~]/g, escape));
  const token = Buffer.concat([sign(null, signed, privateKey), signed]).toString("base64");
  const opened = openToken(token);
  return typeof opened === "string" ? refuseRequest(`The token ${opened}.`) : token;
}
