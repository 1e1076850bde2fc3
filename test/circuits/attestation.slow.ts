import { X509Certificate } from "node:crypto";
import { SHA256 } from "@noble/hashes/sha2";
import { expect } from "chai";
import { assertFitsCircuit } from "../../sdk/attestation/fit";
import { parseToken, type Token } from "../../sdk/attestation/token";
import { ATTESTATION_SIGNALS, MAX_PAYLOAD_CHARS } from "../../sdk/encoding/attestation";
import { bytesToNumber, FIELD_ORDER } from "../../sdk/encoding/field";
import { hashRsaKey } from "../../sdk/encoding/signer";
import { attestationInput } from "../../sdk/prover/attestation";
import { CIRCUITS } from "../../sdk/prover/circuits";
import { ELEMENT_BYTES, readElement } from "../../sdk/prover/keys/arena";
import { pinnedDevKey } from "../../sdk/prover/keys/dev-key";
import { loadCalculator } from "../../sdk/prover/keys/load";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import { readSources } from "../../sdk/prover/keys/sources";
import { calculateWitness, type CircuitInput, type UnsatisfiedError } from "../../sdk/prover/keys/witness";
import { TEST_IMAGE_DIGEST } from "../../sdk/testing/attester";
import {
  encodePart,
  halvesOf,
  headerOf,
  ISSUED_AT,
  NONCE,
  REAL_TOKENS,
  realToken,
  testToken,
  tokenOfLength,
  withHeader,
} from "../attestation/token-support";
import { loadCircuit } from "../support/circuit";
import { refusal } from "../support/refusal";

/** The header of a witness file, and the constant 1. */
const SIGNALS_AT = 76 + ELEMENT_BYTES;

class Midstate extends SHA256 {
  words = () => this.get().map((word) => word >>> 0);
}

// The dev key's own witness calculator checks every `===`.
describe("the attestation circuit", () => {
  let calculator: WebAssembly.Module;
  before(async () => {
    const { wasmFile } = await pinnedDevKey("attestation", CIRCUITS.attestation, manifestEntry("attestation"));
    calculator = await loadCalculator(wasmFile);
  });

  async function expectSignals(token: Token, image: string, nonce: string, issuedAt: number) {
    const witness = Buffer.from(await calculateWitness(calculator, attestationInput(token)));
    const { n = "" } = new X509Certificate(token.certificates[0].bytes).publicKey.export({ format: "jwk" });
    const keyHash = hashRsaKey({ modulus: bytesToNumber(Buffer.from(n, "base64url")), exponent: 65537 });
    const signals = ATTESTATION_SIGNALS.map((_, i) => readElement(witness, SIGNALS_AT + i * ELEMENT_BYTES));
    expect(signals).to.deep.equal([keyHash, ...halvesOf(image), ...halvesOf(nonce), BigInt(issuedAt)]);
  }

  /** `where` is part of a line of source on the way to the constraint that must break. */
  async function refuses(input: CircuitInput, where: string) {
    const { frames } = await refusal<UnsatisfiedError>(calculateWitness(calculator, input), "UNSATISFIED");
    const { files } = readSources(CIRCUITS.attestation);
    const lines = frames.map(
      ({ template, line }) =>
        files.find(({ text }) => text.includes(`template ${template}(`))?.text.split("\n")[line - 1],
    );
    expect(lines[0]).to.include("===");
    expect(lines.join("\n")).to.include(where);
  }

  /** The token with its header lengthened until the dot is at this offset in its block. */
  function withDotAt(offset: number, token: string) {
    let kid = "";
    while (encodePart({ ...headerOf(token), kid }).length % 64 !== offset) kid += "k";
    return parseToken(withHeader(token, { kid }));
  }

  it("has the size that the manifest states, and the compiler's inspection finds only bytes out of reach", async function () {
    this.timeout(1_800_000);
    const { constraints, warnings } = await loadCircuit("attestation");
    expect(constraints).to.equal(manifestEntry("attestation").constraints);
    // The hashed blocks have room past the longest payload. A later test shows that no token may use it.
    expect(warnings.split("\n")).to.deep.equal([
      'warning[CA01]: In template "ShiftWithin(2679,2561,6)": Array of local signals in contains a total of 55 signals that do not appear in any constraint',
      " = For example: in[2624], in[2625].",
    ]);
  });

  it("gives the key, image, nonce and time of Google's production token", async function () {
    const { imageDigest, nonces, issuedAt } = REAL_TOKENS["production-tdx"];
    await expectSignals(parseToken(realToken(this, "production-tdx")), imageDigest, nonces[0], issuedAt);
  });

  it("refuses Google's debug token", async function () {
    await refuses(attestationInput(parseToken(realToken(this, "debug-sev"))), "DBGSTAT");
  });

  for (const offset of [0, 63]) {
    it(`takes a payload of ${MAX_PAYLOAD_CHARS} characters whose dot is at ${offset}`, async () => {
      const token = withDotAt(offset, tokenOfLength(MAX_PAYLOAD_CHARS));
      expect(attestationInput(token)).to.include({ dotOffset: offset, tailLength: offset + 1 + MAX_PAYLOAD_CHARS });
      assertFitsCircuit(token);
      await expectSignals(token, TEST_IMAGE_DIGEST, NONCE, ISSUED_AT);
    });
  }

  it("refuses a payload that is one byte longer, though the hashed blocks have room for it", () =>
    refuses(attestationInput(withDotAt(0, tokenOfLength(MAX_PAYLOAD_CHARS + 2))), "Base64UrlDecode"));

  it("refuses a true midstate that lies past the dot", async () => {
    const token = withDotAt(63, testToken());
    const hashed = token.signedText.indexOf(".") + 1;
    const rest = Buffer.from(token.signedText.slice(hashed));
    const midstate = new Midstate().update(token.signedText.slice(0, hashed)).words();
    const input = attestationInput(token);
    const tail = Buffer.concat([rest], (input.tail as Uint8Array).length);
    const later = { midstate, priorBlocks: hashed / 64, tail, tailLength: rest.length, dotOffset: 0 };
    await refuses({ ...input, ...later }, "fromDot[0]");
  });

  it("refuses a wrong midstate", async () => {
    const input = attestationInput(parseToken(testToken()));
    const midstate = input.midstate as number[];
    await refuses({ ...input, midstate: midstate.with(7, (midstate[7] ^ 1) >>> 0) }, "RsaPkcs1Sha256");
  });

  it("refuses a midstate word or a count of blocks that is out of range", async () => {
    const input = attestationInput(parseToken(testToken()));
    const midstate = (input.midstate as number[]).map(BigInt);
    for (const word of [midstate[0] + 2n ** 32n, FIELD_ORDER - 1n]) {
      await refuses({ ...input, midstate: midstate.with(0, word) }, "Num2Bits(32)");
    }
    for (const priorBlocks of [4096, FIELD_ORDER - 1n]) await refuses({ ...input, priorBlocks }, "Fits(12)");
  });

  it("refuses an offset of the dot or a length that is out of range", async () => {
    const input = attestationInput(parseToken(testToken()));
    for (const dotOffset of [64, FIELD_ORDER - 1n]) await refuses({ ...input, dotOffset }, "Num2Bits(STAGES)");
    await refuses({ ...input, tailLength: FIELD_ORDER - 1n }, "PrefixMask");
  });

  it("refuses a changed signature", async () => {
    const token = parseToken(testToken());
    token.signature[255] ^= 1;
    await refuses(attestationInput(token), "RsaPkcs1Sha256");
  });
});
