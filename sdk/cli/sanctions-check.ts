import { parseMrz } from "../documents/mrz";
import { dayOf, type IsoDate } from "../encoding/date";
import { isPassrootError, printable } from "../encoding/errors";
import type { SanctionsTreeName } from "../encoding/sanctions";
import { decodeText } from "../sanctions/decode-text";
import { SanctionsError } from "../sanctions/errors";
import { readBytes } from "../sanctions/files";
import type { ListedEntry, SanctionsMatch, SanctionsTrees } from "../sanctions/trees";
import { readSanctionsTrees } from "../sanctions/trees-folder";
import { fetchSanctionsTrees } from "../sanctions/trees-host";
import type { TypedPerson } from "../sanctions/typed-person";
import type { Output } from "./output";

type Verdict =
  | { status: "clear" }
  | { status: "listed"; matches: SanctionsMatch[] }
  | { status: "error"; error: { code: string; message: string } };

const MATCHED_BY: Record<SanctionsTreeName, string> = {
  number: "document number",
  nameAndBirthDate: "name and birth date",
  nameAndBirthYear: "name and birth year",
};

const openTrees = (source: string): Promise<SanctionsTrees> =>
  /^https?:\/\//i.test(source) ? fetchSanctionsTrees({ url: source }) : readSanctionsTrees(source);

const verdictOf = (matches: SanctionsMatch[]): Verdict =>
  matches.length === 0 ? { status: "clear" } : { status: "listed", matches };

function mrzOf(line: string): string {
  try {
    const { mrz } = JSON.parse(line) as { mrz?: unknown };
    if (typeof mrz === "string") return mrz;
  } catch {
    // The parser's own message would quote the line.
  }
  throw new SanctionsError("BATCH_INVALID", 'The line is not a JSON object with the text field "mrz".');
}

function judge(line: string, trees: SanctionsTrees, today: IsoDate): Verdict {
  try {
    return verdictOf(trees.findListed(parseMrz(mrzOf(line), { today }).record));
  } catch (error) {
    // Damaged trees are no fault of this line, and end the batch.
    if (!isPassrootError(error) || error.code === "TREES_DAMAGED") throw error;
    return { status: "error", error: { code: error.code, message: error.message } };
  }
}

/** No root binds an entry's text, so the trees' host could have it redraw the terminal with another verdict. */
const describeEntry = ({ id, name }: ListedEntry): string => printable(`entry ${id} (${name})`, 400);

function describe(verdict: Verdict): string {
  if (verdict.status === "clear") return "clear";
  if (verdict.status === "error") return `not checked. ${verdict.error.message}`;
  const entries = verdict.matches.flatMap(({ entries }) => entries.map(describeEntry));
  return `listed as ${[...new Set(entries)].join(", ")}`;
}

/** Tells one person which entries match them, and by what. */
export async function checkPerson(source: string, person: TypedPerson, output: Output): Promise<void> {
  const { findAnyListed, recordsOf } = await import("../sanctions/typed-person");
  const records = recordsOf(person);
  const trees = await openTrees(source);
  const matches = findAnyListed(trees, records);

  const { listDate } = trees;
  const isDayKnown = records.every(({ birthDate }) => !birthDate?.includes("-00"));
  const lines = matches.flatMap(({ tree, entries }) => {
    const by = MATCHED_BY[tree === "nameAndBirthDate" && !isDayKnown ? "nameAndBirthYear" : tree];
    return entries.map((entry) => `  ${describeEntry(entry)}, by ${by}`);
  });
  const text = [
    matches.length === 0
      ? `Clear: no entry of the list of ${listDate} matches.`
      : `Listed, in the list of ${listDate}:`,
    ...new Set(lines),
    ...(isDayKnown ? [] : ["Only the birth year was compared; the whole date may give another answer."]),
    ...(person.document ? [] : ["No document number was checked; --number and --country add one."]),
  ];
  output.result({ ...verdictOf(matches), listDate }, text.join("\n"));
}

/** Gives one result for each line that is not blank. If any line could not be checked, the exit status is 1. */
export async function checkBatch(source: string, batch: string, output: Output): Promise<void> {
  const lines = decodeText(await readBytes(batch)).split(/\r\n|\n|\r/);
  if (lines.every((line) => line.trim() === "")) {
    throw new SanctionsError("BATCH_INVALID", `${batch} has no lines to check.`);
  }
  const trees = await openTrees(source);
  const today = dayOf(Date.now() / 1000);

  let unchecked = 0;
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "") continue;
    const verdict = judge(line.trim(), trees, today);
    if (verdict.status === "error") unchecked++;
    output.result({ ...verdict, line: index + 1 }, `Line ${index + 1}: ${describe(verdict)}`);
  }
  if (unchecked === 0) return;
  output.progress(`Lines that could not be checked: ${unchecked}.`);
  // Throwing would add a line to the results, which callers pair with their input one to one.
  process.exitCode = 1;
}
