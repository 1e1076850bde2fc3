import { createHash } from "node:crypto";
import { poseidon } from "@railgun-community/poseidon-hash-wasm";
import { hashSnapshot, KEY_MAX } from "../../sdk/encoding/sanctions";
import { keysOf } from "../../sdk/sanctions/keys/individual";
import { assertNamesFit, type ListedIndividual } from "../../sdk/sanctions/list";
import { parseBirthDate } from "../../sdk/sanctions/treasury/birth-dates";
import { parseCsvList, type CsvFiles } from "../../sdk/sanctions/treasury/csv-list";
import { parseRemarks } from "../../sdk/sanctions/treasury/remarks";
import { parseXmlList } from "../../sdk/sanctions/treasury/xml-list";
import { decodeLatest, decodeTrees, encodeLatest, encodeTrees } from "../../sdk/sanctions/trees-file";
import { recordsOf, type TypedPerson } from "../../sdk/sanctions/typed-person";
import { holder, person, treesOf } from "../sanctions/support";
import { json } from "../support/mutator";
import { JSON_TEXT, sample, TEXT, type Parser } from "./parser";

const seen = new Set<string>();

/** Whatever was read must give only keys that a tree can hold. Most mutants leave most people as they were. */
function deriveKeys(...individuals: ListedIndividual[]) {
  for (const individual of individuals) {
    if (seen.size === seen.add(JSON.stringify(individual)).size) continue;
    for (const { key } of keysOf(individual))
      if (key <= 0n || key >= KEY_MAX) throw new Error("A key is out of range.");
  }
}

const CSV = { main: "sdn.csv", aliases: "alt.csv", addresses: "add.csv", comments: "sdn_comments.csv" };
const files = Object.fromEntries(
  Object.entries(CSV).map(([kind, name]) => [kind, { name, bytes: sample(`sdn/${name}`) }]),
) as unknown as Required<CsvFiles>;

const csv = (kind: keyof CsvFiles, mutants: number): Parser => ({
  original: () => files[kind].bytes,
  read: (bytes) => deriveKeys(...parseCsvList({ ...files, [kind]: { name: CSV[kind], bytes } }).individuals),
  mutators: TEXT,
  mutants,
  room: 30_000,
});

const remarks = (original: string, factsOf: (text: string) => Partial<ListedIndividual>): Parser => ({
  original: () => original,
  read(file) {
    const individual = person(factsOf(file.toString().toWellFormed()));
    assertNamesFit(individual);
    deriveKeys(individual);
  },
  mutators: TEXT,
  mutants: 300,
  room: 30_000,
});

const TYPED = { name: "Müller-O'Made, José Jr.", born: "May 17th, 1970", document: { number: "Z 900", country: "DE" } };

const typed = (original: string, change: (text: string) => Partial<TypedPerson>): Parser => ({
  original: () => original,
  read: (file) => recordsOf({ ...TYPED, ...change(`${file}`) }),
  mutators: TEXT,
  mutants: 200,
  room: 100_000,
  secrets: /made|1970|900/i,
});

const trees = treesOf(person(), person({ id: "2", names: ["OTHER, Name"], birthDates: ["1980-03"] }));

/** The trees that hold a listed holder, and a clear one. The entries' names are not under the root. */
async function lookUp(text: string) {
  const opened = await decodeTrees(text, hashSnapshot(trees.roots), poseidon);
  return [holder(), holder({ surname: "CLEAR" })].map((record) => opened.findListed(record).map(({ tree }) => tree));
}

export const sanctionsParsers: Record<string, Parser> = {
  "Treasury's XML": {
    original: () => sample("sdn.xml"),
    read: (bytes) => deriveKeys(...parseXmlList({ name: "sdn.xml", bytes }).individuals),
    mutators: TEXT,
    mutants: 250,
    room: 30_000,
  },
  "Treasury's main CSV file": csv("main", 200),
  "Treasury's aliases": csv("aliases", 150),
  "Treasury's addresses": csv("addresses", 60),
  "Treasury's continued remarks": csv("comments", 100),
  "Treasury's remarks": remarks(
    "DOB 17 May 1970; alt. DOB circa 1971; nationality Burma; a.k.a. 'AL-OTHER'; Passport A 123456 (Iraq) issued 2001.",
    parseRemarks,
  ),
  "Treasury's dates": remarks("01 Jan 1970 to 20 Jan 1970", (text) => ({
    birthDates: [parseBirthDate(text) ?? []].flat(),
  })),
  "a typed name": typed(TYPED.name, (name) => ({ name })),
  "a typed birth date": typed(TYPED.born, (born) => ({ born })),
  "a typed number": typed("Z 900", (number) => ({ document: { number, country: "DE" } })),
  "a typed country": typed("Germany", (country) => ({ document: { number: "Z 900", country } })),
  "a trees file": {
    original: () => encodeTrees(trees),
    read: (file) => lookUp(`${file}`),
    mutators: JSON_TEXT,
    mutants: 200,
    isSealed: true,
  },
  "a trees file whose host mends the checksum": {
    original: async () => JSON.stringify(JSON.parse(await encodeTrees(trees)).body),
    read(body) {
      const sha256 = createHash("sha256").update(body).digest("hex");
      return lookUp(`{"format":"passroot-sanctions-trees","version":1,"sha256":"${sha256}","body":${body}}`);
    },
    mutators: [json],
    mutants: 200,
    isSealed: true,
  },
  "latest.json": {
    original: () => encodeLatest(trees),
    read: (file) => decodeLatest(`${file}`),
    mutators: JSON_TEXT,
    mutants: 200,
    isSealed: true,
  },
};
