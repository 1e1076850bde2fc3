// Writes contracts/crypto/PoseidonT3.sol from circomlib's standard constants: `npm run generate:poseidon`.
//
// Poseidon is fifth powers with affine maps between them. So this runs the standard rounds on symbols, one for each
// fifth power, and solves for the input of each power in terms of the few values that the contract computed last:
// - In a partial round, the last five values fix the whole state, so two of its three words are never computed.
// - A value may be off by any known factor, as (kx)^5 = k^5 x^5. That makes one coefficient of each sum 1.
// A partial round then takes 7 multiplications and one constant, where the standard form takes 12 and three.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Field } from "@noble/curves/abstract/modular";
import { FIELD_ORDER } from "../sdk/encoding/field";

export const POSEIDON_FILE = path.resolve(__dirname, "../contracts/crypto/PoseidonT3.sol");

const F = Field(FIELD_ORDER);
const WIDTH = 3;
const FULL_ROUNDS_EACH_END = 4;
const PARTIAL_ROUNDS = 57;
const ROUNDS = 2 * FULL_ROUNDS_EACH_END + PARTIAL_ROUNDS;
const SYMBOLS = 2 * FULL_ROUNDS_EACH_END * WIDTH + PARTIAL_ROUNDS;

// The values that fix the state after a round, by age, as they are nested in a sum. Any order gives the same hash, but
// in others some coefficients recur, and solc's optimizer fetches a constant that recurs with a costly CODECOPY.
const PARTIAL_ORDER = [0, 2, 4, 1, 3];
const FULL_ORDERS = [
  [0, 1, 2],
  [2, 1, 0],
];

/** Used in turn. There are enough to compute a whole state without overwriting a value that it is computed from. */
const VARIABLES = Array.from({ length: PARTIAL_ORDER.length + WIDTH }, (_, i) => `v${i}`);

/** An affine form: a coefficient for each symbol, then a constant. */
type Form = bigint[];

/** What a variable of the contract holds. */
interface Value {
  variable: string;
  form: Form;
}

function item<T>(list: readonly T[], index: number): T {
  const found = list[index];
  if (found === undefined) throw new RangeError(`A list of ${list.length} has no item ${index}.`);
  return found;
}

const unit = (at: number, k: bigint): Form => Array.from({ length: SYMBOLS + 1 }, (_, i) => (i === at ? k : 0n));
const constant = (k: bigint): Form => unit(SYMBOLS, k);
const times = (form: Form, k: bigint): Form => form.map((entry) => F.mul(entry, k));
const plus = (a: Form, b: Form): Form => a.map((entry, i) => F.add(entry, item(b, i)));
const hex = (k: bigint): string => `0x${k.toString(16).padStart(64, "0")}`;

/** The round constants (C) or the matrix (M), row by row. The "old" file is the one with the unfolded constants. */
function standard(table: "C" | "M", count: number): bigint[] {
  const source = readFileSync(require.resolve("circomlib/circuits/poseidon_constants_old.circom"), "utf8");
  const list = new RegExp(`POSEIDON_${table}\\(t\\).*?t == ${WIDTH}\\)(.*?);`, "s").exec(source)?.[1];
  const numbers = list?.match(/\d+/g)?.map(BigInt);
  if (numbers?.length !== count) throw new Error(`circomlib's POSEIDON_${table} does not have ${count} entries.`);
  return numbers;
}

/** The coefficients that make `target` of `forms`, then the constant that is left. Earlier forms are preferred. */
function solve(target: Form, forms: Form[]): bigint[] {
  const columns = [...forms, constant(1n), target];
  let rows = target.map((_, i) => columns.map((form) => item(form, i)));
  const pivots = columns.slice(0, -1).map((_, column) => {
    const earlier = (row: bigint[]): boolean => row.slice(0, column).some((entry) => entry !== 0n);
    const at = rows.findIndex((row) => row[column] !== 0n && !earlier(row));
    if (at < 0) return undefined;
    const pivot = times(item(rows, at), F.inv(item(item(rows, at), column)));
    rows = rows.map((row, i) => (i === at ? pivot : plus(row, times(pivot, F.neg(item(row, column))))));
    return at;
  });
  const last = columns.length - 1;
  if (rows.some((row, i) => row[last] !== 0n && !pivots.includes(i)))
    throw new Error("The values do not fix the state.");
  return pivots.map((at) => (at === undefined ? 0n : item(item(rows, at), last)));
}

