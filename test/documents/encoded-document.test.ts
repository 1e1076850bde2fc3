import { readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import type { DocumentError } from "../../sdk/documents/errors";
import { readChip } from "../../sdk/documents/chip";
import { decodeDocument, encodeDocument } from "../../sdk/documents/encoded-document";
import { readDocument } from "../../sdk/documents/read-document";
import { makePassport } from "../../sdk/testing/passport";
import { authority, expectRefusal, filesIn, SAMPLE, SAMPLE_RECORD, today, verified } from "./support";

const fixture = (kind: string) =>
  readFileSync(path.join(__dirname, `../holder/store-fixtures/${kind}-v1.json`), "utf8");

describe("an encoded document", () => {
  for (const [kind, sample] of Object.entries({
    chip: "passport",
    aadhaar: "aadhaar/qr.txt",
    credential: "kyc/credential.json",
  })) {
    it(`of version 1 gives the ${kind} that it was made of, and is still written so`, async () => {
      const document = await readDocument(path.join(SAMPLE, "..", sample), { today });
      expect(decodeDocument(fixture(kind))).to.deep.equal(document);
      expect(encodeDocument(document)).to.equal(fixture(kind));
    });
  }

  it("holds no parsed field, so a changed one is not carried over", () => {
    const document = { ...verified(filesIn(SAMPLE)), record: { ...SAMPLE_RECORD, nationality: "FRA" } };
    expect(decodeDocument(encodeDocument(document)).record).to.deep.equal(SAMPLE_RECORD);
  });

  it("keeps the century of birth that was read", () => {
    const files = makePassport(authority(), { birthDate: "2020-03-01" });
    const births = ["2019-01-01", "2021-01-01"].map(
      (day) => decodeDocument(encodeDocument(readChip(files, { today: day }))).record.birthDate,
    );
    expect(births).to.deep.equal(["1920-03-01", "2020-03-01"]);
  });

  const otherDg1 = Buffer.from(filesIn(path.join(SAMPLE, "../id-card")).dg1).toString("base64");
  for (const [what, kind, change, code, cause] of [
    ["another chip's DG1", "chip", { dg1: otherDg1 }, "DG1_HASH_MISMATCH", "EF.DG1"],
    ["what is not base64", "chip", { sod: "QR==" }, "FILE_MALFORMED", "sod"],
    ["a parsed field", "chip", { record: {} }, "FILE_MALFORMED", "a field that the format lacks"],
    ["a newer version", "chip", { version: 2 }, "UNSUPPORTED", "version 1"],
    ["an unknown kind", "chip", { kind: "visa" }, "FILE_MALFORMED", "kind"],
    ["too long a text", "chip", { sod: "A".repeat(65_536) }, "FILE_TOO_LARGE", "65536"],
    ["another key", "aadhaar", { exponent: 3 }, "INVALID_SIGNATURE", "another key"],
    ["a key under which anything verifies", "aadhaar", { exponent: 1 }, "INVALID_KEY", "above 1"],
    [
      "a forged credential",
      "credential",
      { file: JSON.parse(fixture("credential")).file.replace("1990", "1980") },
      "INVALID_SIGNATURE",
      "credential",
    ],
  ] as [string, string, object, DocumentError["code"], string][]) {
    it(`refuses ${what}`, () => {
      expectRefusal(() => decodeDocument(JSON.stringify({ ...JSON.parse(fixture(kind)), ...change })), code, cause);
    });
  }
});
