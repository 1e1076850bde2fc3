import { expect } from "chai";
import fc from "fast-check";
import { poseidon2 } from "poseidon-lite/poseidon2";
import { readChip } from "../../sdk/documents/chip";
import type { Credential } from "../../sdk/documents/credential";
import { DOCUMENT_TYPE_NAMES } from "../../sdk/encoding/document-type";
import { FIELD_ORDER, textToBytes, textToNumber } from "../../sdk/encoding/field";
import { REGISTER_SIGNALS } from "../../sdk/encoding/proof";
import { signerLeaf } from "../../sdk/encoding/signer";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import type { CircuitInput } from "../../sdk/prover/keys/witness";
import { proveRegistration, type ProveRegistrationParameters } from "../../sdk/prover/register";
import { registerInput } from "../../sdk/prover/register-input";
import { createTestAuthority } from "../../sdk/testing/authority";
import { createTestIssuer } from "../../sdk/testing/issuer";
import { makePassport } from "../../sdk/testing/passport";
import { namedRegister, pathOf, registerSignals, registrationOf, thrownBy, TODAY } from "../circuits/fixtures";
import { seeded, Subject } from "../circuits/support";
import { record } from "../encoding/arbitraries";

const issuer = createTestIssuer(new Uint8Array(32).fill(7));

describe("the KYC register circuit", () => {
  const SUBGROUP_ORDER = 2736030358979909402780800718157159386076813972158567259200215660948447373041n;
  const circuit = new Subject("registerKyc");
  const inputOf = (document: Credential, date = TODAY) => registerInput(registrationOf(document, date)).input;
  const signalsOf = async (input: CircuitInput) => namedRegister(await circuit.accepts(input));
  let credential: Credential, good: CircuitInput;
  before(() => (good = inputOf((credential = issuer.issue("kyc")))));

  it("has the SDK's public signals, in its order, and the manifest's size", async () => {
    const compiled = await circuit.load();
    expect(REGISTER_SIGNALS.map((name) => compiled.wire(name))).to.deep.equal([1, 2, 3, 4, 5]);
    expect(manifestEntry("registerKyc")).to.include({ constraints: compiled.constraints, publicSignals: 5 });
  });

  it("has nothing that the compiler's inspection warns of, but outputs that circomlib leaves unread", async () => {
    const { warnings } = await circuit.load();
    const unread = /^warning\[CA02\]: In template "(\w+)\(.*signals (\S+) contains .*\n = For example.*$/;
    expect(warnings.split("\n\n").map((warning) => warning.replace(unread, "$1 $2"))).to.have.members([
      // One bit of a sum is the comparison's result. This is so for the bound on S, and for the hash's alias check.
      "CompConstant num2bits.out",
      "CompConstant num2bits.out",
      // Each segment of a multiplication doubles its base for the next one, and the last has no next.
      "EscalarMulAny segments[1].dbl",
      "EscalarMulFix segments[1].dbl",
    ]);
  });

  it("gives the SDK's signals for any record and document type", () =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(...DOCUMENT_TYPE_NAMES), record, async (type, person) => {
        const registration = registrationOf(issuer.issue(type, person), "9999-12-31");
        expect(await signalsOf(registerInput(registration).input)).to.deep.equal(registerSignals(registration));
      }),
      seeded(6),
    ));

  it("keeps the nullifier under another secret, day, spelling of the name or century", async () => {
    const first = await signalsOf(good);
    const respelt = issuer.issue("kyc", { givenNames: "ALEKS", birthDate: "1890-05-17" });
    const second = await signalsOf({ ...inputOf(respelt, "2030-01-01"), secretHash: 1 });
    expect(second.documentNullifier).to.equal(first.documentNullifier);
    expect(second.commitment).to.not.equal(first.commitment);
  });

  const UNSIGNED: CircuitInput = {
    documentType: 1,
    issuer: textToNumber("NLD"),
    nationality: 0,
    sex: textToNumber("X"),
    birthDate: 19900518,
    expiry: 0,
    number: textToBytes("TEST00002", 31),
    surname: textToBytes(`SPECIMEN${" ".repeat(53)}A`, 62),
    givenNames: textToBytes("ALEX", 62),
  };
  for (const [name, value] of Object.entries(UNSIGNED)) {
    it(`refuses another ${name} than the one signed`, () =>
      circuit.refuses({ ...good, [name]: value }, "ForceEqualIfEnabled"));
  }

  it("refuses fields that pack to the signed record but are out of range", async () => {
    const surname = [...textToBytes("SPECIMEN", 62)];
    await circuit.refuses({ ...good, surname: surname.with(0, surname[0] - 1).with(1, surname[1] + 256) }, "PackText");
    await circuit.refuses({ ...good, birthDate: 19900516, expiry: 20451231 + 2 ** 32 }, "DateParts");
    await circuit.refuses({ ...good, nationality: textToNumber("UTN"), sex: 70 + 256 }, "unlessFemaleOrMale");
  });

  it("refuses the signature's second form, S plus the group's order", () =>
    circuit.refuses({ ...good, signatureS: credential.signature.s + SUBGROUP_ORDER }, "compConstant.out"));

  it("refuses points off the curve", async () => {
    await circuit.refuses({ ...good, issuerKey: [1, 1] }, "BabyCheck()(issuerKey");
    await circuit.refuses({ ...good, signatureR8: [1, 1] }, "BabyCheck()(signatureR8");
  });

  it("refuses the neutral key, under which one signature fits every record", () =>
    circuit.refuses({ ...good, issuerKey: [0, 1], signatureR8: [0, 1], signatureS: 0 }, "isZero.out"));

  it("registers from the day of birth on, and on no day that is out of range", async () => {
    await circuit.accepts({ ...good, date: 19900517 });
    await circuit.refuses({ ...good, date: 19900516 }, "birthDate, date");
    for (const date of [2n ** 28n, FIELD_ORDER - 1n]) await circuit.refuses({ ...good, date }, "Fits(28)");
  });

  it("reaches another root for an issuer that is not in the tree", async () => {
    const { signerSiblings } = good;
    const stranger = createTestIssuer(new Uint8Array(32).fill(8)).issue("kyc");
    const { signerRoot } = await signalsOf({ ...inputOf(stranger), signerSiblings });
    expect(signerRoot).to.not.equal(registrationOf(credential).signerPath.root);
  });

  it("lets no path go on down through an enrolled leaf, to a leaf planted in its key", async () => {
    // An RSA key's hash is a chain of Hash(2) over words that the key's maker chooses.
    const [chain, planted] = [5n, signerLeaf(issuer.signer)];
    const { root, index, siblings } = pathOf(signerLeaf({ keyHash: poseidon2([chain, planted]), country: "UTO" }));
    const below = [chain, textToNumber("UTO")];
    const { signerRoot } = await signalsOf({
      ...good,
      signerDepth: below.length + siblings.length,
      signerIndex: 1 | (index << below.length),
      signerSiblings: Array.from({ length: 20 }, (_, i) => [...below, ...siblings][i] ?? 0n),
    });
    expect(signerRoot).to.not.equal(root);
  });

  it("pins every hint", () => circuit.pinsEveryHint(good));
});

