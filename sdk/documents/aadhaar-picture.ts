import { parseAadhaar, type AadhaarCode } from "./aadhaar";
import { DocumentError } from "./errors";
import { assertPictureFits, damagedPicture } from "./picture";

/** A page may have the code twice, and others beside it. */
const MAX_CODES = 8;

/** Gives the bytes of `zxing-wasm/reader/zxing_reader.wasm`. It is called only when there is a picture to read. */
export type LoadQrWasm = () => Promise<Uint8Array>;

export const noQrReader = (cause: string): DocumentError =>
  new DocumentError("QR_READER_MISSING", `A picture cannot be read, since the QR reader's WebAssembly ${cause}.`);

async function textsIn(picture: Uint8Array, loadWasm: LoadQrWasm): Promise<string[]> {
  assertPictureFits(picture);
  const { prepareZXingModule, readBarcodes } = await import("zxing-wasm/reader");
  // Left to itself, the library would fetch its WebAssembly from a CDN. A new copy also gives each picture a new
  // instance, so one that breaks the decoder has no effect on the next.
  const wasmBinary = new Uint8Array(await loadWasm()).buffer;
  if (!WebAssembly.validate(wasmBinary)) throw noQrReader("is damaged or another file");
  prepareZXingModule({ overrides: { wasmBinary } });
  const options = { maxNumberOfSymbols: MAX_CODES, downscaleFactor: 2, textMode: "Plain" } as const;
  const results = await readBarcodes(picture, { ...options, formats: ["QRCode"] }).catch(() => {
    throw damagedPicture();
  });
  // A file that cannot be decoded comes back as one result with an error.
  if (results.some(({ error }) => error !== "")) throw damagedPicture();
  return [...new Set(results.map(({ text }) => text))];
}

/** Nothing for a QR code that has nothing to do with Aadhaar. */
function attempt(text: string): AadhaarCode | DocumentError | undefined {
  try {
    return parseAadhaar(text);
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    return error.code === "NOT_AADHAAR" || error.code === "FILE_EMPTY" ? undefined : error;
  }
}

/** Finds the one Secure QR in a PNG or JPEG, such as a screenshot or a photo. */
export async function readAadhaarPicture(picture: Uint8Array, loadWasm: LoadQrWasm): Promise<AadhaarCode> {
  const texts = await textsIn(picture, loadWasm);
  if (texts.length === 0) {
    const advice = "it must be whole, sharp, on an opaque background and about 300 pixels wide or more";
    throw new DocumentError("QR_NOT_FOUND", `No QR code can be read in the picture: ${advice}.`);
  }
  const attempts = texts.flatMap((text) => attempt(text) ?? []);
  const [code, other] = attempts.flatMap((found) => (found instanceof DocumentError ? [] : [found]));
  if (other) throw new DocumentError("FILE_AMBIGUOUS", "The picture holds differing Aadhaar codes: crop it to one.");
  if (code) return code;
  throw (
    attempts.find((found) => found instanceof DocumentError) ??
    new DocumentError("NOT_AADHAAR", "The QR code in the picture is not an Aadhaar Secure QR.")
  );
}
