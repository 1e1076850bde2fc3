import { createHash } from "node:crypto";
import { expect } from "chai";
import { Element } from "../../sdk/documents/ber";
import { readChip, type ChipDocument } from "../../sdk/documents/chip";
import { formatMrz } from "../../sdk/documents/mrz";
import { CHIP_EXPONENTS, CHIP_VARIANTS, hashOffsets } from "../../sdk/documents/variants";
import { hashRsaKey, signerLeaf } from "../../sdk/encoding/signer";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import { toBlocks, toLength } from "../../sdk/prover/gadget-input";
import { registerInput } from "../../sdk/prover/register-input";
import { createTestAuthority, type TestAuthority } from "../../sdk/testing/authority";
import * as der from "../../sdk/testing/der";
import { encodeDg1, makePassport, type PassportOptions } from "../../sdk/testing/passport";
import { TEST_PERSON } from "../../sdk/testing/person";
import { namedRegister, pathOf, registerSignals, registrationOf, TODAY } from "./fixtures";
import { Subject } from "./support";

const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest();

for (const { circuit: name, scheme, keyBits } of CHIP_VARIANTS) {
  describe(`the circuit ${name}`, function () {
    this.timeout(1_800_000);
    let circuit: Subject | undefined = new Subject(name);
    after(() => (circuit = undefined));

    it("has the size that the manifest states, and the compiler's inspection finds nothing", async () => {
      expect(await circuit!.load()).to.include({ constraints: manifestEntry(name).constraints, warnings: "" });
    });

    for (const exponent of CHIP_EXPONENTS) {
      it(`gives the SDK's signals for a passport and an ID card under the exponent ${exponent}`, async () => {
        const authority = createTestAuthority({ scheme, keyBits, exponent, saltLength: exponent === 3 ? 64 : 32 });
        const card = makePassport(authority, { number: "D23145890734" }, { format: "TD1" });
        for (const files of [makePassport(authority), card]) {
          const registration = registrationOf(readChip(files, { today: TODAY }));
          const { circuit: picked, input } = registerInput(registration);
          expect(picked).to.equal(name);
          expect(namedRegister(await circuit!.accepts(input))).to.deep.equal(registerSignals(registration));
        }
      });
    }
  });
}

