// Seeded ways to spoil a file. Each knows a little of one syntax, so that its mutants get past a reader's first check.
import { createHash } from "node:crypto";
import { element } from "../../sdk/testing/der";

interface Choices {
  below: (limit: number) => number;
  pick: <Item>(items: readonly Item[]) => Item;
  /** How many bytes a mutant may gain. */
  room: number;
}

export type Mutator = (original: Buffer, choices: Choices) => Buffer;

const join = (...parts: (Uint8Array | string)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const spliced = (bytes: Buffer, at: number, dropped: number, added: Uint8Array | string = "") =>
  join(bytes.subarray(0, at), added, bytes.subarray(at + dropped));
const repeated = (unit: Uint8Array | string, room: number) =>
  Buffer.alloc(room - (room % Buffer.byteLength(unit as string)), unit);

const LENGTHS = ["80", "84ffffffff", "847fffffff", "88ffffffffffffffff", "ffffffff", "7fffffff", "00000000"];

/** Flips, cuts, insertions and huge lengths. */
export const bytes: Mutator = (original, { below, pick }) => {
  // Headers are at the start, and decide the most.
  const at = below(below(4) === 0 ? Math.min(100, original.length) : original.length);
  const length = Buffer.from(pick(LENGTHS), "hex");
  return pick([
    () => spliced(original, at, 1, Buffer.of(original[at] ^ (1 << below(8)))),
    () => spliced(original, at, 1, Buffer.of(below(256))),
    () => original.subarray(0, at),
    () => spliced(original, at, 1 + below(8)),
    () => spliced(original, at, 0, Buffer.of(below(256))),
    () => spliced(original, at, 0, original.subarray(below(original.length)).subarray(0, 64)),
    () => spliced(original, at, pick([1, length.length]), length),
  ])();
};

const WORDS = [
  ..."\"'\\<>&,;:=()-./ \n\r\t\0\x1a\x1b09AzßİÜ\u0301\u202e\ufeff\ufffd😀",
  "constructor",
  "9".repeat(400),
];
const RUNS = [" ", "\n", ",", "9", "A", "A ", "Ü ", "(", '"', "-", "<a>", "; DOB 1970", "\n "];

/** Odd characters, and the long runs that make a careless pattern or loop quadratic. */
export const text: Mutator = (original, { below, pick, room }) =>
  spliced(original, below(original.length + 1), below(3), below(8) === 0 ? repeated(pick(RUNS), room) : pick(WORDS));

interface Node {
  tag: number;
  whole: Buffer;
  /** Puts other bytes in this element's place, and mends the lengths around it. */
  replace: (other: Uint8Array) => Buffer;
}

/** Every element of some DER, those inside octet strings and bit strings too. None, if it is not DER. */
function nodesOf(run: Buffer, wrap: (run: Buffer) => Buffer): Node[] {
  const nodes: Node[] = [];
  for (let at = 0; at < run.length;) {
    const [start, tag, extra] = [at, run[at], Math.max(0, (run[at + 1] ?? 0xff) - 0x80)];
    const from = start + 2 + extra;
    if (extra > 3 || from > run.length) return [];
    const end = (at = from + (extra === 0 ? run[start + 1] : run.readUIntBE(start + 2, extra)));
    if (end > run.length) return [];
    const replace = (other: Uint8Array) => wrap(spliced(run, start, end - start, other));
    nodes.push({ tag, whole: run.subarray(start, end), replace });
    const inner = from + Number(tag === 0x03);
    if (tag & 0x20 || ((tag === 0x03 || tag === 0x04) && run[inner] === 0x30)) {
      const head = run.subarray(from, inner);
      nodes.push(...nodesOf(run.subarray(inner, end), (content) => replace(element(tag, head, content))));
    }
  }
  return nodes;
}

const TAGS = [0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x0c, 0x0d, 0x17, 0x18, 0x1e, 0x24, 0x30, 0x31, 0x80, 0xa0, 0xa3];

/** One element dropped, emptied, doubled, of another type, huge, or deeply nested, with every length right. */
export const der: Mutator = (original, { below, pick, room }) => {
  const { tag, whole, replace } = pick(nodesOf(original, (run) => run));
  const depth = pick([40, room >> 2]);
  const rare = [
    () => element(pick([tag, tag, pick(TAGS)]), Buffer.of(0), repeated(Buffer.of(pick([0x01, 0x7f, 0xff])), room)),
    () => repeated(whole, Math.max(room, whole.length)),
    () => join(repeated(Buffer.of(pick([0x24, 0x30]), 0x80), 2 * depth), whole, Buffer.alloc(2 * depth)),
  ];
  const common = [
    () => Buffer.of(),
    () => element(tag),
    () => element(tag, Buffer.of(below(256))),
    () => join(whole, whole),
    () => spliced(whole, 0, 1, Buffer.of(pick(TAGS))),
  ];
  return replace(pick(below(12) === 0 ? rare : common)());
};

const VALUES = [
  ...["null", "true", "0", "-1", "1.5", "1e999", "4294967296", "[]", "{}", "[null]", '{"toString":1}'],
  ...['""', '"0"', '"0x"', '"0x00"', '"-1"', '"constructor"', '"\\ud800"', '"\\u001b[2J"', '{"__proto__":{"a":1}}'],
];

/** One value dropped, under another key, of another type, huge, or deeply nested. */
export const json: Mutator = (original, { below, pick, room }) => {
  const root = { value: JSON.parse(original.toString()) };
  let [parent, key]: [Record<string, unknown>, string] = [root, "value"];
  while (Object.keys(Object(parent[key])).length > 0 && typeof parent[key] === "object" && below(12) > 0) {
    parent = parent[key] as typeof parent;
    key = pick(Object.keys(parent));
  }
  const old = JSON.stringify(parent[key]);
  const rare = [
    () => "[".repeat(room >> 1) + "]".repeat(room >> 1),
    () => `${'{"a":'.repeat(room / 6)}0${"}".repeat(room / 6)}`,
    () => `[${"0,".repeat(room >> 1)}0]`,
    () => `"${pick(["", "0x"])}${repeated(pick(["9", "A ", " "]), room)}"`,
  ];
  const common = [...VALUES, `[${old}]`, `[${old}]`, JSON.stringify(old), undefined, undefined];
  const other = below(6) === 0 ? pick(rare)() : pick(common);
  if (parent !== root && below(8) === 0) parent[key + pick([...WORDS, "-".repeat(room)])] = parent[key];
  parent[key] = other && "<mutant>";
  return Buffer.from(JSON.stringify(root.value ?? null).replace('"<mutant>"', () => other!));
};

/** Mutant number `index` of a file. It depends on nothing but the arguments, so a failure can be made again. */
export function mutant(original: Buffer, mutators: readonly Mutator[], index: number, room: number): Buffer {
  let state = createHash("sha256").update(String(index)).digest();
  const below = (limit: number) => (state = createHash("sha256").update(state).digest()).readUInt32BE() % limit;
  const pick: Choices["pick"] = (items) => items[below(items.length)];
  return mutators[index % mutators.length](original, { below, pick, room });
}
