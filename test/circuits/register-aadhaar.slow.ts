import { expect } from "chai";
import { MAX_AADHAAR_SIGNED_BYTES } from "../../sdk/documents/aadhaar";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import { registerInput } from "../../sdk/prover/register-input";
import { makeAadhaarDocument, TEST_UIDAI_SEED, type AadhaarOptions } from "../../sdk/testing/aadhaar";
import { seededRsaKey } from "../../sdk/testing/seeded-key";
import { namedRegister, registerSignals, registrationOf } from "./fixtures";
import { Subject } from "./support";

describe("the Aadhaar register circuit", function () {
  this.timeout(1_800_000);
  const circuit = new Subject("registerAadhaar");
  const code = (options: AadhaarOptions = {}, seed = TEST_UIDAI_SEED) =>
    makeAadhaarDocument(seededRsaKey(seed), options);
  const inputOf = (document = code()) => registerInput(registrationOf(document)).input;

  /** The circuit's signals, which must be the SDK's. */
  async function signalsOf(document = code()) {
    const signals = namedRegister(await circuit.accepts(inputOf(document)));
    expect(signals).to.deep.equal(registerSignals(registrationOf(document)));
    return signals;
  }

  it("has the size that the manifest states, and the compiler's inspection finds nothing", async () => {
    const { constraints } = manifestEntry("registerAadhaar");
    expect(await circuit.load()).to.include({ constraints, warnings: "" });
  });

  it("takes a code that fills its blocks", () => signalsOf(code({ signedLength: MAX_AADHAAR_SIGNED_BYTES })));

  it("gives one nullifier to a later download, under another key, with the name in another case and order", async () => {
    const later = { time: "20260601080000000", version: 1, name: "NAMOONA ASHA DEVI", fields: { town: "Elsewhere" } };
    const [first, second] = [await signalsOf(), await signalsOf(code(later, "another key"))];
    expect(second.documentNullifier).to.equal(first.documentNullifier);
  });

  it("gives another nullifier to someone else with the same digits and birth date", async () => {
    const [first, second] = [await signalsOf(), await signalsOf(code({ name: "Usha Namoona" }))];
    expect(second.documentNullifier).to.not.equal(first.documentNullifier);
  });

  it("refuses the bytes of one code with the signature of another", () =>
    circuit.refuses({ ...inputOf(code({ birthDate: "17-05-1980" })), signature: inputOf().signature }, "RsaOpens"));

  it("refuses a byte past the signed length", () => {
    const input = inputOf();
    const signed = (input.signed as Uint8Array).with(Number(input.signedLength), 0xff);
    return circuit.refuses({ ...input, signed }, "message[i] * (1 - inside[i])");
  });

  it("refuses any other document type", () => circuit.refuses({ ...inputOf(), documentType: 1 }, "documentType === 3"));

  it("pins every hint", () => circuit.pinsEveryHint(inputOf()));
});
