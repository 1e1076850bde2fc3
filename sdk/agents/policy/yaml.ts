import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Node } from "yaml";
import { printable } from "../../encoding/errors";
import { UNDECODED } from "../../sanctions/decode-text";
import { faultAt } from "./errors";

/** Aliases let a small file stand for a huge one, so what is read is counted. */
const MAX_VALUES = 200_000;
const MAX_DEPTH = 16;
const MAX_TEXT = 256;

export const quoted = (text: string): string => `"${printable(text, 60)}"`;

interface Source {
  lines: LineCounter;
  aliases: Map<unknown, Node | undefined>;
  valuesLeft: number;
}

/** A value in a YAML file, which knows its line. Scalars stay text, so an actor called `007` or `no` keeps its name. */
export class Value {
  readonly #node: unknown;

  constructor(
    private readonly source: Source,
    node: unknown,
    /** What a message calls it. */
    readonly name: string,
    readonly line: number,
  ) {
    if (--source.valuesLeft < 0) this.refuse(`the file holds more than ${MAX_VALUES} values`);
    this.#node = isAlias(node)
      ? (source.aliases.get(node) ?? this.refuse(`${quoted(`*${node.source}`)} is no alias, so it needs quotes`))
      : node;
  }

  refuse(clause: string): never {
    throw faultAt(this.line, clause);
  }

  get isText(): boolean {
    return isScalar(this.#node);
  }

  text(): string {
    const text = isScalar(this.#node) ? String(this.#node.source).trim() : "";
    if (text === "") this.refuse(`${this.name} must be one value`);
    if (text.length > MAX_TEXT) this.refuse(`${this.name} is longer than ${MAX_TEXT} characters`);
    if (text.includes(UNDECODED)) this.refuse("this is not UTF-8, so save the file as UTF-8");
    if (/[\p{Cc}\p{Cf}]/u.test(text)) this.refuse(`${quoted(text)} holds an invisible character`);
    if (/^[‘’“”„]/.test(text)) this.refuse(`${quoted(text)} needs straight quotes`);
    return text;
  }

  list(): Value[] {
    if (!isSeq(this.#node)) this.refuse(`${this.name} must be a list, such as ["*"]`);
    return this.#node.items.map((item) => this.#child(item, `an entry of ${this.name}`));
  }

  /** The entries of a mapping, with those that `<<` merges in. A key with nothing under it has none. */
  entries(depth = 0): Map<string, Value> {
    const node = this.#node;
    if (node === null || (isScalar(node) && /^(|~|null)$/.test(String(node.source)))) return new Map();
    if (!isMap(node)) this.refuse(`${this.name} must hold lines of "name: value"`);
    if (depth > MAX_DEPTH) this.refuse(`merges go more than ${MAX_DEPTH} deep`);
    const own = new Map<string, Value>();
    for (const pair of node.items) {
      const key = this.#child(pair.key, "a name");
      const name = key.text();
      if (own.has(name)) key.refuse(`${quoted(name)} is given twice`);
      own.set(name, new Value(this.source, pair.value, quoted(name), key.line));
    }
    const merge = own.get("<<");
    if (!merge) return own;
    own.delete("<<");
    const bases = isSeq(merge.#node) ? merge.list().reverse() : [merge];
    return new Map([...bases.flatMap((base) => [...base.entries(depth + 1)]), ...own]);
  }

  /** Refuses an unknown key, which would otherwise be a rule that is silently off. */
  fields<Key extends string>(known: readonly Key[]): Partial<Record<Key, Value>> {
    const entries = this.entries();
    for (const [key, value] of entries) {
      if (!known.includes(key as Key)) value.refuse(`${value.name} is unknown here; there are ${known.join(", ")}`);
    }
    return Object.fromEntries(entries) as Partial<Record<Key, Value>>;
  }

  #child(node: unknown, name: string): Value {
    const line = isNode(node) && node.range ? this.source.lines.linePos(node.range[0]).line : this.line;
    return new Value(this.source, node, name, line);
  }
}

/** Text from a web page or a word processor has spaces that YAML takes for letters, and its errors would not say so. */
function refuseOddSpaces(text: string): void {
  const index = text.split("\n").findIndex((line) => /^(?: *|[^#]*[:-])(?! )\p{Zs}/u.test(line));
  if (index >= 0) throw faultAt(index + 1, "a no-break or wide space stands where a plain one is needed");
}

export function readYaml(written: string): Value {
  const text = written.replace(/\r\n?/g, "\n");
  refuseOddSpaces(text);
  const source: Source = { lines: new LineCounter(), aliases: new Map(), valuesLeft: MAX_VALUES };
  // The library's own search for a repeated key takes quadratic time.
  const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter: source.lines } as const;
  const document = parseDocument(text, options);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const advice: Partial<Record<string, string>> = {
      BAD_ALIAS: "a value that starts with * needs quotes",
      MULTIPLE_DOCS: "a second document starts here",
    };
    const clause = advice[fault.code] ?? `this is not YAML (${printable(fault.message)})`;
    throw faultAt(source.lines.linePos(fault.pos[0]).line || 1, clause);
  }

  const anchors = new Map<string, Node>();
  visit(document, {
    Node(_key, node, path) {
      if (path.length > 2 * MAX_DEPTH) return visit.SKIP;
      if (isAlias(node)) source.aliases.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
      return undefined;
    },
  });
  return new Value(source, document.contents, "the file", 1);
}
