import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import fc from "fast-check";
import { buildBn128 } from "ffjavascript";
import { groth16, zKey } from "snarkjs";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import type { Proof } from "../../sdk/encoding/proof";
import { Arena, elementBytes } from "../../sdk/prover/keys/arena";
import { compile } from "../../sdk/prover/keys/compile";
import { BASE_FIELD_ORDER, curveCode } from "../../sdk/prover/keys/curve";
import { buildDevKey, DEV_SEED, pinnedDevKey, type KeyFiles } from "../../sdk/prover/keys/dev-key";
import { FixedBase } from "../../sdk/prover/keys/fixed-base";
import { readR1cs } from "../../sdk/prover/keys/r1cs";
import { setup } from "../../sdk/prover/keys/setup";
import { loadKey } from "../../sdk/prover/keys/load";
import { proveWithKey, verifyWithKey, type LoadedKey } from "../../sdk/prover/keys/snark";
import { readSources } from "../../sdk/prover/keys/sources";
import { FACTORS, refusal, scriptArguments, useScratchFolder } from "./keys-fixture";

const INPUT = { tag: 5, factors: Uint8Array.of(3, 7) };
const sha256 = (file: string) => `0x${createHash("sha256").update(readFileSync(file)).digest("hex")}`;

describe("fixed-base multiplication", () => {
  const edges = [0n, 1n, 2n, 255n, 256n, 1n << 253n, FIELD_ORDER - 1n];
  const scalars = [...edges, ...fc.sample(fc.bigInt(0n, FIELD_ORDER - 1n), { seed: 1, numRuns: 20 })];
  let curve: Awaited<ReturnType<typeof buildBn128>>;
  before(async () => (curve = await buildBn128(true)));

  for (const [group, name, bits] of [
    ["g1m", "G1", 4],
    ["g1m", "G1", 12],
    ["g2m", "G2", 7],
  ] as const) {
    it(`agrees with ffjavascript in ${name} with windows of ${bits} bits, over several batches`, async () => {
      const G = curve[name];
      const expected = Buffer.concat(scalars.map((scalar) => G.toAffine(G.timesScalar(G.gAffine, scalar))));
      const repeat = (bytes: Buffer) => Buffer.concat(Array(40).fill(bytes));
      const points = new FixedBase(await curveCode(), group, bits).multiply(
        repeat(Buffer.concat(scalars.map(elementBytes))),
      );
      expect(repeat(expected).equals(points)).to.equal(true);
    });
  }
});

