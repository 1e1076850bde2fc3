// Groth16 on BN254 with mcl. It takes what the contract takes, less proofs with a point at infinity.
import * as mcl from "mcl-wasm";
import { FIELD_ORDER } from "../encoding/field";
import type { Proof } from "../encoding/proof";

type Pair = readonly [bigint, bigint];

/** Each pair of a G2 point is in the EVM's order. */
export interface VerificationKey {
  alpha: Pair;
  beta: readonly [Pair, Pair];
  gamma: readonly [Pair, Pair];
  delta: readonly [Pair, Pair];
  ic: readonly Pair[];
}

interface PreparedKey {
  alphaBeta: mcl.GT;
  negatedGamma: mcl.PrecomputedG2;
  negatedDelta: mcl.PrecomputedG2;
  ic: mcl.G1[];
}

const MAX_PREPARED_KEYS = 32;
const G2_GENERATOR_X = [
  11559732032986387107991004021392285783925812861821192530917403151452391805634n,
  10857046999023057135944570762232829481370756359578518086990519993285655852781n,
];

// A prepared key holds memory that is never collected, and some programs build a verifier for each request. So the keys
// belong to the process, under their content.
const preparedKeys = new Map<string, PreparedKey>();
let loaded: Promise<unknown> | undefined;

/** mcl has one instance for the process, and any `init` replaces it, along with the memory that our keys point into. */
async function withCurve<Result>(work: () => Result): Promise<Result> {
  for (;;) {
    const loading = (loaded ??= mcl.init(mcl.BN_SNARK1).then(() => {
      preparedKeys.clear();
      return mcl.getMemory();
    }));
    if ((await loading) === mcl.getMemory()) return work();
    if (loaded === loading) loaded = undefined;
  }
}

/** mcl refuses a coordinate outside the field and a point off the curve. (0, 0), the EVM's infinity, is off it. */
function readPoint<Point extends mcl.G1 | mcl.G2>(point: Point, coordinates: readonly bigint[]): Point | undefined {
  if (coordinates.some((value) => value < 0n)) return undefined;
  try {
    point.setStr(`1 ${coordinates.join(" ")}`, 10);
    return point;
  } catch {
    return undefined;
  }
}

/** The whole curve is G1, so there is no subgroup to check. */
const g1 = (point: Pair): mcl.G1 | undefined => readPoint(new mcl.G1(), point);

function g2([x, y]: readonly [Pair, Pair]): mcl.G2 | undefined {
  // Has the read check the subgroup. The setting is shared with all other users of mcl, so it is made each time.
  mcl.verifyOrderG2(true);
  return readPoint(new mcl.G2(), [x[1], x[0], y[1], y[0]]);
}

function scalar(value: bigint): mcl.Fr {
  const element = new mcl.Fr();
  element.setStr(value.toString(16), 16);
  return element;
}

function prepare(key: VerificationKey): PreparedKey | undefined {
  const content = [key.alpha, key.beta, key.gamma, key.delta, key.ic].join();
  const known = preparedKeys.get(content);
  if (known) return known;

  const [alpha, beta, gamma, delta] = [g1(key.alpha), g2(key.beta), g2(key.gamma), g2(key.delta)];
  const ic = key.ic.flatMap((point) => g1(point) ?? []);
  if (!alpha || !beta || !gamma || !delta || ic.length !== key.ic.length) return undefined;
  // Anyone can forge where two pairings share a point of G2 or its negation, or where delta had no contribution.
  const [betaX, gammaX, deltaX] = [key.beta, key.gamma, key.delta].map(([x]) => x.join());
  if (new Set([betaX, gammaX, deltaX]).size < 3 || deltaX === G2_GENERATOR_X.join()) return undefined;

  for (const [oldest, { negatedGamma, negatedDelta }] of preparedKeys) {
    if (preparedKeys.size < MAX_PREPARED_KEYS) break;
    preparedKeys.delete(oldest);
    negatedGamma.destroy();
    negatedDelta.destroy();
  }
  const prepared = {
    alphaBeta: mcl.pairing(alpha, beta),
    negatedGamma: new mcl.PrecomputedG2(mcl.neg(gamma)),
    negatedDelta: new mcl.PrecomputedG2(mcl.neg(delta)),
    ic,
  };
  preparedKeys.set(content, prepared);
  return prepared;
}

function readProof(proof: Proof): { a: mcl.G1; b: mcl.G2; c: mcl.G1 } | undefined {
  if (!proof.pubSignals.every((signal) => signal >= 0n && signal < FIELD_ORDER)) return undefined;
  const [a, b, c] = [g1(proof.a), g2(proof.b), g1(proof.c)];
  return a && b && c && { a, b, c };
}

/** Tells whether a key's points are in their groups, and it is not known to be forgeable. */
export const isUsableKey = (key: VerificationKey): Promise<boolean> => withCurve(() => prepare(key) !== undefined);

/** Tells whether a proof's points are in their groups and its signals in the field. */
export const isWellFormed = (proof: Proof): Promise<boolean> => withCurve(() => readProof(proof) !== undefined);

/** Tells whether the proof holds. Under a key that is not usable, none does. */
export function proofHolds(key: VerificationKey, proof: Proof): Promise<boolean> {
  return withCurve(() => {
    const [prepared, points] = [prepare(key), readProof(proof)];
    const weights = [1n, ...proof.pubSignals];
    if (!points || prepared?.ic.length !== weights.length) return false;

    // A hidden fact is a zero signal, which adds nothing.
    const inputs = mcl.mulVec(
      prepared.ic.filter((_, i) => weights[i] !== 0n),
      weights.filter((weight) => weight !== 0n).map(scalar),
    );
    // e(A, B) * e(C, -delta) * e(inputs, -gamma) = e(alpha, beta)
    const product = mcl.mul(
      mcl.precomputedMillerLoop2mixed(points.a, points.b, points.c, prepared.negatedDelta),
      mcl.precomputedMillerLoop(inputs, prepared.negatedGamma),
    );
    return mcl.finalExp(product).isEqual(prepared.alphaBeta);
  });
}
