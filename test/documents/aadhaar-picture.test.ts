import { readFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import { expect } from "chai";
import { encode } from "jpeg-js";
import { parseAadhaar } from "../../sdk/documents/aadhaar";
import { readAadhaarPicture } from "../../sdk/documents/aadhaar-picture";
import { DocumentError } from "../../sdk/documents/errors";
import { readQrWasm } from "../../sdk/documents/saved-file";
import { makeAadhaar } from "../../sdk/testing/aadhaar";
import { drawQr } from "../../sdk/testing/qr-picture";
import { QR_PICTURE, QR_TEXT, uidaiKey } from "./aadhaar-support";
import { expectDocumentError, flipped } from "./support";

interface Grey {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** Codes side by side on grey paper. `scale` is pixels a module, and `slant` makes the far side smaller. */
async function scene(texts: string[], { scale = 2, degrees = 0, slant = 0 } = {}): Promise<Grey> {
  const codes = await Promise.all(texts.map(drawQr));
  const height = Math.round(scale * (degrees === 0 ? 150 : 200));
  const width = height * codes.length;
  const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  const shade = (x: number, y: number): number => {
    const { size, modules } = codes[Math.floor(x / height)];
    const [dx, dy] = [(x % height) - height / 2, y - height / 2];
    const zoom = scale * (1 + (slant * dy) / height);
    const [u, v] = [dx * cos + dy * sin, dy * cos - dx * sin].map((along) => Math.floor(along / zoom + size / 2));
    return u >= 0 && v >= 0 && u < size && v < size && modules[v * size + u] === 0 ? 50 : 210;
  };
  const pixels = Uint8Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    return (shade(x, y) + shade(x + 0.5, y + 0.5)) / 2;
  });
  return { width, height, pixels };
}

const word = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, "0"), "hex");

function pngOf(width: number, height: number, rows: Uint8Array): Buffer {
  const header = Buffer.concat([word(width), word(height), Buffer.of(8, 0, 0, 0, 0)]);
  const chunks = Object.entries({ IHDR: header, IDAT: deflateSync(rows), IEND: Buffer.of() }).flatMap(
    ([type, data]) => {
      const body = Buffer.concat([Buffer.from(type), data]);
      return [word(data.length), body, word(crc32(body))];
    },
  );
  return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...chunks]);
}

function png({ width, height, pixels }: Grey): Buffer {
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return pngOf(width, height, rows);
}

const jpeg = ({ width, height, pixels }: Grey): Buffer =>
  encode({ width, height, data: new Uint8Array(4 * pixels.length).map((_, i) => pixels[i >> 2]) }, 60).data;

describe("an Aadhaar Secure QR in a picture", () => {
  const sample = readFileSync(QR_PICTURE);
  const blank = { width: 64, height: 64, pixels: new Uint8Array(64 * 64).fill(255) };
  const expectSample = async (picture: Buffer) =>
    expect(await readAadhaarPicture(picture, readQrWasm)).to.deep.equal(parseAadhaar(QR_TEXT));
  const expectRefused = async (picture: Buffer, code: DocumentError["code"], cause: string) =>
    expectDocumentError(await readAadhaarPicture(picture, readQrWasm).catch((error) => error), code, cause);

  it("is read from the sample", () => expectSample(sample));

  it("is read from a screenshot, at a scale that is no whole number", async () =>
    expectSample(png(await scene([QR_TEXT], { scale: 2.4 }))));

  it("is read from a turned and slanted photo, with data after its end as phones append", async () => {
    const photo = jpeg(await scene([QR_TEXT], { scale: 3.3, degrees: 197, slant: 0.1 }));
    await expectSample(Buffer.concat([photo, Buffer.alloc(400, "ffda", "hex")]));
  });

  it("is read from a page that has it twice, beside another code", async () =>
    expectSample(png(await scene([QR_TEXT, "https://example.org", QR_TEXT]))));

  it("refuses two that differ", async () => {
    const page = await scene([QR_TEXT, makeAadhaar(uidaiKey(), { name: "Other Person" })]);
    await expectRefused(png(page), "FILE_AMBIGUOUS", "crop it to one");
  });

  it("tells no code, another code and the old XML apart", async () => {
    await expectRefused(png(blank), "QR_NOT_FOUND", "No QR code");
    await expectRefused((await drawQr("https://example.org")).png, "NOT_AADHAAR", "not an Aadhaar Secure QR");
    await expectRefused((await drawQr('<PrintLetterBarcodeData uid="0"/>')).png, "AADHAAR_OLD_FORMAT", "early");
  });

  it("refuses a cut picture, and a damaged one", async () => {
    await expectRefused(sample.subarray(0, -20), "FILE_TRUNCATED", "end mark");
    await expectRefused(jpeg(blank).subarray(0, -2), "FILE_TRUNCATED", "end mark");
    await expectRefused(Buffer.from(flipped(sample, 200)), "FILE_MALFORMED", "damaged");
    await expectRefused(pngOf(64, 64, new Uint8Array(100)), "FILE_MALFORMED", "damaged");
  });

  it("refuses too many pixels, in either format", async () => {
    await expectRefused(pngOf(8000, 6501, new Uint8Array(1)), "FILE_TOO_LARGE", "52 megapixels");
    const photo = jpeg(blank);
    photo.writeUInt32BE(0xffff_ffff, photo.indexOf("ffc0", 0, "hex") + 5);
    await expectRefused(photo, "FILE_TOO_LARGE", "52 megapixels");
  });

  it("refuses a small PNG that is a decompression bomb", () =>
    expectRefused(pngOf(64, 64, new Uint8Array(5_000_000)), "FILE_TOO_LARGE", "unpacks to more"));

  it("refuses a JPEG of endless scans", async () => {
    const photo = jpeg(blank);
    const scan = photo.subarray(photo.indexOf("ffda", 0, "hex"), -2);
    const endless = Buffer.concat([photo.subarray(0, -2), ...Array(64).fill(scan), photo.subarray(-2)]);
    await expectRefused(endless, "FILE_TOO_LARGE", "64 scans");
  });
});
