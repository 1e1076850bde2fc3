import { expect } from "chai";
import { UnsatisfiedError, type CircuitInput } from "../../sdk/prover/keys/witness";
import { loadCircuit, type Circuit, type Substitutions } from "../support/circuit";

/** A circuit that is compiled when a test first needs it, with the assertions that circuit tests make. */
export class Subject {
  #circuit?: Promise<Circuit>;

  constructor(private readonly row: Parameters<typeof loadCircuit>[0]) {}

  load() {
    return (this.#circuit ??= loadCircuit(this.row));
  }

  /** The public signals of a witness, which must exist and satisfy the constraint system. */
  async accepts(input: CircuitInput) {
    const circuit = await this.load();
    const witness = await circuit.witness(input);
    expect(circuit.satisfies(witness), "the witness satisfies the constraints").to.equal(true);
    return circuit.publicSignals(witness);
  }

  /** Where the input breaks a constraint, if it does. An `assert` or a hint that traps proves nothing, and throws. */
  async brokenBy(input: CircuitInput) {
    try {
      await (await this.load()).witness(input);
      return undefined;
    } catch (error) {
      if (!(error instanceof UnsatisfiedError)) throw error;
      expect(error.message.split("\n")[1], `the innermost line of: ${error.message}`).to.include("===");
      return error.message;
    }
  }

  async holds(input: CircuitInput) {
    return (await this.brokenBy(input)) === undefined;
  }

  /** `where` is a template, or part of a line of source, on the way to the constraint that must break. */
  async refuses(input: CircuitInput, where: string) {
    expect((await this.brokenBy(input)) ?? "no constraint is broken").to.include(where);
  }

  /** The rewritten hints must give another witness, and one that the constraint system refuses. */
  async refusesForgery(input: CircuitInput, hints: Substitutions) {
    const circuit = await this.load();
    const forged = await circuit.forge(input, hints);
    expect(circuit.satisfies(forged), "the forged witness satisfies the constraints").to.equal(false);
  }

  /**
   * The rewritten hints must break exactly this many constraints, which shows that the forgery is right in all else and
   * would pass without them. Gives the outputs that it would prove.
   */
  async stopsForgery(input: CircuitInput, hints: Substitutions, constraints = 1) {
    const circuit = await this.load();
    const forged = await circuit.forge(input, hints);
    expect(circuit.countBroken(forged), "the constraints that the forgery breaks").to.equal(constraints);
    return circuit.outputs(forged);
  }

  /**
   * No signal can take another value alone, but for two kinds. The hinted inverse of a zero is multiplied by that zero,
   * and so has no bearing on anything. And `free` names each input that has such an entry, with the reason.
   */
  async pinsEveryHint(input: CircuitInput, free: Record<string, string> = {}) {
    const circuit = await this.load();
    const witness = await circuit.witness(input);
    const isInverseOfZero = (name: string) =>
      /\binv(erse)?(\[\d+\])?$/.test(name) && circuit.signal(witness, name) === 0n;
    const others = circuit.freeSignals(witness).filter((name) => !isInverseOfZero(name));
    expect([...new Set(others.map((name) => name.replace(/(\[\d+\])+$/, "")))]).to.have.members(Object.keys(free));
  }
}

/** A template of circuits/gadgets. The parameters are in the template's order. */
export const gadget = (file: string, template: string, parameters: Record<string, number> = {}) =>
  new Subject({ file: `gadgets/${file}.circom`, template, parameters });

/** A template of this folder. */
export const wrapper = (file: string, template: string, parameters: Record<string, number> = {}) =>
  new Subject({ file: `${file}.circom`, template, parameters });

export const zeros = (length: number) => new Array<bigint>(length).fill(0n);

export const seeded = (numRuns: number) => ({ seed: 9303, numRuns, endOnFailure: true });
