// Any document as one text, to store or to send. It holds the signed bytes alone: all else is parsed from them again.
import { base64 } from "@scure/base";
import * as z from "zod";
import { readAadhaarBytes } from "./aadhaar";
import { MAX_AADHAAR_BYTES } from "./aadhaar-packing";
import { concatBytes } from "./bytes";
import { RSA_BITS, rsaKeyOf } from "./certificate";
import { MAX_CHIP_FILE_BYTES, readChip } from "./chip";
import { parseCredential, serializeCredential } from "./credential-file";
import { formatStored, parseStored } from "./credential-json";
import { isAadhaar, isCredential, verifyDocument, type IdentityDocument } from "./document";

/** In characters. It has room for the largest chip. */
export const MAX_ENCODED_DOCUMENT_LENGTH = 65_536;

const bytesOf = (most: number): z.ZodString =>
  z
    .string()
    .max(4 * Math.ceil(most / 3))
    .refine(isBase64);

/** Stricter than a pattern: bits past the last byte must be zero. */
export function isBase64(text: string): boolean {
  try {
    base64.decode(text);
    return true;
  } catch {
    return false;
  }
}

const ENCODED = {
  format: "passroot.document",
  name: "encoded document",
  maxLength: MAX_ENCODED_DOCUMENT_LENGTH,
  shape: z.discriminatedUnion("kind", [
    z.strictObject({
      kind: z.literal("chip"),
      sod: bytesOf(MAX_CHIP_FILE_BYTES),
      dg1: bytesOf(MAX_CHIP_FILE_BYTES),
      // The chip does not state it, and it is part of what was registered, so it must not move with the calendar.
      birthCentury: z.literal([1900, 2000]),
    }),
    z.strictObject({
      kind: z.literal("aadhaar"),
      code: bytesOf(MAX_AADHAAR_BYTES),
      modulus: z
        .string()
        .max(RSA_BITS.most / 4)
        .regex(/^[1-9a-f][\da-f]*$/),
      exponent: z.int().positive(),
    }),
    z.strictObject({ kind: z.literal("credential"), file: z.string() }),
  ]),
};

type Source = z.infer<typeof ENCODED.shape>;

function sourceOf(document: IdentityDocument): Source {
  if (isCredential(document)) return { kind: "credential", file: serializeCredential(document) };
  if (isAadhaar(document)) {
    const { signedBytes, signature, signerKey } = document;
    const code = base64.encode(concatBytes(signedBytes, signature));
    return { kind: "aadhaar", code, modulus: signerKey.modulus.toString(16), exponent: signerKey.exponent };
  }
  const birthCentury = document.record.birthDate?.startsWith("20") ? 2000 : 1900;
  return { kind: "chip", sod: base64.encode(document.sod), dg1: base64.encode(document.dg1), birthCentury };
}

function documentOf(source: Source): IdentityDocument {
  if (source.kind === "credential") return parseCredential(source.file);
  if (source.kind === "aadhaar") {
    const signerKey = rsaKeyOf(BigInt(`0x${source.modulus}`), BigInt(source.exponent));
    return { ...readAadhaarBytes(base64.decode(source.code)), signerKey };
  }
  // On a century's last day, every birth date is read as one of that century.
  const today = `${source.birthCentury + 99}-12-31`;
  return readChip({ sod: base64.decode(source.sod), dg1: base64.decode(source.dg1) }, { today });
}

/** The same document always gives the same text, which is as private as the document. */
export const encodeDocument = (document: IdentityDocument): string => formatStored(ENCODED, sourceOf(document));

/** The inverse of {@link encodeDocument}. It verifies the signature; whether the signer is trusted is not its matter. */
export function decodeDocument(text: string): IdentityDocument {
  const document = documentOf(parseStored(ENCODED, text));
  verifyDocument(document);
  return document;
}
