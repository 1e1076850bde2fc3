// Judges witnesses by the constraint system alone, with no help from the witness calculator.
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { ELEMENT_BYTES, elementBytes, readElement } from "../../sdk/prover/keys/arena";
import { Fr, MONTGOMERY, toMontgomery } from "../../sdk/prover/keys/curve";
import { forEachTerm, type R1cs } from "../../sdk/prover/keys/r1cs";

export function constraintChecker(r1cs: R1cs) {
  const { arena, constraints, wires } = r1cs;
  const { add, mul, eq, copy } = arena.field("frm");
  const values = arena.allocate(wires * ELEMENT_BYTES);
  const [a, b, c, product, zero] = Array.from({ length: 5 }, () => arena.store(0n));
  const sums = [a, b, c];
  const [montgomeryOne, montgomerySquared] = [1n, MONTGOMERY].map((value) => arena.store(toMontgomery(value)));

  /** Leaves A·w, B·w and C·w of one constraint in `sums`. */
  function evaluate(row: number, witness: bigint[]) {
    for (const sum of sums) copy(zero, sum);
    forEachTerm(r1cs, row, (matrix, wire, coefficient) => {
      if (witness[wire] === 0n) return;
      if (witness[wire] === 1n) return add(sums[matrix], coefficient, sums[matrix]);
      mul(coefficient, values + wire * ELEMENT_BYTES, product);
      add(sums[matrix], product, sums[matrix]);
    });
  }

  /** How many constraints a witness breaks, counted no further than `limit`. */
  function countBroken(witness: bigint[], limit = Infinity): number {
    if (witness.length !== wires) throw new Error(`The witness has ${witness.length} wires, not ${wires}.`);
    witness.forEach((value, wire) => {
      const at = values + wire * ELEMENT_BYTES;
      if (value === 0n || value === 1n) copy(value === 0n ? zero : montgomeryOne, at);
      else arena.bytes.set(elementBytes(toMontgomery(value)), at);
    });
    let broken = 0;
    for (let row = 0; row < constraints && broken < limit; row++) {
      evaluate(row, witness);
      mul(a, montgomerySquared, product);
      mul(product, b, product);
      if (!eq(product, c)) broken++;
    }
    return broken;
  }

  const satisfies = (witness: bigint[]) => countBroken(witness, 1) === 0 && witness[0] === 1n;

  /**
   * Adding d to a wire whose coefficients in a constraint are α, β and γ keeps that constraint true when
   * αβ·d² + (α·B + β·A − γ)·d = 0. So every other value is tried at once: a wire is free when some d other than 0
   * solves this for all the constraints that it is in.
   */
  function freeWires(witness: bigint[]): number[] {
    if (!satisfies(witness)) throw new Error("Only a satisfying witness has free signals.");
    const pinned = new Uint8Array(wires);
    pinned[0] = 1;
    const onlyChange = new Map<number, { linear: bigint; quadratic: bigint }>();
    for (let row = 0; row < constraints; row++) {
      const terms = new Map<number, bigint[]>();
      forEachTerm(r1cs, row, (matrix, wire, coefficient) => {
        if (pinned[wire]) return;
        if (!terms.has(wire)) terms.set(wire, [0n, 0n, 0n]);
        terms.get(wire)![matrix] += readElement(arena.bytes, coefficient);
      });
      if (terms.size === 0) continue;
      evaluate(row, witness);
      const [A, B] = [a, b].map((sum) => readElement(arena.bytes, sum));
      for (const [wire, [alpha, beta, gamma]] of terms) {
        const [quadratic, linear] = [Fr.mul(alpha, beta), (alpha * B + beta * A - gamma) % FIELD_ORDER];
        if (quadratic === 0n && linear === 0n) continue;
        const earlier = onlyChange.get(wire);
        const disagrees = earlier && (earlier.linear * quadratic - linear * earlier.quadratic) % FIELD_ORDER !== 0n;
        if (quadratic === 0n || linear === 0n || disagrees) pinned[wire] = 1;
        else onlyChange.set(wire, { linear, quadratic });
      }
    }
    return [...pinned.keys()].filter((wire) => !pinned[wire]);
  }

  return { satisfies, countBroken, freeWires };
}