/** Yul for `factor` times `target`, nested by Horner's rule so that no sum has more than three terms. */
function express(target: Form, values: Value[]): { yul: string; factor: bigint } {
  const solution = solve(
    target,
    values.map(({ form }) => form),
  );
  const terms = values.map(({ variable }, i) => ({ variable, k: item(solution, i) })).filter(({ k }) => k !== 0n);
  const sum = terms.reduceRight((inner, term) => ({
    variable: `add(${term.variable}, mulmod(${hex(F.div(inner.k, term.k))}, ${inner.variable}, p))`,
    k: term.k,
  }));
  const rest = F.div(item(solution, values.length), sum.k);
  return { yul: rest === 0n ? sum.variable : `add(${hex(rest)}, ${sum.variable})`, factor: F.inv(sum.k) };
}

function statements(): string[] {
  const [roundConstants, matrix] = [standard("C", ROUNDS * WIDTH), standard("M", WIDTH * WIDTH)];
  const lines: string[] = [];
  /** Newest first. */
  const values: Value[] = [];
  let symbols = 0;
  let assigned = 0;

  function assign(yul: string, form?: Form): string {
    const variable = item(VARIABLES, assigned % VARIABLES.length);
    lines.push(`${assigned++ < VARIABLES.length ? "let " : ""}${variable} := ${yul}`);
    if (form) values.unshift({ variable, form });
    return variable;
  }

  /** Raises a variable that holds `factor` times a word of the state, and gives the symbol for that word's power. */
  function fifthPower({ variable: x, factor }: { variable: string; factor: bigint }): Form {
    const symbol = unit(symbols++, 1n);
    const y = assign(`mulmod(${x}, ${x}, p)`, times(symbol, F.pow(factor, 5n)));
    lines.push(`${y} := mulmod(${x}, mulmod(${y}, ${y}, p), p)`);
    return symbol;
  }

  const mix = (state: Form[]): Form[] =>
    state.map((_, row) => state.map((form, column) => times(form, item(matrix, row * WIDTH + column))).reduce(plus));

  // The first word starts at zero, so its first power is a constant.
  lines.push("// Round 1, full");
  const inputs = ["inputs", "add(inputs, 0x20)"].map((at, i) => ({
    variable: assign(`addmod(calldataload(${at}), ${hex(item(roundConstants, i + 1))}, p)`),
    factor: 1n,
  }));
  let state = mix([constant(F.pow(item(roundConstants, 0), 5n)), ...inputs.map(fifthPower)]);
  let known = values.slice(0, inputs.length);

  for (let round = 1; round < ROUNDS; round++) {
    const isFull = round < FULL_ROUNDS_EACH_END || round >= FULL_ROUNDS_EACH_END + PARTIAL_ROUNDS;
    lines.push(`// Round ${round + 1}, ${isFull ? "full" : "partial"}`);
    state = state.map((form, i) => plus(form, constant(item(roundConstants, round * WIDTH + i))));
    const bases = state.slice(0, isFull ? WIDTH : 1).map((form) => {
      const { yul, factor } = express(form, known);
      return { variable: assign(yul, times(form, factor)), factor };
    });
    state = mix([...bases.map(fifthPower), ...state.slice(bases.length)]);
    known = (isFull ? item(FULL_ORDERS, round % FULL_ORDERS.length) : PARTIAL_ORDER).map((age) => item(values, age));
  }

  const { yul, factor } = express(item(state, 0), known);
  return [...lines, `result := mulmod(${hex(F.inv(factor))}, ${yul}, p)`];
}

/** The text that the contract should have. */
export const renderPoseidon = (): string => `// SPDX-License-Identifier: MIT
// Generated by \`npm run generate:poseidon\`. Do not edit: scripts/generate-poseidon.ts derives the constants.
pragma solidity 0.8.28;

import {FIELD_ORDER} from "../constants/Field.sol";

/// @title The circuits' Poseidon hash of two field elements
library PoseidonT3 {
    /// @notice Inputs are taken modulo the field's order, so a caller that must tell x from x + p checks them first.
    /// @dev No \`add\` overflows. Each constant, and each result of \`mulmod\` or \`addmod\`, is below p. A fifth power's
    /// input adds three of those, and an inner sum adds one more to such an input: under 4p, while 2^256 is over 5p.
    // solhint-disable-next-line function-max-lines
    function hash(uint256[2] calldata inputs) external pure returns (uint256 result) {
        // The call data is never empty, but the optimizer cannot know. Given a constant, it may fetch the modulus from
        // the code at each use instead of keeping it on the stack.
        uint256 p = msg.data.length == 0 ? 0 : FIELD_ORDER;
        // prettier-ignore
        assembly ("memory-safe") {
            ${statements().join("\n            ")}
        }
    }
}
`;

if (require.main === module) writeFileSync(POSEIDON_FILE, renderPoseidon());
