import { readFileSync } from "node:fs";

/** One check to take out, and the tests that must then fail. */
export interface Removal {
  file: string;
  /** In a circuit, the text to take out. In a contract, how the refusing statement starts. */
  text: string;
  /** Where the file has the text more than once: what stands before the one that is meant. */
  after?: string;
  /** What a circuit has in its place, if anything. */
  replacement?: string;
  testFile: string;
  /** Matched against each test's full title. */
  title: RegExp;
  /** Why nothing more is accepted without the check. Such a removal may survive. */
  redundant?: string;
}

export interface Verdict {
  name: string;
  /** `broken` means that nothing was learnt: the named tests do not exist, or fail with the check in place. */
  outcome: "caught" | "survived" | "redundant" | "broken";
  /** The test that failed and how, or why none counts. */
  detail: string;
}

type Row = [text: string, title: RegExp, more?: Partial<Removal>];

/** The removals of one file, with the test file that they have in common. */
export function removalsIn(file: string, testFile: string, rows: Row[]): Removal[] {
  return rows.map(([text, title, more]) => ({ file, testFile: `test/${testFile}`, text, title, ...more }));
}

export function nameOf({ file, text, after }: Removal): string {
  return `${file}: ${text}${after ? ` after ${after}` : ""}`;
}

/** The text at `location`, and the one place in it that the removal means. */
export function locate(removal: Removal, location: string): { source: string; offset: number } {
  const source = readFileSync(location, "utf8");
  const anchor = removal.after ?? removal.text;
  const offset = source.indexOf(removal.text, source.indexOf(anchor));
  if (source.split(anchor).length !== 2 || offset < 0) {
    throw new Error(`"${nameOf(removal)}" does not name exactly one place.`);
  }
  return { source, offset };
}
