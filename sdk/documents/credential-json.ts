// What a credential file, an issuer's key files and an encoded document share: JSON that opens with its format and version.
import * as z from "zod";
import { FIELD_ORDER } from "../encoding/field";
import { DocumentError } from "./errors";

export interface StoredFormat<Content> {
  format: string;
  /** What messages call such a file. */
  name: string;
  shape: z.ZodType<Content>;
  /** In characters. */
  maxLength?: number;
}

const VERSION = 1;
const MAX_LENGTH = 16_384;

/** In decimal and in quotes, since JSON's own numbers lose digits. */
export const fieldElement = z
  .string()
  .regex(/^(0|[1-9]\d{0,76})$/)
  .transform((digits) => BigInt(digits))
  .refine((value) => value < FIELD_ORDER);

export const point = z.tuple([fieldElement, fieldElement]);

/** The format that a text names, even if it is cut short. */
export function storedFormatOf(text: string): string | undefined {
  return /"format"\s*:\s*"(passroot\.[a-z-]{1,32})"/.exec(text.slice(0, MAX_LENGTH))?.[1];
}

export function formatStored<Content extends object>({ format }: StoredFormat<Content>, content: Content): string {
  const withDecimals = (_key: string, value: unknown): unknown => (typeof value === "bigint" ? String(value) : value);
  return `${JSON.stringify({ format, version: VERSION, ...content }, withDecimals, 2)}\n`;
}

/** Reads a file's one JSON object. The parser's own error is dropped, because it quotes the text. */
export function parseJsonObject(text: string, name: string, maxLength: number): Record<string, unknown> {
  if (text.length > maxLength) {
    throw new DocumentError("FILE_TOO_LARGE", `The ${name} is longer than ${String(maxLength)} characters.`);
  }
  // Trimming also takes off a byte-order mark.
  const json = text.trim();
  if (json === "") throw new DocumentError("FILE_EMPTY", `The ${name} is empty.`);
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw new DocumentError("FILE_MALFORMED", `The ${name} is not valid JSON, or is cut short.`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new DocumentError("FILE_MALFORMED", `The ${name} must be one JSON object.`);
}

export function parseStored<Content>(stored: StoredFormat<Content>, text: string): Content {
  const { format, name, shape, maxLength = MAX_LENGTH } = stored;
  const { format: named, version, ...content } = parseJsonObject(text, name, maxLength);
  if (named !== format) {
    const other = storedFormatOf(text);
    const found = other === undefined ? "" : `, not "${other}"`;
    throw new DocumentError("FILE_MALFORMED", `The ${name} must have the format "${format}"${found}.`);
  }
  if (version !== VERSION) {
    throw new DocumentError("UNSUPPORTED", `The ${name} is not of version ${String(VERSION)}, the only one known.`);
  }
  const { data, error } = shape.safeParse(content);
  if (!error) return data;
  // The shapes have fixed keys, so a path holds nothing of the file's own.
  const [{ code, path } = { code: "", path: [] }] = error.issues;
  const place = path.length === 0 ? `The ${name}` : `The ${name}'s ${path.join(".")}`;
  const fault = code === "unrecognized_keys" ? "has a field that the format lacks" : "is missing or malformed";
  throw new DocumentError("FILE_MALFORMED", `${place} ${fault}.`);
}
