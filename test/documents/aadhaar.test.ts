import { sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { assertAadhaarSupported, matchAadhaarKey, parseAadhaar } from "../../sdk/documents/aadhaar";
import { documentSigner, isAadhaar, verifyDocument } from "../../sdk/documents/document";
import { issueCredential } from "../../sdk/documents/credential-signing";
import { bytesToNumber } from "../../sdk/encoding/field";
import { assertRecord } from "../../sdk/encoding/record";
import { hashRsaKey } from "../../sdk/encoding/signer";
import { aadhaarSignedBytes, makeAadhaar, makeAadhaarDocument, packAadhaar } from "../../sdk/testing/aadhaar";
import type { AadhaarOptions } from "../../sdk/testing/aadhaar";
import { seededRsaKey } from "../../sdk/testing/seeded-key";
import { AADHAAR_RECORD, QR_FILE, QR_TEXT, uidaiKey } from "./aadhaar-support";
import { expectRefusal } from "./support";

const made = (options?: AadhaarOptions) => makeAadhaarDocument(uidaiKey(), options);
const unsigned = (options?: AadhaarOptions) =>
  packAadhaar(Buffer.concat([aadhaarSignedBytes(options), Buffer.alloc(256)]));

describe("an Aadhaar Secure QR", () => {
  it("is made again as the sample that ships", () => {
    expect(`${makeAadhaar(uidaiKey())}\n`).to.equal(readFileSync(QR_FILE, "utf8"));
  });

  for (const version of [1, 2, 3, 5]) {
    it(`gives the same record in version ${version}, as gzip and as zlib`, () => {
      for (const packing of ["gzip", "zlib"] as const) {
        const document = made({ version, packing });
        assertAadhaarSupported(document);
        expect(document).to.deep.include({ version: `V${version}`, record: AADHAAR_RECORD });
      }
    });
  }

  for (const [name, givenNames, surname] of [
    ["Namoona", "", "NAMOONA"],
    ["  asha   DEVI namoona ", "ASHA DEVI", "NAMOONA"],
    ["Asha D'Namoona", "ASHA", "DNAMOONA"],
    ["A.D.Namoona-Two", "A D NAMOONA", "TWO"],
    ["Asha2Namoona K.", "ASHA NAMOONA", "K"],
    ["Asha ' Na`moona", "ASHA NA", "MOONA"],
  ]) {
    it(`divides the name "${name}"`, () => expect(made({ name }).record).to.include({ givenNames, surname }));
  }

  for (const [options, facts] of [
    [{ birthDate: "29/02/1988" }, { birthDate: "1988-02-29" }],
    [{ birthDate: "1961" }, { birthDate: "1961-00-00" }],
    [{ sex: "M" }, { sex: "M" }],
    [{ sex: "T" }, { sex: "X" }],
    [{ digits: "0000" }, { number: "0000" }],
    [{ time: "20301231235959999" }, {}],
  ] as const) {
    it(`reads ${JSON.stringify(options)}`, () => {
      expect(made(options).record).to.deep.equal({ ...AADHAAR_RECORD, ...facts });
    });
  }

  for (const [form, text] of Object.entries({
    "wrapped, with a BOM and CRLF": `\ufeff${QR_TEXT.replace(/.{72}/g, "$&\r\n")}\r\n`,
    quoted: `"${QR_TEXT}"\n`,
    "as zbarimg prints it": `QR-Code:${QR_TEXT}\n`,
  })) {
    it(`reads the text ${form}`, () => expect(parseAadhaar(text)).to.deep.equal(parseAadhaar(QR_TEXT)));
  }

  const bomb = bytesToNumber(gzipSync(Buffer.alloc(2_500_000))).toString();
  for (const [fault, text, code, cause] of [
    ["blank text", " \r\n", "FILE_EMPTY", "empty"],
    ["a web address", "https://example.org/1", "NOT_AADHAAR", "decimal number"],
    ["an Aadhaar number", "0000 1111 2222", "NOT_AADHAAR", "too short"],
    ["the old XML", '<?xml version="1.0"?>\n<PrintLetterBarcodeData uid="0"/>', "AADHAAR_OLD_FORMAT", "download"],
    ["offline e-KYC", '<OfflinePaperlessKyc referenceId="0"/>', "NOT_AADHAAR", "offline e-KYC"],
    ["what a spreadsheet leaves", "2.37497E+3216", "FILE_TRUNCATED", "spreadsheet"],
    ["a cut text", QR_TEXT.slice(0, -1), "FILE_MALFORMED", "does not unpack"],
    ["five million digits", "7".repeat(5_000_000), "FILE_TOO_LARGE", "7089 digits"],
    ["a decompression bomb", bomb, "FILE_TOO_LARGE", "8192 bytes"],
    ["other packed data", packAadhaar(made().signature), "FILE_MALFORMED", "ends before"],
    ["no contact flag", unsigned({ fields: { flag: null } }), "FILE_MALFORMED", "contact flag"],
    ["a short reference", unsigned({ digits: "042" }), "FILE_MALFORMED", "21 digits"],
    ["a day that is not on the calendar", unsigned({ birthDate: "29-02-1989" }), "FILE_MALFORMED", "birth date"],
    ["a date in another order", unsigned({ birthDate: "1990-05-17" }), "FILE_MALFORMED", "birth date"],
    ["a name with no letter", unsigned({ name: "???" }), "UNSUPPORTED", "no letter"],
  ] as const) {
    it(`refuses ${fault}`, () => expectRefusal(() => parseAadhaar(text), code, cause));
  }

  const name = (length: number): string => `${"G".repeat(length - 51)} ${"S".repeat(50)}`;
  const LIMITS: [cause: string, within: AadhaarOptions, beyond: AadhaarOptions][] = [
    ["1656 signed bytes (the limit is 1655)", { signedLength: 1655 }, { signedLength: 1656 }],
    ["more than 99 bytes", { name: name(99) }, { name: name(100) }],
    ["last name of more than 62", { name: "S".repeat(62) }, { name: "S".repeat(63) }],
    ["given names of more than 62", { name: `${"G".repeat(62)} S` }, { name: `${"G".repeat(63)} S` }],
    ["outside ASCII", { name: "Jose\x7fNamoona" }, { name: "José Namoona" }],
    ["more than one digit", { version: 9 }, { version: 10 }],
    ["no birth date", { birthDate: "1990" }, { birthDate: "" }],
    ["not one letter", { sex: "t" }, { sex: "Female" }],
  ];
  for (const [cause, within, beyond] of LIMITS) {
    it(`is read, but beyond the circuit: ${cause}`, () => {
      assertAadhaarSupported(made(within));
      const document = made(beyond);
      expectRefusal(() => assertAadhaarSupported(document), "UNSUPPORTED", cause);
    });
  }

  it("is beyond the circuit under another exponent", () => {
    const document = made();
    const signerKey = { ...document.signerKey, exponent: 3 };
    expectRefusal(() => assertAadhaarSupported({ ...document, signerKey }), "UNSUPPORTED", "exponent 65537");
  });

  it("finds its key among others, and is India's", () => {
    const [{ signerKey }, other] = [made(), makeAadhaarDocument(seededRsaKey("another")).signerKey];
    const document = matchAadhaarKey(parseAadhaar(QR_TEXT), [other, signerKey]);
    expect(documentSigner(document)).to.deep.equal({ keyHash: hashRsaKey(signerKey), country: "IND" });
    expectRefusal(() => matchAadhaarKey(document, [other]), "INVALID_SIGNATURE", "none of the given certificates");
    expectRefusal(() => verifyDocument({ ...document, signerKey: other }), "INVALID_SIGNATURE", "is invalid");
  });

  it("refuses a signature with SHA-1, and a record that is not the signed one", () => {
    const document = made();
    verifyDocument(document);
    const signature = sign("sha1", document.signedBytes, uidaiKey());
    expectRefusal(() => verifyDocument({ ...document, signature }), "INVALID_SIGNATURE", "is invalid");
    const record = { ...document.record, nationality: "IND" };
    expectRefusal(() => verifyDocument({ ...document, record }), "INVALID_SIGNATURE", "another record");
  });

  it("is told from a credential about an Aadhaar", () => {
    const credential = issueCredential(new Uint8Array(32).fill(1), "aadhaar", AADHAAR_RECORD);
    expect([isAadhaar(made()), isAadhaar(credential)]).to.deep.equal([true, false]);
  });

  it("keeps every letter of any ASCII name, in a record that the circuits can hold", () => {
    const character = fc.oneof(
      fc.constantFrom(..."aZ' "),
      fc.nat(0x7f).map((code) => String.fromCharCode(code)),
    );
    const names = fc.string({ unit: character, maxLength: 60, size: "max" }).filter((text) => /[a-z]/i.test(text));
    fc.assert(
      fc.property(names, (printed) => {
        const { record } = parseAadhaar(unsigned({ name: printed }));
        assertRecord(record);
        const words = printed
          .toUpperCase()
          .split("'")
          .join("")
          .split(/[^A-Z]/);
        expect(`${record.givenNames} ${record.surname}`.trim()).to.equal(words.filter(Boolean).join(" "));
        expect(record.surname).to.not.include(" ");
      }),
      { seed: 91, numRuns: 150 },
    );
  });
});
