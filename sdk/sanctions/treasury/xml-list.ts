import { isDate, type IsoDate } from "../../encoding/date";
import { SanctionsError } from "../errors";
import { assertNamesFit, type ListedIndividual, type ListFile, type SanctionsList, type Unread } from "../list";
import { parseRemarks } from "./remarks";
import { malformedXml, readRecords, type XmlElement } from "./xml-records";

const TYPES = ["individual", "entity", "vessel", "aircraft"];

/** The elements at the end of a path of local names. */
const select = (element: XmlElement, ...path: string[]): XmlElement[] =>
  path.reduce((found, name) => found.flatMap(({ children }) => children.filter((c) => c.name === name)), [element]);

const textOf = (element: XmlElement, name: string): string =>
  element.children.find((child) => child.name === name)?.text.trim() ?? "";

const nameOf = (element: XmlElement): string =>
  [textOf(element, "lastname"), textOf(element, "firstname")].filter((part) => part !== "").join(", ");

const isWeak = (alias: XmlElement): boolean => textOf(alias, "category").toLowerCase() === "weak";

function documentItem(id: XmlElement): string {
  const country = textOf(id, "idcountry");
  return `${textOf(id, "idtype")} ${textOf(id, "idnumber")}${country === "" ? "" : ` (${country})`}`;
}

/**
 * Treasury makes the remarks of its CSV form by writing these elements out. Doing the same here leaves one reader of
 * dates, labels and countries, so that the two forms cannot come to differ.
 */
function remarksOf(entry: XmlElement): string {
  const countries = [
    ...select(entry, "nationalitylist", "nationality", "country"),
    ...select(entry, "citizenshiplist", "citizenship", "country"),
  ];
  return [
    ...select(entry, "dateofbirthlist", "dateofbirthitem", "dateofbirth").map(({ text }) => `DOB ${text}`),
    ...countries.map(({ text }) => `nationality ${text}`),
    ...select(entry, "idlist", "id").map(documentItem),
    ...select(entry, "akalist", "aka")
      .filter(isWeak)
      .map((alias) => `a.k.a. '${nameOf(alias)}'`),
    textOf(entry, "remarks"),
  ].join("; ");
}

function readIndividual(id: string, entry: XmlElement): { individual: ListedIndividual; unread: Unread[] } {
  const { unread, ...facts } = parseRemarks(remarksOf(entry));
  const names = [entry, ...select(entry, "akalist", "aka").filter((alias) => !isWeak(alias))].map(nameOf);
  const individual = { id, names, ...facts };
  assertNamesFit(individual);
  return { individual, unread: unread.map((cause) => ({ id, cause })) };
}

function publishDate(file: ListFile, text: string): IsoDate {
  const [, month = "", day = "", year] = /^(\d\d?)\/(\d\d?)\/(\d{4})$/.exec(text) ?? [];
  const date = year === undefined ? text : `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  if (isDate(date)) return date;
  throw new SanctionsError("LIST_DATE_INVALID", `${file.name} has no Publish_Date that is a day as MM/DD/YYYY.`);
}

function assertCount(file: ListFile, stated: string, found: number): void {
  if (!/^\d*$/.test(stated)) throw malformedXml(file, "its Record_Count is not a number");
  if (found < Number(stated)) {
    throw new SanctionsError("LIST_CUT", `${file.name} holds ${found} of the ${stated} entries in its Record_Count.`);
  }
}

/** Reads the individuals of `SDN.XML` or `CONSOLIDATED.XML`. A list that is empty, cut or undated is refused. */
export function parseXmlList(file: ListFile): Required<SanctionsList> {
  const header = { date: "", count: "" };
  const entries = new Map<string, ReturnType<typeof readIndividual> | null>();
  let found = 0;
  readRecords(file, (record) => {
    // The first spelling is Treasury's.
    if (record.name === "publshinformation" || record.name === "publishinformation") {
      header.date = textOf(record, "publish_date");
      header.count = textOf(record, "record_count");
    }
    if (record.name !== "sdnentry") return;
    found++;
    const [uid, type] = [textOf(record, "uid"), textOf(record, "sdntype").toLowerCase()];
    if (!/^\d{1,10}$/.test(uid)) throw malformedXml(file, `sdnEntry ${found} has no number as its uid`);
    const id = String(Number(uid));
    if (!TYPES.includes(type)) throw malformedXml(file, `entry ${id} is of an unknown type`);
    const entry = type === "individual" ? readIndividual(id, record) : null;
    if (entries.has(id) && JSON.stringify(entries.get(id)) !== JSON.stringify(entry)) {
      throw malformedXml(file, `two different entries have the uid ${id}`);
    }
    entries.set(id, entry);
  });

  assertCount(file, header.count, found);
  const people = [...entries.values()].filter((entry) => entry !== null);
  if (people.length === 0) {
    throw new SanctionsError("LIST_EMPTY", `${file.name} lists no individuals, so it would clear everyone.`);
  }
  return {
    listDate: publishDate(file, header.date),
    individuals: people.map(({ individual }) => individual),
    unread: people.flatMap(({ unread }) => unread),
  };
}
