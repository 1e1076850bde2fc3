import { bn254 } from "@noble/curves/bn254";
import { expect } from "chai";
import fc from "fast-check";
import * as mcl from "mcl-wasm";
import { groth16 } from "snarkjs";
import { isUsableKey, isWellFormed, proofHolds, type VerificationKey } from "../../sdk/backend/groth16";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import type { Proof } from "../../sdk/encoding/proof";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import { sharedCurve } from "../../sdk/prover/keys/snark";
import { readRecording } from "../../sdk/testing/recordings";
import { trapdoorKey } from "./support";

const { Fp, Fp2, Fr } = bn254.fields;
const [G1, G2] = [bn254.G1.ProjectivePoint, bn254.G2.ProjectivePoint];

function snarkjsHolds(key: VerificationKey, { a, b, c, pubSignals }: Proof): Promise<boolean> {
  const g1 = (point) => [...point.map(String), "1"];
  const g2 = (point) => [...point.map((pair) => pair.map(String).reverse()), ["1", "0"]];
  const scheme = { protocol: "groth16", curve: "bn128" };
  const points = { vk_beta_2: g2(key.beta), vk_gamma_2: g2(key.gamma), vk_delta_2: g2(key.delta) };
  const json = { ...scheme, ...points, vk_alpha_1: g1(key.alpha), IC: key.ic.map(g1) };
  return groth16.verify(json, pubSignals.map(String), { ...scheme, pi_a: g1(a), pi_b: g2(b), pi_c: g1(c) });
}

function timesG1([x, y]: Proof["a"], scalar: bigint): Proof["a"] {
  const point = G1.fromAffine({ x, y }).multiplyUnsafe(scalar).toAffine();
  return [point.x, point.y];
}

const toG2 = ([x, y]: Proof["b"]) => G2.fromAffine({ x: { c0: x[1], c1: x[0] }, y: { c0: y[1], c1: y[0] } });

// prettier-ignore
const fromG2 = ({ x, y }): Proof["b"] => [[x.c1, x.c0], [y.c1, y.c0]];

/** A point of the twist. Only one in about 2^254 of them is in G2. */
function twistPoint(start: bigint): Proof["b"] {
  for (let c0 = start; ; c0++) {
    const x = { c0, c1: 1n };
    const square = Fp2.add(Fp2.mul(Fp2.sqr(x), x), bn254.G2.CURVE.b);
    const norm = Fp.add(Fp.sqr(square.c0), Fp.sqr(square.c1));
    if (Fp.pow(norm, (Fp.ORDER - 1n) / 2n) === 1n) return fromG2({ x, y: Fp2.sqrt(square) });
  }
}

