import { WitnessCalculatorBuilder } from "circom_runtime";
import type { Proof } from "../../encoding/proof";
import type { CircuitName } from "../circuits";
import { ProverError } from "../errors";

export type SignalValue = bigint | number | Uint8Array | readonly SignalValue[];

/** A value for each input signal, by name. Values are taken modulo the field's order. */
export type CircuitInput = Readonly<Record<string, SignalValue>>;

/** Proves a circuit's statement, with whatever key and on whatever thread its maker chose. */
export type Prove = (circuit: CircuitName, input: CircuitInput) => Promise<Proof>;

/** A place in the normalised source. */
export interface Frame {
  template: string;
  line: number;
}

/** An input that breaks a constraint. */
export class UnsatisfiedError extends ProverError {
  /** The templates that were running, the innermost first. */
  readonly frames: readonly Frame[];

  constructor(frames: readonly Frame[]) {
    const where = frames.map(({ template }) => template).join(" in ");
    super("UNSATISFIED", `The input does not satisfy a constraint of ${where || "the circuit"}.`);
    this.frames = frames;
  }
}

const ASSERT_FAILED = 4;

/**
 * Computes a witness in snarkjs's `wtns` format. Each call has an instance of its own, so no secret outlives it in a
 * shared memory, and its own imports, because circom_runtime's print to the console.
 */
export async function calculateWitness(calculator: WebAssembly.Module, input: CircuitInput): Promise<Uint8Array> {
  const signals = Object.fromEntries(Object.entries(input).map(([name, value]) => [name, flatten(name, value)]));
  const frames: Frame[] = [];
  let exception: number | undefined;
  const instance: WebAssembly.Instance = await WebAssembly.instantiate(calculator, {
    runtime: {
      exceptionHandler(code: number) {
        exception = code;
        throw new Error("The circuit stopped.");
      },
      printErrorMessage() {
        const [, template, line] = /template (\w+)_\d+ line: (\d+)/.exec(readMessage(instance)) ?? [];
        if (template) frames.push({ template, line: Number(line) });
      },
      // These two carry the circuit's log(), which could show secrets.
      writeBufferMessage: () => undefined,
      showSharedRWMemory: () => undefined,
    },
  });

  try {
    return await (await WitnessCalculatorBuilder(instance)).calculateWTNSBin(signals);
  } catch (error) {
    const message = error instanceof Error ? error.message.trim() : "";
    // A trap is a hint that cannot be computed, such as a division by zero.
    if (exception === ASSERT_FAILED || message.includes("RuntimeError")) throw new UnsatisfiedError(frames);
    // What is left are circom_runtime's complaints about names and lengths, which hold no values.
    throw new ProverError("INVALID_INPUT", `The input does not fit the circuit's signals (${message}).`);
  }
}

function flatten(name: string, value: unknown): bigint[] {
  if (typeof value === "bigint") return [value];
  if (typeof value === "number" && Number.isSafeInteger(value)) return [BigInt(value)];
  if (Array.isArray(value) || value instanceof Uint8Array) {
    return Array.from<unknown>(value).flatMap((item) => flatten(name, item));
  }
  throw new ProverError("INVALID_INPUT", `The input ${name} holds something other than a bigint or a safe integer.`);
}

function readMessage({ exports }: WebAssembly.Instance): string {
  const next = exports.getMessageChar as () => number;
  let message = "";
  for (let code = next(); code !== 0; code = next()) message += String.fromCharCode(code);
  return message;
}
