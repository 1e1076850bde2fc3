import { SanctionsError } from "../errors";
import { assertNamesFit, type ListedIndividual, type ListFile, type SanctionsList, type Unread } from "../list";
import { hasEndMark, malformed, readRows, type Row } from "./csv-rows";
import { parseRemarks } from "./remarks";

/** The files of one list, SDN or consolidated. The addresses serve only to show that the main file is whole. */
export interface CsvFiles {
  main: ListFile;
  aliases?: ListFile;
  addresses?: ListFile;
  comments?: ListFile;
}

const COLUMNS = { main: 12, aliases: 5, addresses: 6, comments: 2 };

/** Treasury cuts remarks here, in mid-word, and puts the rest in the comments file. */
const REMARKS_LENGTH = 1000;

/** Half of all entries have an alias, so a whole list is unlikely to end in so many without one. */
const MAX_LAST_ENTRIES_WITHOUT_ALIAS = 100;

/** An entity has no type. */
const TYPES = ["individual", "entity", "vessel", "aircraft", ""];

const typeOf = (row: Row): string => (row[2] ?? "").trim().toLowerCase();

function readMain(file: ListFile): Map<string, Row> {
  const entries = new Map<string, Row>();
  for (const row of readRows(file, COLUMNS.main)) {
    const [id] = row;
    if (!TYPES.includes(typeOf(row))) throw malformed(file, `entry ${id} is of an unknown type`);
    if ((entries.get(id) ?? row).join() !== row.join()) throw malformed(file, `two different rows are entry ${id}`);
    entries.set(id, row);
  }
  if (![...entries.values()].some((row) => typeOf(row) === "individual")) {
    throw new SanctionsError("LIST_EMPTY", `${file.name} lists no individuals, so it would clear everyone.`);
  }
  return entries;
}

/** The files state no row count, but a side file that knows more entries than the main file shows it to be cut. */
function readSide(
  files: CsvFiles,
  kind: Exclude<keyof CsvFiles, "main">,
  entries: Map<string, Row>,
): Map<string, Row[]> {
  const byEntry = new Map<string, Row[]>();
  const file = files[kind];
  if (!file) return byEntry;
  for (const row of readRows(file, COLUMNS[kind])) {
    const [id] = row;
    if (!entries.has(id)) {
      throw new SanctionsError(
        "LIST_CUT",
        `${files.main.name} lacks entry ${id}, which ${file.name} names: it is cut off, or of another edition.`,
      );
    }
    const rows = byEntry.get(id);
    if (rows) rows.push(row);
    else byEntry.set(id, [row]);
  }
  return byEntry;
}

/** A cut between two rows leaves two signs: the end mark that the main file has is gone, and so are the last aliases. */
function assertAliasesWhole(main: ListFile, file: ListFile, entryIds: string[], aliases: Map<string, Row[]>): void {
  if (aliases.size === 0) {
    throw new SanctionsError("LIST_EMPTY", `${file.name} is empty, so every alias would be cleared.`);
  }
  const withoutAlias = entryIds.length - 1 - entryIds.findLastIndex((id) => aliases.has(id));
  if (hasEndMark(main) && !hasEndMark(file) && withoutAlias > MAX_LAST_ENTRIES_WITHOUT_ALIAS) {
    throw new SanctionsError("LIST_CUT", `${file.name} is cut off ${withoutAlias} entries before the list's end.`);
  }
}

function joinRemarks(start: string, rest: string | undefined): { remarks: string; isCut: boolean } {
  // An editor may have trimmed a space that fell just before the cut.
  const reachesCut = start.length === REMARKS_LENGTH || start.length === REMARKS_LENGTH - 1;
  if (rest !== undefined) return { remarks: (reachesCut ? start.padEnd(REMARKS_LENGTH) : start) + rest, isCut: false };
  if (!reachesCut || start.endsWith(".")) return { remarks: start, isCut: false };
  // Half a number or half a name would refuse somebody else.
  return { remarks: start.slice(0, start.lastIndexOf(";") + 1), isCut: true };
}

/** Reads the individuals of one list from its CSV files. A list that is empty or can be seen to be cut is refused. */
export function parseCsvList(files: CsvFiles): Required<Omit<SanctionsList, "listDate">> {
  const entries = readMain(files.main);
  const aliases = readSide(files, "aliases", entries);
  if (files.aliases) assertAliasesWhole(files.main, files.aliases, [...entries.keys()], aliases);
  const comments = readSide(files, "comments", entries);
  readSide(files, "addresses", entries);

  const individuals: ListedIndividual[] = [];
  const unread: Unread[] = [];
  for (const [id, row] of entries) {
    if (typeOf(row) !== "individual") continue;
    const continuations = new Set(comments.get(id)?.map((comment) => comment[1]));
    if (files.comments && continuations.size > 1) throw malformed(files.comments, `two rows continue entry ${id}`);
    const { remarks, isCut } = joinRemarks(row[11] ?? "", [...continuations][0]);
    const { unread: causes, ...facts } = parseRemarks(remarks);
    const names = [row[1], ...(aliases.get(id) ?? []).map((alias) => alias[3])].map((name) => (name ?? "").trim());
    const individual = { id, names, ...facts };
    assertNamesFit(individual);
    individuals.push(individual);
    unread.push(...[...causes, ...(isCut ? ["cutRemarks" as const] : [])].map((cause) => ({ id, cause })));
  }
  return { individuals, unread };
}
