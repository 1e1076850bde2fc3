import { base64urlnopad } from "@scure/base";
import { isPassrootError } from "../../encoding/errors";
import { policyToStruct, type Policy } from "../../encoding/policy";
import { isPlainObject } from "../../encoding/policy-shape";
import { REVEALABLE } from "../../encoding/record";
import type { BackendProofRequest, ContractProofRequest, ProofRequest } from "../request";
import { parseSecureAddress, SECURE_ADDRESS } from "./address";
import { RequestError } from "./errors";
import { ADDRESS, COUNT, faultIn, ID, matching, optional, USER_DATA, VERSION, type Field } from "./fields";

/** As JSON. Its link then fits a QR code. */
export const MAX_REQUEST_BYTES = 2048;
const MAX_URL_LENGTH = 512;
/** The year 5138. A time in milliseconds is later, and would never pass. */
const MAX_SECONDS = 1e11;

/** What could hide, reorder or overprint the text around a name. Some scripts need the two joiners. */
const MISLEADING = /(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Co}\p{Zl}\p{Zp}]|\p{M}{5}/u;
const VISIBLE = /(?!\p{Default_Ignorable_Code_Point})[\p{L}\p{N}]/u;

const URL_FIELD: Field = [
  (value) => parseSecureAddress(value) !== undefined && String(value).length <= MAX_URL_LENGTH,
  `${SECURE_ADDRESS}, of at most ${MAX_URL_LENGTH} ASCII characters`,
];

const COMMON = {
  version: VERSION,
  id: ID,
  appName: [
    (value) => typeof value === "string" && value.length <= 64 && VISIBLE.test(value) && !MISLEADING.test(value),
    "at most 64 characters, with a letter or digit and no control or bidirectional characters",
  ],
  chainId: COUNT,
  scopeSeed: matching(/^[ -~]{0,31}$/, "at most 31 printable ASCII characters"),
  userData: optional(USER_DATA),
  reveal: optional([
    (value) => Array.isArray(value) && REVEALABLE.filter((fact) => value.includes(fact)).length === value.length,
    `a list of different facts among ${REVEALABLE.join(", ")}`,
  ]),
  expiresAt: optional([(value) => COUNT[0](value) && Number(value) < MAX_SECONDS, "a Unix time in whole seconds"]),
} satisfies Record<string, Field>;

const FOR_CONTRACT: Record<keyof ContractProofRequest, Field> = {
  ...COMMON,
  user: ADDRESS,
  consumer: ADDRESS,
  callback: optional(URL_FIELD),
};

const FOR_BACKEND: Record<keyof BackendProofRequest, Field> = {
  ...COMMON,
  user: matching(
    /^(0x([\da-fA-F]{2}){1,32}|[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-[\da-fA-F]{12})$/,
    "1 to 32 bytes of hex, or a UUID",
  ),
  endpoint: URL_FIELD,
  policy: [isPlainObject, "an object"],
};

function refuse(message: string): never {
  throw new RequestError("INVALID_REQUEST", message);
}

/**
 * Checks a request from anyone, and gives a copy. It does not look at the clock.
 * @throws RequestError `INVALID_REQUEST`, naming the field.
 */
export function parseProofRequest(value: unknown): ProofRequest {
  if (!isPlainObject(value)) refuse("The request must be an object.");
  const isForBackend = value.endpoint !== undefined;
  if (isForBackend === (value.consumer !== undefined)) refuse("The request must name a consumer or else an endpoint.");
  const fault = faultIn("request", value, isForBackend ? FOR_BACKEND : FOR_CONTRACT);
  if (fault !== undefined) refuse(fault);
  try {
    if (isForBackend) policyToStruct(value.policy as Policy);
  } catch (error) {
    if (!isPassrootError(error)) throw error;
    refuse(error.message);
  }
  const json = JSON.stringify(value);
  if (new TextEncoder().encode(json).length > MAX_REQUEST_BYTES) {
    refuse(`The request is longer than ${MAX_REQUEST_BYTES} bytes of JSON.`);
  }
  return JSON.parse(json) as ProofRequest;
}

type Fields<Request> = Omit<Request, "version" | "id">;

/** Checks the fields of a request, and gives it a random id. */
export function createProofRequest(fields: Fields<ContractProofRequest>): ContractProofRequest;
export function createProofRequest(fields: Fields<BackendProofRequest>): BackendProofRequest;
export function createProofRequest(fields: Fields<ContractProofRequest> | Fields<BackendProofRequest>): ProofRequest;
export function createProofRequest(fields: object): ProofRequest {
  const id = base64urlnopad.encode(crypto.getRandomValues(new Uint8Array(16)));
  return parseProofRequest({ ...fields, version: 1, id });
}
