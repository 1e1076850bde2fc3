// Jobs and proofs as text, for a channel or a queue. The same value always gives the same text.
import { isAddress, type Address, type Hex } from "viem";
import * as z from "zod";
import { decodeDocument, encodeDocument, MAX_ENCODED_DOCUMENT_LENGTH } from "../documents/encoded-document";
import { isDate } from "../encoding/date";
import { DOCUMENT_TYPE_NAMES } from "../encoding/document-type";
import { PassrootError } from "../encoding/errors";
import { FIELD_ORDER } from "../encoding/field";
import { SIGNER_TREE_DEPTH } from "../encoding/identity";
import { DISCLOSE_SIGNALS, REGISTER_SIGNALS } from "../encoding/proof";
import type { Disclosure, Registration } from "../encoding/statement";
import type { RegistrationJob } from "./ports";

/** A text that is not a job or a proof. */
class WireError extends PassrootError<"INVALID_JOB" | "INVALID_PROOF"> {}

const VERSION = 1;

/** Room for the document with its quotes escaped, and for the path. */
export const MAX_WIRE_LENGTH = MAX_ENCODED_DOCUMENT_LENGTH + 4096;

const below = (limit: bigint): z.ZodType<bigint> =>
  z
    .string()
    .regex(/^(0|[1-9]\d{0,77})$/)
    .transform(BigInt)
    .refine((value) => value < limit);

const signal = below(FIELD_ORDER);
const pair = z.tuple([below(1n << 256n), below(1n << 256n)]);
const documentType = z.enum(DOCUMENT_TYPE_NAMES);
const hex = (pattern: RegExp): z.ZodType<Hex> =>
  z.custom<Hex>((text) => typeof text === "string" && pattern.test(text));

const proofWith = ({ length }: readonly string[]): z.ZodType<Registration["proof"]> =>
  z.strictObject({ a: pair, b: z.tuple([pair, pair]), c: pair, pubSignals: z.array(signal).length(length) });

const jobSchema = z.strictObject({
  document: z.string(),
  secretHash: signal,
  signerPath: z.strictObject({
    root: signal,
    index: z
      .int()
      .gte(0)
      .lt(2 ** SIGNER_TREE_DEPTH),
    siblings: z.array(signal).max(SIGNER_TREE_DEPTH),
  }),
  date: z.string().refine((text) => isDate(text)),
});

const registrationSchema = z.strictObject({
  documentType,
  circuit: z.string().regex(/^register\w{1,24}$/),
  proof: proofWith(REGISTER_SIGNALS),
});

const disclosureSchema = z.strictObject({
  documentType,
  context: z.strictObject({
    chainId: z.int().positive(),
    consumer: z.custom<Address>((text) => typeof text === "string" && isAddress(text, { strict: false })),
    user: hex(/^0x([\da-fA-F]{2}){1,32}$/),
    userData: hex(/^0x([\da-fA-F]{2})*$/),
  }),
  proof: proofWith(DISCLOSE_SIGNALS),
});

const write = (fields: object): string =>
  JSON.stringify({ version: VERSION, ...fields }, (_, part: unknown) =>
    typeof part === "bigint" ? String(part) : part,
  );

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own error quotes the text.
    return undefined;
  }
}

function read<Value>(kind: "job" | "proof", text: string, schemaOf: (fields: object) => z.ZodType<Value>): Value {
  const refuse = (cause: string): WireError =>
    new WireError(kind === "job" ? "INVALID_JOB" : "INVALID_PROOF", `The ${kind} ${cause}.`);
  if (text.length > MAX_WIRE_LENGTH) throw refuse(`is longer than ${MAX_WIRE_LENGTH} characters`);
  const envelope = z.looseObject({ version: z.int() }).safeParse(parseJson(text)).data;
  if (!envelope) throw refuse("is not a JSON object with a version");
  const { version, ...fields } = envelope;
  if (version !== VERSION) throw refuse(`is in version ${version} of its format, and this passroot reads ${VERSION}`);
  const { data, error } = schemaOf(fields).safeParse(fields);
  if (!error) return data;
  // A path holds only the schema's own names, where an issue's message may hold the sender's.
  const path = error.issues[0]?.path.join(".");
  throw refuse(path ? `has no valid ${path}` : "has a field that its format lacks");
}

export function encodeJob({ document, secretHash, signerPath, date }: RegistrationJob): string {
  const { root, index, siblings } = signerPath;
  return write({ document: encodeDocument(document), secretHash, signerPath: { root, index, siblings }, date });
}

/** @throws DocumentError for a document that is damaged, or whose signature does not hold. */
export function decodeJob(text: string): RegistrationJob {
  const job = read("job", text, () => jobSchema);
  return { ...job, document: decodeDocument(job.document) };
}

export const isRegistration = (proof: Registration | Disclosure): proof is Registration => "circuit" in proof;

export function encodeProof(statement: Registration | Disclosure): string {
  const { a, b, c, pubSignals } = statement.proof;
  const common = { documentType: statement.documentType, proof: { a, b, c, pubSignals } };
  if (isRegistration(statement)) return write({ ...common, circuit: statement.circuit });
  const { chainId, consumer, user, userData } = statement.context;
  return write({ ...common, context: { chainId, consumer, user, userData } });
}

/** Checks a proof's shape, and not whether it holds. */
export const decodeProof = (text: string): Registration | Disclosure =>
  read<Registration | Disclosure>("proof", text, (fields) =>
    "circuit" in fields ? registrationSchema : disclosureSchema,
  );

export const decodeRegistration = (text: string): Registration => read("proof", text, () => registrationSchema);
