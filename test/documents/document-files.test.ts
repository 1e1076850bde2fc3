import { readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { readDocumentFiles, type ReadDocumentFilesOptions } from "../../sdk/documents/document-files";
import { readQrWasm } from "../../sdk/documents/saved-file";
import { refusal } from "../support/refusal";
import { AADHAAR_RECORD } from "./aadhaar-support";
import { flipped, SAMPLE, SAMPLE_RECORD, today } from "./support";

const picked = (name: string) => ({ name, bytes: new Uint8Array(readFileSync(path.join(SAMPLE, "..", name))) });
const typed = (name: string, text: string) => ({ name, bytes: new TextEncoder().encode(text) });

describe("readDocumentFiles", () => {
  const [sod, dg1] = [picked("passport/EF.SOD"), picked("passport/EF.DG1")];
  const [code, picture, uidai] = ["qr.txt", "qr.png", "test-uidai.pem"].map((name) => picked(`aadhaar/${name}`));
  type Options = Partial<ReadDocumentFilesOptions>;
  const recordOf = async (files: (typeof sod)[], options: Options = {}) =>
    (await readDocumentFiles(files, { today, ...options })).record;

  it("reads a chip among other files, under a reader app's names and in hex", async () => {
    const hex = typed("scan\\dg1.hex", Buffer.from(dg1.bytes).toString("hex"));
    expect(await recordOf([typed("DG2.bin", "x"), hex, typed(".DS_Store", "x"), sod])).to.deep.equal(SAMPLE_RECORD);
  });

  it("reads an Aadhaar code with a certificate that is picked, or that the wallet has", async () => {
    expect(await recordOf([picked("aadhaar/README.md"), uidai, code])).to.deep.equal(AADHAAR_RECORD);
    expect(await recordOf([code], { certificates: [uidai] })).to.deep.equal(AADHAAR_RECORD);
  });

  it("reads a picture with the WebAssembly that it is given", async () => {
    expect(await recordOf([picture, uidai], { qrWasm: await readQrWasm() })).to.deep.equal(AADHAAR_RECORD);
  });

  it("reads a credential", async () => {
    expect(await recordOf([picked("kyc/credential.json")])).to.include({ birthDate: "1990-05-17" });
  });

  for (const [what, files, errorCode, cause, options] of [
    ["no file", [], "FILE_MISSING", "No file"],
    ["a certificate alone", [uidai], "FILE_MISSING", "add the Aadhaar code"],
    ["half a chip", [dg1], "FILE_MISSING", "EF.SOD is missing from the selection"],
    ["two chips", [sod, dg1, picked("id-card/EF.DG1")], "FILE_AMBIGUOUS", "differing copies of EF.DG1"],
    ["an altered chip", [{ ...sod, bytes: flipped(sod.bytes, -1) }, dg1], "INVALID_SIGNATURE", "EF.SOD"],
    ["two documents", [code, picked("kyc/credential.json")], "FILE_AMBIGUOUS", "one at a time"],
    ["a code with no certificate", [code], "SIGNER_CERTIFICATE_MISSING", "none was given"],
    ["a spoilt certificate", [code, typed("uidai.cer", "")], "FILE_EMPTY", "uidai.cer is empty"],
    ["a PDF", [typed("aadhaar.pdf", "%PDF-1.7")], "UNKNOWN_DOCUMENT", "screenshot"],
    ["a huge file", [{ name: "huge", bytes: new Uint8Array(2 ** 25 + 1) }], "FILE_TOO_LARGE", "32 MiB"],
    ["too many files", Array(101).fill(dg1), "FILE_TOO_LARGE", "100 files"],
    ["a picture with no reader", [picture, uidai], "QR_READER_MISSING", "qrWasm"],
    ["a page in the reader's place", [picture], "QR_READER_MISSING", "another file", { qrWasm: code.bytes }],
  ] as [string, (typeof sod)[], string, string, Options?][]) {
    it(`refuses ${what}`, async () => {
      expect((await refusal(recordOf(files, options), errorCode)).message).to.include(cause);
    });
  }
});