describe("the chip register circuit", () => {
  const [OBJECT_BLOCKS, OBJECT_BYTES, ATTRIBUTE_BYTES] = [11, 695, 183];
  const circuit = new Subject("registerRsa2048");
  let authority: TestAuthority;
  before(() => (authority = createTestAuthority()));

  const passport = (options: PassportOptions = {}, person = {}, signer = authority) =>
    readChip(makePassport(signer, person, options), { today: TODAY });
  const inputOf = (document: ChipDocument) => registerInput(registrationOf(document)).input;
  const signalsOf = async (document: ChipDocument) => namedRegister(await circuit.accepts(inputOf(document)));
  const expectRegisters = async (document: ChipDocument) =>
    void expect(await signalsOf(document)).to.deep.equal(registerSignals(registrationOf(document)));

  /** The DG1 of somebody whom no authority has seen. */
  const forged = encodeDg1(formatMrz({ ...TEST_PERSON, surname: "FORGER" }, "TD3"));
  const dg1 = toLength(forged, 95);

  const ALL_GROUPS = Array.from({ length: 16 }, (_, i) => i + 1);
  const VALID: Record<string, PassportOptions> = {
    "a plain passport": {},
    "all 16 data groups": { groups: ALL_GROUPS },
    "DG1 last of 16": { groups: ALL_GROUPS.toReversed() },
    "unsorted groups": { groups: [14, 1, 3, 2] },
    "no hash parameters": { hashParameters: false },
    "a signing time": { signingTime: "2024-02-29" },
    "a security object of indefinite length": {
      editSecurityObject: (object) => Uint8Array.of(0x30, 0x80, ...Element.parse(object, "").content, 0, 0),
    },
    "a document code of two letters": { mrz: formatMrz(TEST_PERSON, "TD3", "PD") },
  };
  for (const [name, options] of Object.entries(VALID)) {
    it(`gives the SDK's signals for ${name}`, () => expectRegisters(passport(options)));
  }

  it("takes a security object and signed attributes that fill their blocks", async () => {
    const document = passport({
      groups: ALL_GROUPS,
      editSecurityObject: (object) => der.sequence(object.subarray(4), der.octetString(new Uint8Array(43).fill(0xff))),
      attributes: [der.sequence(der.oid("2.999.1"), der.set(der.octetString(new Uint8Array(97))))],
    });
    expect([document.securityObject.length, document.signedAttributes.length]).to.deep.equal([
      OBJECT_BYTES,
      ATTRIBUTE_BYTES,
    ]);
    await expectRegisters(document);
  });

  it("registers a German passport under a signer enrolled for DEU", () =>
    expectRegisters(passport({}, { issuer: "DEU", nationality: "DEU" })));

  it("gives a document one nullifier, whoever signs it again", async () => {
    const [first, second] = [passport(), passport({ signingTime: TODAY }, {}, createTestAuthority())];
    expect((await signalsOf(second)).documentNullifier).to.equal((await signalsOf(first)).documentNullifier);
  });

  it("refuses an altered MRZ", () => circuit.refuses({ ...inputOf(passport()), dg1 }, "digest[i]"));

  it("refuses a second MRZ that is signed as another group, with the offset at its hash", async () => {
    const document = passport({ groups: [1, 2, 13], groupContents: { 13: forged } });
    const dg1HashOffset = Buffer.from(document.securityObject).indexOf(sha256(forged));
    expect(dg1HashOffset).to.be.above(hashOffsets(document).dg1Hash);
    await circuit.refuses({ ...inputOf(document), dg1, dg1HashOffset }, "LABEL[i]");
  });

  it("refuses a second hash in the tail, whether or not the length takes it in", async () => {
    const document = passport();
    const longer = Uint8Array.of(...document.securityObject, 0x02, 0x01, 0x01, 0x04, 0x20, ...sha256(forged));
    const securityObject = toBlocks(longer, OBJECT_BLOCKS);
    const input = { ...inputOf(document), dg1, securityObject, dg1HashOffset: longer.length - 32 };
    await circuit.refuses(input, "message[i] * (1 - inside[i])");
    await circuit.refuses({ ...input, securityObjectLength: longer.length }, "MESSAGE_DIGEST");
  });

  it("refuses another security object whose hash is signed in some other attribute", async () => {
    const other = passport({ groupContents: { 1: forged } });
    const hash = sha256(other.securityObject);
    const document = passport({ attributes: [der.sequence(der.oid("2.999.1"), der.set(der.octetString(hash)))] });
    const { attributes, attributesLength, signature } = inputOf(document);
    const messageDigestOffset = Buffer.from(document.signedAttributes).indexOf(hash);
    await circuit.refuses(
      { ...inputOf(other), attributes, attributesLength, signature, messageDigestOffset },
      "LABEL[i]",
    );
  });

  it("refuses the signature of another passport", async () => {
    const { signature } = inputOf(passport({}, { number: "TEST00002" }));
    await circuit.refuses({ ...inputOf(passport()), signature }, "RsaOpens");
  });

  it("reaches the tree's root only for the country that the signer is enrolled for", async () => {
    const [own, foreign] = [passport(), passport({}, { issuer: "NLD" })];
    const { signerDepth, signerIndex, signerSiblings } = inputOf(own);
    const signals = await circuit.accepts({ ...inputOf(foreign), signerDepth, signerIndex, signerSiblings });
    if (own.signerKey.type !== "rsa") expect.fail("The authority's key is RSA.");
    const keyHash = hashRsaKey(own.signerKey);
    const [enrolled, needed] = ["UTO", "NLD"].map((country) => pathOf(signerLeaf({ keyHash, country })).root);
    expect(namedRegister(signals).signerRoot).to.equal(needed).and.not.equal(enrolled);
  });

  it("refuses a signed zone with an ID card's code", async () => {
    const card = passport({ mrz: formatMrz(TEST_PERSON, "TD3", "ID") });
    // The SDK refuses such a document, so it is told of another code.
    await circuit.refuses(inputOf({ ...card, code: "P" }), "(dg1[5] - 80)");
  });

  it("refuses a passport as an ID card, an ID card as a passport, and either as any other type", async () => {
    const [book, card] = [inputOf(passport()), inputOf(passport({ format: "TD1" }))];
    await circuit.refuses({ ...book, documentType: 2 }, "digest[i]");
    await circuit.refuses({ ...card, documentType: 1 }, "message[i] * (1 - inside[i])");
    for (const documentType of [0, 3, 4]) expect(await circuit.holds({ ...book, documentType })).to.equal(false);
  });

  it("pins every hint", () => circuit.pinsEveryHint(inputOf(passport())));
});
