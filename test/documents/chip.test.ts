import { expect } from "chai";
import { X509Certificate } from "node:crypto";
import { HASHES, OID } from "../../sdk/documents/algorithms";
import { Element, TAG } from "../../sdk/documents/ber";
import { concatBytes, indexOfBytes } from "../../sdk/documents/bytes";
import { MAX_CHIP_FILE_BYTES, signerOf } from "../../sdk/documents/chip";
import { DocumentError } from "../../sdk/documents/errors";
import { formatMrz } from "../../sdk/documents/mrz";
import { variantOf } from "../../sdk/documents/variants";
import { bytesToNumber } from "../../sdk/encoding/field";
import { hashEcKey, hashRsaKey } from "../../sdk/encoding/signer";
import { createTestAuthority } from "../../sdk/testing/authority";
import * as der from "../../sdk/testing/der";
import { encodeDg1, makePassport, type PassportOptions } from "../../sdk/testing/passport";
import { authority, expectRefusal, filesIn, flipped, SAMPLE, SAMPLE_RECORD, verified } from "./support";

const passport = (options: PassportOptions = {}) => makePassport(authority(), {}, options);

/** Writes the unsigned wrappers again with indefinite lengths, and the security object in two pieces. */
function toIndefinite(element: Element, depth = 0): Uint8Array {
  const open = (tag: number, parts: Uint8Array[]) => concatBytes(Uint8Array.of(tag, 0x80), ...parts, new Uint8Array(2));
  const tag = element.tag!;
  if (tag === TAG.octetString) {
    return open(0x24, [element.content.subarray(0, 50), element.content.subarray(50)].map(der.octetString));
  }
  if ((tag & 0x20) === 0 || (depth >= 5 && tag === TAG.sequence)) return element.bytes;
  return open(
    tag,
    element.children(tag).map((child) => toIndefinite(child, depth + 1)),
  );
}

