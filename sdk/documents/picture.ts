// What a picture would cost to decode is read from its structure first, since the decoder sets no limits of its own.
import { Inflate } from "pako";
import { equalBytes, hexToBytes } from "./bytes";
import { DocumentError } from "./errors";

/** A phone's camera takes up to 8,192 by 6,144. */
const MAX_PICTURE_PIXELS = 52_000_000;

/** A progressive JPEG has about ten, and each is a pass over the whole picture. */
const MAX_JPEG_SCANS = 64;

const PNG_MARK = hexToBytes("89504e470d0a1a0a");
const JPEG_MARK = hexToBytes("ffd8ff");
const JPEG = { frames: [0xc0, 0xc1, 0xc2], scan: 0xda, end: 0xd9 };

const startsWith = (bytes: Uint8Array, mark: Uint8Array): boolean => equalBytes(bytes.subarray(0, mark.length), mark);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const isPicture = (bytes: Uint8Array): boolean => startsWith(bytes, PNG_MARK) || startsWith(bytes, JPEG_MARK);

export const damagedPicture = (): DocumentError =>
  new DocumentError("FILE_MALFORMED", "The picture is damaged, or is a kind of PNG or JPEG that cannot be decoded.");

function tooLarge(fault: string): DocumentError {
  return new DocumentError("FILE_TOO_LARGE", `The picture ${fault}.`);
}

function truncated(): DocumentError {
  return new DocumentError("FILE_TRUNCATED", "The picture is truncated: it ends before its end mark.");
}

function assertPixels(pixels: number): void {
  if (pixels === 0) throw damagedPicture();
  if (pixels > MAX_PICTURE_PIXELS)
    throw tooLarge(`has more than ${MAX_PICTURE_PIXELS / 1e6} megapixels: crop it to the code`);
}

function assertPngFits(png: Uint8Array): void {
  const [view, data] = [viewOf(png), new Uint8Array(png.length)];
  let [pixels, filled] = [0, 0];
  // A chunk is its length, its type, its content and a checksum.
  for (let at = PNG_MARK.length, type = ""; type !== "IEND";) {
    const end = at + 12 > png.length ? Infinity : at + 8 + view.getUint32(at);
    if (end + 4 > png.length) throw truncated();
    type = String.fromCharCode(...png.subarray(at + 4, at + 8));
    if (type === "IHDR" && end - at >= 16) pixels ||= view.getUint32(at + 8) * view.getUint32(at + 12);
    if (type === "IDAT") {
      data.set(png.subarray(at + 8, end), filled);
      filled += end - at - 8;
    }
    at = end + 4;
  }
  assertPixels(pixels);

  // A pixel takes 8 bytes at most, and a row one more.
  let room = 9 * pixels;
  const inflater = new Inflate({ chunkSize: 2 ** 16, windowBits: 15 });
  inflater.onData = (chunk) => {
    room -= chunk.length;
    if (room < 0) throw tooLarge("unpacks to more data than its pixels can hold");
  };
  if (!inflater.push(data.subarray(0, filled), true)) throw damagedPicture();
}

function assertJpegFits(jpeg: Uint8Array): void {
  const view = viewOf(jpeg);
  let [pixels, scans] = [0, 0];
  for (let at = 2; ;) {
    at = jpeg.indexOf(0xff, at) + 1;
    const marker = at === 0 ? undefined : jpeg[at];
    if (marker === undefined) throw truncated();
    if (marker === JPEG.end) break;
    // Inside a scan, 0xFF is followed by a zero or a restart marker. Between segments it may repeat.
    if (marker === 0 || marker === 0xff || (marker & 0xf8) === 0xd0) continue;
    if (at + 8 > jpeg.length) throw truncated();
    if (JPEG.frames.includes(marker)) pixels ||= view.getUint16(at + 4) * view.getUint16(at + 6);
    if (marker === JPEG.scan) scans++;
    at += 1 + view.getUint16(at + 1);
  }
  assertPixels(pixels);
  if (scans > MAX_JPEG_SCANS) throw tooLarge(`has more than ${MAX_JPEG_SCANS} scans`);
}

/** Throws unless a PNG or JPEG is whole, and can be decoded in bounded time and memory. */
export function assertPictureFits(picture: Uint8Array): void {
  if (startsWith(picture, PNG_MARK)) assertPngFits(picture);
  else assertJpegFits(picture);
}
