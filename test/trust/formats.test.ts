import { expect } from "chai";
import { mkdirSync, readFileSync, truncateSync } from "node:fs";
import * as der from "../../sdk/testing/der";
import { makeCountry, makeMasterList } from "../../sdk/testing/pki";
import { buildTrust } from "../../sdk/trust/build";
import { MAX_FILE_BYTES, readItemFiles } from "../../sdk/trust/files";
import { TEXT_LIMITS } from "../../sdk/trust/ldif";
import { MASTER_LIST_LIMITS, readMasterList } from "../../sdk/trust/master-list";
import { parseRevocationList, REVOCATION_LIST_LIMITS } from "../../sdk/trust/revocation-list";
import { parseTrust, TRUST_FILE } from "../../sdk/trust/trust-file";
import { MAX_CERTIFICATE_BYTES, parseCertificate } from "../../sdk/trust/x509";
import { refusal } from "../support/refusal";
import { expectRefusal, itemsOf, useScratch } from "./support";

describe("the files that trust is built from", () => {
  const scratch = useScratch();
  const [list, crl, ldif] = ["utopia.ml", "utopia.crl", "signers.ldif"].map((name) =>
    readFileSync(`samples/trust/${name}`),
  );
  const signer = itemsOf(ldif)[0].bytes;
  const contentsOf = (file: Uint8Array | string) => itemsOf(file).map(({ kind, bytes }) => [kind, Buffer.from(bytes)]);
  const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString("base64").replace(/.{64}/g, "$&\n");
  const pem = (label: string, bytes: Uint8Array) =>
    `-----BEGIN ${label}-----\n${base64(bytes)}\n-----END ${label}-----\n`;
  const savedForms = (text: string) => [
    text,
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    `\n\n${text.replaceAll("\n", " \r")}\n\n`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
  ];

  it("are told apart by their content, as DER, PEM or base64, however the text was saved", () => {
    for (const [kind, label, bytes] of [
      ["masterList", "CMS", list],
      ["revocationList", "X509 CRL", crl],
      ["certificate", "CERTIFICATE", signer],
    ] as const) {
      for (const form of [
        bytes,
        ...savedForms(`Some words first.\n${pem(label, bytes)}`),
        ...savedForms(base64(bytes)),
      ]) {
        expect(contentsOf(form)).to.deep.equal([[kind, Buffer.from(bytes)]]);
      }
    }
  });

  it("give the same from an LDIF in any encoding, letter case or folding, with comments", () => {
    const text = ldif.toString();
    const respelt = [
      text.replaceAll("userCertificate;binary", "USERCERTIFICATE"),
      text.replaceAll("\n ", ""),
      `# A\n folded comment\n${text}`,
    ];
    expect(contentsOf(text)).to.have.length(3);
    for (const form of [...savedForms(text), ...respelt]) expect(contentsOf(form)).to.deep.equal(contentsOf(text));
  });

  it("are refused with the cause when they are something else, or cut short", () => {
    const entry = (line: string) => `dn: c=UT\n${line}\n`;
    for (const [file, code, words] of [
      ["", "FILE_EMPTY", "empty"],
      ["<html>Log in</html>", "FILE_MALFORMED", "is not a master list"],
      ["PK\x03\x04", "WRONG_KIND_OF_FILE", "unpack it"],
      [list.subarray(0, 900), "FILE_TRUNCATED", "truncated"],
      [pem("CMS", list).slice(0, 900), "FILE_MALFORMED", "END line"],
      [entry("userCertificate:: MIIB5"), "FILE_MALFORMED", "line 2 is cut short"],
      [entry("userCertificate:< file:///a.cer"), "FILE_MALFORMED", "line 2 does not hold its value in base64"],
      [entry("changetype: modify"), "FILE_MALFORMED", "complete download"],
      [entry("MIIB"), "FILE_MALFORMED", "line 2 is no attribute"],
    ] as const) {
      expectRefusal(() => buildTrust(itemsOf(file)), code, words);
    }
  });

  it("are refused past their limits, before they are parsed", async () => {
    expectRefusal(() => readMasterList(new Uint8Array(MASTER_LIST_LIMITS.bytes + 1)), "FILE_TOO_LARGE", "8 MiB");
    expectRefusal(() => parseRevocationList(new Uint8Array(REVOCATION_LIST_LIMITS.bytes + 1)), "FILE_TOO_LARGE");
    expectRefusal(() => parseCertificate(new Uint8Array(MAX_CERTIFICATE_BYTES + 1)), "FILE_TOO_LARGE");
    expectRefusal(() => parseTrust(" ".repeat(TRUST_FILE.maxBytes + 1)), "FILE_TOO_LARGE");
    const crowded = makeMasterList(makeCountry(), Array(MASTER_LIST_LIMITS.certificates + 1).fill(der.NULL));
    expectRefusal(() => readMasterList(crowded), "FILE_TOO_LARGE", "more than 5000");
    expectRefusal(() => itemsOf("A".repeat(TEXT_LIMITS.valueLength + 4)), "FILE_TOO_LARGE", "base64");
    for (const entry of ["userCertificate::\n", "-----BEGIN CMS-----\n"]) {
      const text = (entry.startsWith("-") ? "" : "dn: c=UT\n") + entry.repeat(TEXT_LIMITS.items + 1);
      expectRefusal(() => itemsOf(text), "FILE_TOO_LARGE", "more than 200000");
    }
    truncateSync(scratch("huge.ldif", ""), MAX_FILE_BYTES + 1);
    await refusal(readItemFiles([scratch("huge.ldif")]), "FILE_TOO_LARGE");
  });

  it("are taken from a folder by their endings, and a missing file or an empty folder is named", async () => {
    const kinds = (await readItemFiles(["samples/trust"])).map(({ kind }) => kind);
    expect(kinds).to.deep.equal([...Array(4).fill("certificate"), "revocationList", "masterList"]);
    mkdirSync(scratch("empty"));
    expect((await refusal(readItemFiles([scratch("empty")]), "FILE_UNREADABLE")).message).to.include("holds no file");
    expect((await refusal(readItemFiles([scratch("none")]), "FILE_UNREADABLE")).message).to.include("does not exist");
  });
});
