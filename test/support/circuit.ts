// The harness for circuit tests: compiles a circuit, with no key, and lets a test look at and tamper with its witnesses.
import { existsSync, readFileSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { gunzipSync, gzip } from "node:zlib";
import { CIRCUITS, type CircuitName } from "../../sdk/prover/circuits";
import { Arena, ELEMENT_BYTES, readElement } from "../../sdk/prover/keys/arena";
import { cached } from "../../sdk/prover/keys/cache";
import { compile, R1CS_FILE, WASM_FILE } from "../../sdk/prover/keys/compile";
import { curveCode } from "../../sdk/prover/keys/curve";
import { readR1cs } from "../../sdk/prover/keys/r1cs";
import { CIRCUITS_DIR, readSources, type CircuitSpec, type Sources } from "../../sdk/prover/keys/sources";
import { loadCalculator } from "../../sdk/prover/keys/load";
import { calculateWitness, UnsatisfiedError, type CircuitInput } from "../../sdk/prover/keys/witness";
import { constraintChecker } from "./constraints";

/** The value of each wire. Wire 0 is the constant 1. */
export type Witness = bigint[];

/** `file` is looked for in circuits/, then test/circuits/, then the project's root. The default optimization is O1. */
export type GadgetRow = Pick<CircuitSpec, "file" | "template"> & Partial<CircuitSpec>;

/** Source text to find, exactly once in all the circuit's files, and the text to put in its place. */
export type Substitutions = Record<string, string>;

export interface Circuit {
  constraints: number;
  /** Rejects with UNSATISFIED, naming the template, file and line of the check that failed. */
  witness(input: CircuitInput): Promise<Witness>;
  outputs(witness: Witness): bigint[];
  /** The outputs, then the public inputs. */
  publicSignals(witness: Witness): bigint[];
  /** A signal's place in a witness. Names are as in the source, without `main.`: `digest[3]`, `hasher.out`. */
  wire(name: string): number;
  signal(witness: Witness, name: string): bigint;
  /** All elements of an array of signals, flattened. */
  signals(witness: Witness, name: string): bigint[];
  /** Checks the constraints themselves, as a proof would. */
  satisfies(witness: Witness): boolean;
  /** How many constraints fail. When it is 1, that constraint alone stands between the witness and a proof. */
  countBroken(witness: Witness): number;
  /** The signals that could take some other value, with all else unchanged, and break no constraint. */
  freeSignals(witness: Witness): string[];
  /**
   * Computes a witness as a cheat would: with `===` and `assert` unchecked, and with some `<--` hints rewritten. Give the result to
   * `satisfies`. Rejects if the substitutions change the constraints. Each new set of substitutions is compiled once.
   */
  forge(input: CircuitInput, substitutions?: Substitutions): Promise<Witness>;
  /** What the compiler's `--inspect` warns of. */
  warnings: string;
}

const SYMBOLS_FILE = "symbols.gz";
const WARNINGS_FILE = "warnings.txt";
const WTNS_HEADER_BYTES = 76;
const SEARCHED = [CIRCUITS_DIR, path.join(__dirname, "../circuits"), path.join(__dirname, "../..")];

export async function loadCircuit(rowOrName: CircuitName | GadgetRow): Promise<Circuit> {
  const given: GadgetRow = typeof rowOrName === "string" ? CIRCUITS[rowOrName] : rowOrName;
  const file = SEARCHED.map((folder) => path.resolve(folder, given.file)).find(existsSync) ?? given.file;
  const row: CircuitSpec = { parameters: {}, publicInputs: [], optimization: "O1", ...given, file };
  const sources = readSources(row);
  const { directory } = await cached({
    recipe: ["test circuit", sources.hash],
    async build(into) {
      await writeFile(path.join(into, WARNINGS_FILE), await compile(sources, into, ["--sym", "--inspect"]));
      const symbols = path.join(into, "circuit.sym");
      await writeFile(path.join(into, SYMBOLS_FILE), await promisify(gzip)(await readFile(symbols), { level: 1 }));
      await rm(symbols);
    },
  });
  const calculator = await loadCalculator(path.join(directory, WASM_FILE));
  const r1cs = await readR1cs(path.join(directory, R1CS_FILE), new Arena((await curveCode()).module));
  const { satisfies, countBroken, freeWires } = constraintChecker(r1cs);

  let symbols: Map<string, number> | undefined;
  const wires = () => (symbols ??= readSymbols(path.join(directory, SYMBOLS_FILE)));
  const wire = (name: string) => {
    const found = wires().get(name.replace(/^main\./, ""));
    if (found === undefined) throw new Error(`${row.template} has no signal ${name}.`);
    if (found < 0) throw new Error(`The signal ${name} was optimised away: load the circuit with optimization "O0".`);
    return found;
  };

  return {
    constraints: r1cs.constraints,
    warnings: await readFile(path.join(directory, WARNINGS_FILE), "utf8"),
    witness: (input) => run(calculator, input, sources),
    outputs: (witness) => witness.slice(1, 1 + r1cs.outputs),
    publicSignals: (witness) => witness.slice(1, 1 + r1cs.publicSignals),
    wire,
    signal: (witness, name) => witness[wire(name)],
    signals(witness, name) {
      const prefix = name.replace(/^main\./, "");
      const names = [...wires().keys()].filter(
        (key) => key.startsWith(prefix) && /^(\[\d+\])+$/.test(key.slice(prefix.length)),
      );
      if (names.length === 0) throw new Error(`${row.template} has no array of signals ${name}.`);
      return names.map((key) => witness[wire(key)]);
    },
    satisfies,
    countBroken,
    freeSignals(witness) {
      const free = new Set(freeWires(witness));
      return free.size === 0 ? [] : [...wires()].filter(([, at]) => free.has(at)).map(([name]) => name);
    },
    async forge(input, substitutions = {}) {
      const forged = substitute(row, substitutions);
      const folder = forged.hash === sources.hash ? directory : await compileForged(forged, sources, directory);
      return run(await withoutChecks(path.join(folder, WASM_FILE)), input, forged);
    },
  };
}

async function run(calculator: WebAssembly.Module, input: CircuitInput, { files }: Sources): Promise<Witness> {
  try {
    const bytes = Buffer.from((await calculateWitness(calculator, input)).buffer).subarray(WTNS_HEADER_BYTES);
    return Array.from({ length: bytes.length / ELEMENT_BYTES }, (_, i) => readElement(bytes, i * ELEMENT_BYTES));
  } catch (error) {
    if (error instanceof UnsatisfiedError) {
      for (const { template, line } of error.frames) {
        const file = files.find(({ text }) => new RegExp(`\\btemplate (\\w+ )?${template}\\b`).test(text));
        if (!file) continue;
        error.message += `\n  ${path.basename(file.path)}:${file.lineNumbers[line - 1]}: ${file.text.split("\n")[line - 1]}`;
      }
    }
    throw error;
  }
}

async function compileForged(forged: Sources, honest: Sources, honestDirectory: string): Promise<string> {
  const { directory } = await cached({
    recipe: ["forged calculator", forged.hash, honest.hash],
    async build(into) {
      await compile(forged, into);
      const [ours, theirs] = [into, honestDirectory].map((folder) => path.join(folder, R1CS_FILE));
      if (!readFileSync(ours).equals(readFileSync(theirs))) {
        // The wires of anonymous components are ordered by their line numbers.
        throw new Error("The substitutions change the constraints: rewrite only hints, and keep the number of lines.");
      }
      await rm(ours);
    },
  });
  return directory;
}

/**
 * The compiler has no switch that drops the checks from its WebAssembly. Each failing check ends in the same three
 * instructions (call printErrorMessage; i32.const 4; return), so those become no-ops.
 */
async function withoutChecks(wasmFile: string): Promise<WebAssembly.Module> {
  const [giveUp, nop] = [Buffer.of(0x10, 0x01, 0x41, 0x04, 0x0f), 0x01];
  const code = await readFile(wasmFile);
  for (let at = code.indexOf(giveUp); at >= 0; at = code.indexOf(giveUp, at)) code.fill(nop, at, at + giveUp.length);
  return WebAssembly.compile(code);
}

function substitute(row: CircuitSpec, substitutions: Substitutions): Sources {
  const found: string[] = [];
  const sources = readSources(row, (original) =>
    Object.entries(substitutions).reduce(
      (text, [from, to]) => text.replaceAll(from, () => (found.push(from), to)),
      original,
    ),
  );
  for (const from of Object.keys(substitutions)) {
    const count = found.filter((text) => text === from).length;
    if (count !== 1) throw new Error(`"${from}" is in the circuit's source ${count} times, not once.`);
  }
  return sources;
}

/** Each line of the compiler's symbol file is: label, wire (-1 if there is none), component, name. */
function readSymbols(file: string): Map<string, number> {
  const text = gunzipSync(readFileSync(file)).toString("latin1");
  const wires = new Map<string, number>();
  for (const [, wire, name] of text.matchAll(/^\d+,(-?\d+),\d+,main\.(.+)$/gm)) wires.set(name, Number(wire));
  return wires;
}
