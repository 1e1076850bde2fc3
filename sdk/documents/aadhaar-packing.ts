import { Inflate } from "pako";
import { concatBytes, hexToBytes } from "./bytes";
import { DocumentError } from "./errors";

/** All that the largest QR code can hold. A Secure QR has a little over 3,000. */
const MAX_AADHAAR_DIGITS = 7089;

/** A Secure QR unpacks to about 1,400 bytes. */
export const MAX_AADHAAR_BYTES = 8192;

/** The signature alone, which cannot be compressed, takes more. */
const MIN_DIGITS = 600;

const OTHER_TEXTS: readonly [pattern: RegExp, code: DocumentError["code"], message: string][] = [
  [/^$/, "FILE_EMPTY", "The Aadhaar code is empty."],
  [
    /<(PrintLetterBarcodeData|QPD[AB]|QDA)/i,
    "AADHAAR_OLD_FORMAT",
    "This is the XML code of an early Aadhaar card, which is no Secure QR: download a new e-Aadhaar from UIDAI.",
  ],
  [
    /<(OfflinePaperlessKyc|OKY)/i,
    "NOT_AADHAAR",
    "This is Aadhaar's offline e-KYC file, which no circuit covers: give the Secure QR of an e-Aadhaar.",
  ],
  [
    /^\d[.,]\d+e\+?\d+$/i,
    "FILE_TRUNCATED",
    "The Aadhaar code was rounded, as a spreadsheet does to a long number: save it as text.",
  ],
  [/\D/, "NOT_AADHAAR", "This is no Aadhaar Secure QR, which holds one long decimal number and nothing else."],
];

/** Editors wrap long lines, and scanner apps put quotes or their name for the symbol around the text. */
function digitsOf(text: string): string {
  const digits = text
    .replace(/[\s\u200b-\u200f]/g, "")
    .replace(/^QR-?Code:/i, "")
    .replace(/^(["'])(.*)\1$/, "$2");
  const other = OTHER_TEXTS.find(([pattern]) => pattern.test(digits));
  if (other) throw new DocumentError(other[1], other[2]);
  if (digits.length > MAX_AADHAAR_DIGITS) {
    throw new DocumentError("FILE_TOO_LARGE", `The Aadhaar code is over the limit of ${MAX_AADHAAR_DIGITS} digits.`);
  }
  if (digits.length < MIN_DIGITS) {
    throw new DocumentError(
      "NOT_AADHAAR",
      "This number is too short for an Aadhaar Secure QR, which has thousands of digits.",
    );
  }
  return digits;
}

/** Takes gzip and zlib alike, and stops at the limit however much more there is. */
function inflate(packed: Uint8Array): Uint8Array {
  const inflater = new Inflate({ chunkSize: 1024 });
  let bytes: Uint8Array = new Uint8Array();
  inflater.onData = (chunk) => {
    bytes = concatBytes(bytes, chunk);
    if (bytes.length <= MAX_AADHAAR_BYTES) return;
    throw new DocumentError(
      "FILE_TOO_LARGE",
      `The Aadhaar code unpacks to over the limit of ${MAX_AADHAAR_BYTES} bytes.`,
    );
  };
  if (inflater.push(packed, true)) return bytes;
  const causes = "digits are missing or changed, or it is another number";
  throw new DocumentError("FILE_MALFORMED", `The Aadhaar code does not unpack as gzip or zlib: ${causes}.`);
}

/** The bytes behind the decimal text of a Secure QR. */
export function unpackAadhaar(text: string): Uint8Array {
  const hex = BigInt(digitsOf(text)).toString(16);
  return inflate(hexToBytes(hex.length % 2 === 0 ? hex : `0${hex}`));
}