describe("readChip and verifyChip", () => {
  const sample = filesIn(SAMPLE);
  const withSod = (sod: Uint8Array) => () => verified({ ...sample, sod });

  it("reads the sample, and keeps the signed bytes", () => {
    const document = verified(sample);
    expect(document).to.deep.include({ documentType: "passport", format: "TD3", record: SAMPLE_RECORD });
    expect(document.dg1).to.deep.equal(sample.dg1);
    expect(document.signedAttributes[0]).to.equal(TAG.set);
    expect(indexOfBytes(sample.sod, document.signedAttributes.with(0, TAG.context))).to.be.above(0);
    expect(variantOf(document).circuit).to.equal("registerRsa2048");
  });

  it("gives the signer that the certificate holds", () => {
    const document = verified(sample);
    const { n } = new X509Certificate(document.signerCertificate).publicKey.export({ format: "jwk" });
    const keyHash = hashRsaKey({ modulus: bytesToNumber(Buffer.from(n!, "base64url")), exponent: 65537 });
    expect(signerOf(document)).to.deep.equal({ keyHash, country: "UTO" });
  });

  for (const [form, save] of Object.entries({
    "with indefinite lengths": ({ sod, dg1 }) => ({ sod: toIndefinite(Element.parse(sod, "")), dg1 }),
    "without the chip's wrapper": ({ sod, dg1 }) => ({ sod: sod.subarray(4), dg1 }),
    "with a longer length than needed": ({ sod, dg1 }) => ({ sod: Uint8Array.of(0x77, 0x83, 0, ...sod.slice(2)), dg1 }),
    "padded to the size of the chip's files": ({ sod, dg1 }) => ({
      sod: concatBytes(sod, new Uint8Array(99).fill(0xff)),
      dg1: concatBytes(dg1, new Uint8Array(3)),
    }),
  })) {
    it(`reads the same document ${form}`, () =>
      expect({ ...verified(save(sample)), sod: null }).to.deep.equal({ ...verified(sample), sod: null }));
  }

  for (const [form, options] of Object.entries<PassportOptions>({
    "unsorted groups": { groups: [14, 3, 1, 2] },
    "no hash parameters": { hashParameters: false },
    "a signing time": { signingTime: "2025-03-04" },
    "a signer named by key identifier": { signerId: "keyIdentifier" },
    "another hash for the groups": { groupHash: "sha512" },
  })) {
    it(`verifies a passport with ${form}`, () => expect(verified(passport(options)).record).to.eql(SAMPLE_RECORD));
  }

  it("verifies a signature named as plain rsaEncryption", () => {
    const signatureAlgorithm = der.sequence(der.oid(OID.rsaKey), der.NULL);
    const { algorithm } = verified(makePassport({ ...authority(), signatureAlgorithm }));
    expect(algorithm).to.include({ scheme: "rsa-pkcs1", hash: "sha256" });
  });

  it("reads a TD1 document as an ID card", () => {
    const document = verified(makePassport(authority(), { number: "123456789012" }, { format: "TD1" }));
    expect([document.documentType, document.record.number]).to.deep.equal(["idCard", "123456789012"]);
  });

  it("refuses another name in DG1", () => {
    const dg1 = encodeDg1(formatMrz({ ...SAMPLE_RECORD, surname: "FORGER" }, "TD3"));
    expectRefusal(() => verified({ ...sample, dg1 }), "DG1_HASH_MISMATCH", "altered");
  });

  it("refuses another name in DG1 with its hash put in the security object", () => {
    const dg1 = encodeDg1(formatMrz({ ...SAMPLE_RECORD, surname: "FORGER" }, "TD3"));
    const sod = sample.sod.slice();
    sod.set(HASHES.sha256.digest(dg1), indexOfBytes(sod, verified(sample).dg1Hash));
    expectRefusal(() => verified({ sod, dg1 }), "MESSAGE_DIGEST_MISMATCH", "altered");
  });

  it("refuses an MRZ that is signed as another data group", () => {
    const dg1 = encodeDg1(formatMrz({ ...SAMPLE_RECORD, surname: "FORGER" }, "TD3"));
    const { sod } = passport({ groups: [13, 1], groupContents: { 13: dg1 } });
    expectRefusal(() => verified({ sod, dg1 }), "DG1_HASH_MISMATCH");
  });

  it("refuses a signature by another key than the certificate's", () => {
    const { signerCertificate } = verified(sample);
    expectRefusal(() => verified(makePassport({ ...authority(), signerCertificate })), "INVALID_SIGNATURE");
  });

  it("refuses a signer that no certificate in the file is for", () => {
    const serial = Element.parse(verified(sample).signerCertificate, "").child(0).child(1).content;
    expectRefusal(withSod(flipped(sample.sod, indexOfBytes(sample.sod, serial) + 1)), "SIGNER_CERTIFICATE_MISSING");
  });

  it("refuses a signed MRZ with a wrong check digit", () => {
    const mrz = `${formatMrz(SAMPLE_RECORD, "TD3").slice(0, -1)}9`;
    expectRefusal(() => verified(passport({ mrz })), "WRONG_CHECK_DIGIT", "composite");
  });

  for (const [fault, options, cause] of [
    ["no hash of DG1", { groups: [2, 14] }, "exactly one hash of DG1"],
    ["two hashes of DG1", { groups: [1, 1] }, "exactly one hash of DG1"],
    ["an MRZ in lower case", { mrz: formatMrz(SAMPLE_RECORD, "TD3").toLowerCase() }, "a character other than"],
    ["a security object cut short", { editSecurityObject: (bytes) => bytes.subarray(0, 60) }, "embedded structure"],
    [
      "two message digests",
      { attributes: [der.sequence(der.oid(OID.messageDigest), der.set(der.octetString(new Uint8Array(32))))] },
      "exactly one messageDigest",
    ],
  ] as [string, PassportOptions, string][]) {
    it(`refuses a signed document with ${fault}`, () => {
      expectRefusal(() => verified(passport(options)), "FILE_MALFORMED", cause);
    });
  }

  it("names a signature algorithm that it cannot check", () => {
    const signatureAlgorithm = der.sequence(der.oid("1.3.101.112"));
    expectRefusal(() => verified(makePassport({ ...authority(), signatureAlgorithm })), "UNSUPPORTED", "Ed25519");
  });

  it("gives an ECDSA signer a hash too, so that it can be enrolled before a circuit covers it", () => {
    const document = verified(makePassport(createTestAuthority({ scheme: "ecdsa" })));
    if (document.signerKey.type !== "ec") expect.fail("The authority's key is on a curve.");
    const keyHash = hashEcKey({ curve: "P-256", point: document.signerKey.point.subarray(1) });
    expect(signerOf(document)).to.deep.equal({ keyHash, country: "UTO" });
  });

  it("refuses empty, oversized, swapped and overlong files", () => {
    expectRefusal(withSod(new Uint8Array()), "FILE_EMPTY", "EF.SOD is empty.");
    expectRefusal(withSod(new Uint8Array(MAX_CHIP_FILE_BYTES + 1)), "FILE_TOO_LARGE", "32768 bytes");
    expectRefusal(withSod(sample.dg1), "FILE_MALFORMED", "another file");
    expectRefusal(withSod(concatBytes(sample.sod, sample.sod)), "FILE_MALFORMED", "data follows its end");
  });

  it("refuses nesting without end", () => {
    const nested = Uint8Array.from({ length: 30_000 }, (_, i) => (i % 2 === 0 ? TAG.sequence : 0x80));
    expectRefusal(withSod(nested), "FILE_MALFORMED");
  });

  it("refuses an indefinite length whose end mark is cut off", () => {
    expectRefusal(withSod(toIndefinite(Element.parse(sample.sod, "")).slice(0, -2)), "FILE_MALFORMED", "truncated");
  });
});

describe("createTestAuthority", () => {
  for (const scheme of ["rsa-pkcs1", "rsa-pss", "ecdsa"] as const) {
    it(`issues a ${scheme} chain that OpenSSL accepts, under a name that says what it is`, () => {
      const made = createTestAuthority({ country: "NLD", scheme, keyBits: 1024 });
      const [root, signer] = [made.countryCertificate, made.signerCertificate].map((c) => new X509Certificate(c));
      expect([root.ca, root.checkIssued(root), root.verify(root.publicKey)]).to.eql([true, true, true]);
      expect([signer.ca, signer.checkIssued(root), signer.verify(root.publicKey)]).to.eql([false, true, true]);
      expect(signer.subject).to.equal("C=NL\nO=passroot test authority (trusted by nobody)\nCN=Test document signer");
    });
  }
});

describe("damaged chip files", () => {
  const sample = filesIn(SAMPLE);

  for (const [kind, name] of [
    ["sod", "EF.SOD"],
    ["dg1", "EF.DG1"],
  ] as const) {
    it(`calls ${name} truncated wherever it is cut`, () => {
      for (let length = 1; length < sample[kind].length; length++) {
        const files = { ...sample, [kind]: sample[kind].subarray(0, length) };
        expectRefusal(() => verified(files), "FILE_TRUNCATED", `${name} is truncated`);
      }
    });
  }

  it("refuses every change of one bit in DG1", () => {
    for (let bit = 0; bit < 8 * sample.dg1.length; bit++) {
      expect(() => verified({ ...sample, dg1: flipped(sample.dg1, bit >> 3, 1 << (bit % 8)) })).to.throw(DocumentError);
    }
  });
});
