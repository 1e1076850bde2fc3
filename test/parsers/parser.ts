import { readFileSync } from "node:fs";
import path from "node:path";
import { SAMPLES_DIR } from "../../sdk/testing/recordings";
import { bytes, json, text, type Mutator } from "../support/mutator";

/** One row of the mutation suite. */
export interface Parser {
  /** A file that `read` takes. */
  original: (test: Mocha.Context) => Uint8Array | string | Promise<Uint8Array | string>;
  read: (file: Buffer) => unknown;
  mutators: readonly Mutator[];
  mutants: number;
  /** How many bytes a mutant may gain. It is best just under the reader's limit of size, if that is small. */
  room?: number;
  /** Whether a signature or a hash covers all that `read` gives, so that no mutant may give anything else. */
  isSealed?: true;
  /** What no refusal may quote. */
  secrets?: RegExp;
}

export const TEXT = [bytes, text];
export const JSON_TEXT = [json, json, bytes, text];

export const sample = (name: string) => readFileSync(path.join(SAMPLES_DIR, name));

/** For a reader whose caller has parsed the JSON. */
export const ofJson = (original: () => unknown, read: (value) => unknown, mutants: number): Parser => ({
  original: () => JSON.stringify(original()),
  read: (file) => read(JSON.parse(file.toString())),
  mutators: [json],
  mutants,
});