describe("proveRegistration, before any proving", () => {
  async function expectRefusal(parameters: ProveRegistrationParameters, code: string, cause: string) {
    const onProgress = () => expect.fail("Proving has started.");
    const error = await thrownBy(() => proveRegistration({ ...parameters, onProgress }));
    expect(error).to.include({ code });
    expect(error.message).to.include(cause);
  }

  it("refuses an altered credential", () => {
    const credential = issuer.issue("kyc");
    const altered = { ...credential, record: { ...credential.record, surname: "FORGER" } };
    return expectRefusal(registrationOf(altered), "INVALID_SIGNATURE", "signature");
  });

  it("refuses a holder who is not yet born", () =>
    expectRefusal(registrationOf(issuer.issue("kyc", { birthDate: "2026-06-16" })), "INVALID_INPUT", "birth date"));

  it("refuses the path of another signer", () =>
    expectRefusal({ ...registrationOf(issuer.issue("kyc")), signerPath: pathOf(1n) }, "INVALID_INPUT", "signer"));

  it("refuses a passport that was read on a day which gives another century", () => {
    const files = makePassport(createTestAuthority(), { birthDate: TODAY });
    return expectRefusal(registrationOf(readChip(files, { today: "2026-06-14" })), "INVALID_INPUT", "century");
  });

  it("refuses a passport that no circuit covers", () => {
    const document = readChip(makePassport(createTestAuthority({ keyBits: 1024 })), { today: TODAY });
    return expectRefusal(registrationOf(document), "UNSUPPORTED", "1024 bits");
  });
});