describe("dev keys", () => {
  const scratch = useScratchFolder();
  let files: KeyFiles;
  let key: LoadedKey;
  let proof: Proof;
  let r1csFile: string;
  const verify = (change: Partial<Proof>) => verifyWithKey(files.entry.verificationKey, { ...proof, ...change });

  before(async () => {
    files = await buildDevKey("factors", FACTORS);
    key = await loadKey(files);
    proof = await proveWithKey(key, INPUT);
    mkdirSync(scratch("compiled"));
    await compile(readSources(FACTORS), scratch("compiled"));
    r1csFile = scratch("compiled", "circuit.r1cs");
  });

  it("work in plain snarkjs, which refuses a wrong signal", async () => {
    const exported = await zKey.exportVerificationKey(files.zkeyFile);
    const made = await groth16.fullProve({ tag: 5, factors: [3, 7] }, files.wasmFile, files.zkeyFile);
    expect(await groth16.verify(exported, ["21", "5"], made.proof)).to.equal(true);
    expect(await groth16.verify(exported, ["22", "5"], made.proof)).to.equal(false);
    // The manifest has the EVM's order.
    expect(files.entry.verificationKey.delta).to.deep.equal(
      exported.vk_delta_2.slice(0, 2).map((pair) => pair.toReversed()),
    );
  });

  it("prove and verify, from memory or from disk", async () => {
    expect(proof.pubSignals).to.deep.equal([21n, 5n]);
    expect(await verify({})).to.equal(true);
    expect(await verify(await proveWithKey({ ...key, zkey: files.zkeyFile }, INPUT))).to.equal(true);
  });

  it("make several proofs at once", async () => {
    const proofs = await Promise.all([2, 3].map((n) => proveWithKey(key, { tag: n, factors: [n, n] })));
    expect(proofs.map(({ pubSignals }) => pubSignals[0])).to.deep.equal([4n, 9n]);
    expect(await Promise.all(proofs.map(verify))).to.deep.equal([true, true]);
  });

  const forgeries: Record<string, () => Partial<Proof>> = {
    "another output": () => ({ pubSignals: [22n, 5n] }),
    "another value of a signal that no constraint uses": () => ({ pubSignals: [21n, 6n] }),
    "a signal plus the field's order": () => ({ pubSignals: [21n + FIELD_ORDER, 5n] }),
    "a signal too many": () => ({ pubSignals: [21n, 5n, 0n] }),
    "a coordinate plus the base field's order": () => ({ a: [proof.a[0] + BASE_FIELD_ORDER, proof.a[1]] }),
    "a point off the curve": () => ({ c: [proof.c[0], 1n] }),
    "the point at infinity": () => ({ a: [0n, 0n] }),
  };
  for (const [name, change] of Object.entries(forgeries)) {
    it(`refuse a proof with ${name}`, async () => expect(await verify(change())).to.equal(false));
  }

  it("name the template that an input fails, and none of its values", async () => {
    const message = await refusal("UNSATISFIED", () => proveWithKey(key, { tag: 5, factors: [31337, 7] }));
    expect(message).to.equal("The input does not satisfy a constraint of Num2Bits in Factors.");
  });

  const misfits = {
    "Not all inputs": { tag: 5 },
    "Not enough values for input signal factors": { tag: 5, factors: [3] },
    "Too many values for input signal extra": { ...INPUT, extra: 1 },
    "The input tag holds something other": { ...INPUT, tag: 2 ** 60 },
  };
  for (const [cause, input] of Object.entries(misfits)) {
    it(`refuse an input of the wrong shape: ${cause}`, async () => {
      expect(await refusal("INVALID_INPUT", () => proveWithKey(key, input))).to.contain(cause);
    });
  }

  it("print nothing and let the process end, from any folder", async () => {
    const script = `keys.buildDevKey("factors", ${JSON.stringify(FACTORS)}).then(keys.loadKey).then(async (key) => {
      await keys.proveWithKey(key, { tag: 1, factors: [256, 1] }).catch(() => {});
      for (const n of [2, 3]) console.log((await keys.proveWithKey(key, { tag: 1, factors: [n, 1] })).pubSignals[0]);
    })`;
    const args = scriptArguments(["dev-key", "load", "snark"], script);
    const env = { ...process.env, FORCE_COLOR: "0" };
    const printed = await promisify(execFile)(process.execPath, args, { cwd: scratch(), env, timeout: 120_000 });
    expect(printed).to.deep.equal({ stdout: "2n\n3n\n", stderr: "" });
  });

  it("have the same bytes from another compilation on another number of threads", async () => {
    await setup({ r1csFile, zkeyFile: scratch("again.zkey"), seed: DEV_SEED, threads: 3 });
    expect(sha256(scratch("again.zkey"))).to.equal(files.entry.provingKeyHash);
  });

  it("refuse each other's proofs when their seeds differ", async () => {
    const { verificationKey } = await setup({ r1csFile, zkeyFile: scratch("other.zkey"), seed: Uint8Array.of(1) });
    const theirs = await proveWithKey({ ...key, zkey: scratch("other.zkey") }, INPUT);
    expect([await verifyWithKey(verificationKey, theirs), await verify(theirs)]).to.deep.equal([true, false]);
  });

  it("are not kept with their constraint system", () => {
    expect(readdirSync(path.dirname(files.zkeyFile))).not.to.include("circuit.r1cs");
  });

  it("are rebuilt, with progress, when the cached file is damaged", async () => {
    writeFileSync(files.zkeyFile, readFileSync(files.zkeyFile).fill(1, 2000, 2001));
    const messages: string[] = [];
    const rebuilt = await pinnedDevKey("factors", FACTORS, files.entry, { onProgress: (line) => messages.push(line) });
    expect(sha256(rebuilt.zkeyFile)).to.equal(files.entry.provingKeyHash);
    expect(messages).to.include("Building the factors dev key, once");
  });

  it("are refused when the circuit has changed", async () => {
    const changed = { ...FACTORS, parameters: { bits: 9 } };
    const message = await refusal("STALE_MANIFEST", () => pinnedDevKey("factors", changed, files.entry));
    expect(message).to.contain("npm run keys:dev factors");
  });

  it("are refused when they are not what the manifest pins", async () => {
    const provingKeyHash = `0x${"0".repeat(64)}` as const;
    await refusal("KEY_MISMATCH", () => pinnedDevKey("factors", FACTORS, { ...files.entry, provingKeyHash }));
    const { verificationKey } = files.entry;
    const swapped = { ...verificationKey, delta: verificationKey.gamma };
    await refusal("KEY_MISMATCH", () => pinnedDevKey("factors", FACTORS, { ...files.entry, verificationKey: swapped }));
  });

  it("are not made from a constraint file that is cut anywhere, or of another kind", async () => {
    const whole = readFileSync(r1csFile);
    const arena = new Arena((await curveCode()).module);
    const lengths = [0, whole.length - 1, ...fc.sample(fc.nat(whole.length - 1), { seed: 1, numRuns: 50 })];
    for (const bytes of [readFileSync(files.wasmFile), ...lengths.map((length) => whole.subarray(0, length))]) {
      writeFileSync(scratch("bad.r1cs"), bytes);
      await refusal("INVALID_R1CS", () => readR1cs(scratch("bad.r1cs"), arena));
    }
  });
});