describe("the backend's proof check", () => {
  const proof = readRecording("registerRsa2048");
  const key: VerificationKey = JSON.parse(
    JSON.stringify(manifestEntry("registerRsa2048").verificationKey),
    (_, value) => (typeof value === "string" ? BigInt(value) : value),
  );
  const { a, b, c, pubSignals } = proof;
  const withSignal = (n: bigint, change: (signal: bigint) => bigint) => {
    const index = Number(n % BigInt(pubSignals.length));
    return { pubSignals: pubSignals.with(index, change(pubSignals[index])) };
  };

  before(() => sharedCurve());

  const cases: [name: string, valid: boolean, wellFormed: boolean, change: (n: bigint) => Partial<Proof>][] = [
    [
      "a reshaped proof",
      true,
      true,
      (n) => ({ a: timesG1(a, n), b: fromG2(toG2(b).multiplyUnsafe(Fr.inv(n)).toAffine()) }),
    ],
    ["a changed signal", false, true, (n) => withSignal(n, (signal) => Fr.add(signal, n))],
    ["another A", false, true, (n) => ({ a: timesG1(a, n) })],
    ["another C", false, true, (n) => ({ c: timesG1(c, n) })],
    ["a signal + p", false, false, (n) => withSignal(n, (signal) => signal + FIELD_ORDER)],
    ["an A off the curve", false, false, (n) => ({ a: [a[0], Fp.add(a[1], n)] })],
    ["a B off the curve", false, false, (n) => ({ b: [b[0], [b[1][0], Fp.add(b[1][1], n)]] })],
    ["a C off the curve", false, false, (n) => ({ c: [Fp.add(c[0], n), c[1]] })],
    ["a B on the curve and outside the subgroup", false, false, (n) => ({ b: twistPoint(n) })],
    ["a point at infinity", false, false, (n) => (n % 2n ? { a: [0n, 0n] } : { c: [0n, 0n] })],
  ];
  for (const [name, valid, wellFormed, change] of cases) {
    it(`agrees with snarkjs on ${name}`, async () => {
      const agrees = fc.asyncProperty(fc.bigInt(2n, FIELD_ORDER - 1n), async (n) => {
        const changed = { ...proof, ...change(n) };
        const verdicts = [
          await proofHolds(key, changed),
          await snarkjsHolds(key, changed),
          await isWellFormed(changed),
        ];
        expect(verdicts).to.deep.equal([valid, valid, wellFormed]);
      });
      await fc.assert(agrees, { seed: 254, numRuns: 6, endOnFailure: true });
    });
  }

  it("agrees with snarkjs on signals at the ends of the field", async () => {
    const simulated = trapdoorKey(3);
    const ends = fc.array(fc.constantFrom(0n, 1n, FIELD_ORDER - 1n), { minLength: 3, maxLength: 3 });
    for (const signals of [[0n, 0n, 0n], ...fc.sample(ends, { seed: 254, numRuns: 4 })]) {
      expect(await proofHolds(simulated.key, simulated.prove(signals))).to.equal(true);
      expect(await snarkjsHolds(simulated.key, simulated.prove(signals))).to.equal(true);
    }
  });

  it("refuses a coordinate + q, where snarkjs is laxer", async () => {
    const changes: Partial<Proof>[] = [
      { a: [a[0] + Fp.ORDER, a[1]] },
      { b: [[b[0][0] + Fp.ORDER, b[0][1]], b[1]] },
      { c: [c[0], c[1] + Fp.ORDER] },
    ];
    for (const change of changes) {
      expect(await snarkjsHolds(key, { ...proof, ...change })).to.equal(true);
      expect(await proofHolds(key, { ...proof, ...change })).to.equal(false);
    }
  });

  it("refuses a proof that leaves out a last signal of zero, where snarkjs is laxer", async () => {
    const simulated = trapdoorKey(2);
    const short = { ...simulated.prove([5n, 0n]), pubSignals: [5n] };
    expect(await snarkjsHolds(simulated.key, short)).to.equal(true);
    expect(await proofHolds(simulated.key, short)).to.equal(false);
  });

  it("refuses a key with a bad point, and one whose delta is its gamma", async () => {
    expect(await isUsableKey(key)).to.equal(true);
    for (const change of [{ delta: key.gamma }, { beta: twistPoint(1n) }, { ic: key.ic.with(1, [0n, 0n]) }]) {
      expect(await isUsableKey({ ...key, ...change })).to.equal(false);
    }
  });

  it("refuses a key whose beta is its gamma or its delta, or whose delta is the generator, of either sign", async () => {
    const fromG2 = (point: typeof G2.BASE) => {
      const { x, y } = point.toAffine();
      return [x, y].map(({ c0, c1 }) => [c1, c0]) as unknown as Proof["b"];
    };
    const other = { ...key, gamma: fromG2(G2.BASE.double()) };
    expect(await isUsableKey(other)).to.equal(true);
    for (const [name, point] of [
      ["beta", toG2(other.gamma)],
      ["beta", toG2(other.delta)],
      ["delta", G2.BASE],
    ] as const) {
      for (const signed of [point, point.negate()]) {
        expect(await isUsableKey({ ...other, [name]: fromG2(signed) }), name).to.equal(false);
      }
    }
  });

  it("gives the same answers after its key has been pushed out by others", async () => {
    for (let i = 1n; i <= 33n; i++) expect(await proofHolds({ ...key, alpha: timesG1(a, i) }, proof)).to.equal(false);
    expect(await proofHolds(key, proof)).to.equal(true);
  });

  it("checks the subgroup after other code has turned that off in mcl", async () => {
    await isWellFormed(proof);
    mcl.verifyOrderG2(false);
    expect(await isWellFormed({ ...proof, b: twistPoint(1n) })).to.equal(false);
  });

  it("gives the same answers after other code has set mcl to another curve", async () => {
    await mcl.init(mcl.BLS12_381);
    expect(await proofHolds(key, proof)).to.equal(true);
    expect(await proofHolds(key, { ...proof, a: key.alpha, b: key.beta })).to.equal(false);
  });
});
