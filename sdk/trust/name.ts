import { TAG, type Element } from "../documents/ber";
import { printable } from "../encoding/errors";

/** An X.500 name. */
export interface Name {
  /** Upper-cased, as some states write theirs in lower case. Empty if the name has none. */
  country: string;
  organization: string;
  /** For people: the common name, or failing that the organisation. */
  label: string;
  /** Equal for two spellings of one name: another string type, letter case or order of parts. */
  folded: string;
}

const ATTRIBUTES = { commonName: "2.5.4.3", country: "2.5.4.6", organization: "2.5.4.10" } as const;
const BMP_STRING = 0x1e;
const LONGEST_LABEL = 100;

function textOf(value: Element): string {
  const text = new TextDecoder(value.tag === BMP_STRING ? "utf-16be" : "utf-8").decode(value.content);
  return printable(text, Infinity);
}

export function readName(name: Element): Name {
  const parts = name
    .children()
    .flatMap((group) => group.children(TAG.set))
    .map((part) => ({ id: part.child(0).oid(), text: textOf(part.child(1)) }));
  const find = (wanted: string): string | undefined => parts.find(({ id }) => id === wanted)?.text;
  const organization = find(ATTRIBUTES.organization) ?? "";
  return {
    country: (find(ATTRIBUTES.country) ?? "").replace(/[a-z]/g, (letter) => letter.toUpperCase()),
    organization,
    label: (find(ATTRIBUTES.commonName) ?? organization).slice(0, LONGEST_LABEL),
    folded: JSON.stringify(
      parts.map(({ id, text }) => `${id}=${text.trim().replace(/ +/g, " ").toLowerCase()}`).sort(),
    ),
  };
}
