// Checks EdDSA over Poseidon on Baby Jubjub (ERC-2494), by the rules of circomlib's verifier, which the circuit uses.
import { edwards } from "@noble/curves/abstract/edwards";
import { FIELD_ORDER } from "../encoding/field";
import { poseidon } from "../encoding/poseidon";

/** A point of Baby Jubjub. */
export type Point = [x: bigint, y: bigint];

/** `n` is the order of the prime subgroup, and `G` the base point that spans it. */
const CURVE = {
  p: FIELD_ORDER,
  n: 2736030358979909402780800718157159386076813972158567259200215660948447373041n,
  h: 8n,
  a: 168700n,
  d: 168696n,
  Gx: 5299619240641551281634865583518297030282874472190772894086521144482721001553n,
  Gy: 16950150798460657717958625567821834550301663161624707787222815936182638968203n,
};

const BabyJubjub = edwards(CURVE);

function isOnCurve([x, y]: Point): boolean {
  if ([x, y].some((value) => value < 0n || value >= CURVE.p)) return false;
  return (CURVE.a * x * x + y * y - 1n - CURVE.d * x * x * y * y) % CURVE.p === 0n;
}

/** Tells whether s·G = R + 8·H(R, key, message)·key. */
export function isEddsaSignature(key: Point, message: bigint, { r8, s }: { r8: Point; s: bigint }): boolean {
  if (!isOnCurve(key) || !isOnCurve(r8) || s < 0n || s >= CURVE.n) return false;
  const cleared = BabyJubjub.fromAffine({ x: key[0], y: key[1] }).clearCofactor();
  // Under a key of small order one signature fits every message.
  if (cleared.is0()) return false;
  const challenge = poseidon([...r8, ...key, message]) % CURVE.n;
  const right = BabyJubjub.fromAffine({ x: r8[0], y: r8[1] }).add(cleared.multiplyUnsafe(challenge));
  return BabyJubjub.BASE.multiplyUnsafe(s).equals(right);
}
