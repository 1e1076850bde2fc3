import { fromBER, ObjectIdentifier, type AsnType } from "asn1js";
import { bytesToNumber } from "../encoding/field";
import { faultBeforeDecoding } from "./ber-limits";
import { concatBytes } from "./bytes";
import { DocumentError } from "./errors";

/** The first byte of an element. */
export const TAG = {
  boolean: 0x01,
  integer: 0x02,
  bitString: 0x03,
  octetString: 0x04,
  null: 0x05,
  oid: 0x06,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
  set: 0x31,
  /** The constructed context tag [0]. Add n for [n]. */
  context: 0xa0,
} as const;

const CONSTRUCTED = 0x20;
const LIMITS = { maxDepth: 32, maxNodes: 10_000, parseEmbedded: false };
/** The time to read a number grows with the square of its length. */
export const MAX_NUMBER_BYTES = 2048;
const MAX_OID_BYTES = 64;

/** One element of a BER file. Every accessor checks the shape it expects, and refuses with the file's name. */
export class Element {
  private constructor(
    private readonly node: AsnType,
    private readonly file: string,
  ) {}

  /** Reads one element. A chip's file may be longer than its content, so padding of 0x00 or 0xFF may follow. */
  static parse(bytes: Uint8Array, file: string, { maxNodes } = { maxNodes: LIMITS.maxNodes }): Element {
    const { offset, result } = decode(bytes, file, maxNodes);
    const declared = result.idBlock.blockLength + result.lenBlock.blockLength + result.lenBlock.length;
    if (declared > bytes.length || result.lenBlock.blockLength === 0) {
      throw new DocumentError("FILE_TRUNCATED", `${file} is truncated: it ends at byte ${bytes.length}.`);
    }
    if (offset === -1) throw malformed(file, "it is truncated or its ASN.1 is damaged");
    const element = new Element(result, file);
    element.assertWhole();
    if (bytes.subarray(offset).some((byte) => byte !== 0x00 && byte !== 0xff)) element.refuse("data follows its end");
    return element;
  }

  /** The element exactly as stored, header included. */
  get bytes(): Uint8Array {
    return this.node.valueBeforeDecodeView;
  }

  get tag(): number | undefined {
    return this.bytes[0];
  }

  /** What follows the header. */
  get content(): Uint8Array {
    return this.bytes.subarray(this.node.idBlock.blockLength + this.node.lenBlock.blockLength);
  }

  refuse(fault: string): never {
    throw malformed(this.file, fault);
  }

  /** Reads bytes that this element carries as an element of their own. */
  parseInner(bytes: Uint8Array): Element {
    try {
      return Element.parse(bytes, this.file);
    } catch {
      return this.refuse("an embedded structure is damaged");
    }
  }

  children(tag: number = TAG.sequence): Element[] {
    return this.expect(tag).parts();
  }

  child(index: number, tag: number = TAG.sequence): Element {
    return this.children(tag)[index] ?? this.refuse("a required field is missing");
  }

  /** The child of a sequence that has this tag, if there is one. */
  optional(tag: number): Element | undefined {
    return this.children().find((child) => child.tag === tag);
  }

  /** The content of the explicit field [n] of a sequence, if there is one. */
  explicit(n: number): Element | undefined {
    return this.optional(TAG.context + n)?.child(0, TAG.context + n);
  }

  oid(): string {
    if (!(this.node instanceof ObjectIdentifier) || this.content.length > MAX_OID_BYTES) {
      this.refuse("an object identifier is damaged");
    }
    return this.node.valueBlock.toString();
  }

  /** Read as unsigned, since some issuers leave out the zero byte before a high bit. */
  integer(): bigint {
    const { content } = this.expect(TAG.integer);
    return content.length <= MAX_NUMBER_BYTES ? bytesToNumber(content) : this.refuse("a number is too long");
  }

  /** An octet string, which BER may store in pieces. */
  octets(): Uint8Array {
    if (this.tag !== TAG.octetString + CONSTRUCTED) return this.expect(TAG.octetString).content;
    return concatBytes(...this.parts().map((piece) => piece.octets()));
  }

  /** A bit string of whole bytes. */
  bits(): Uint8Array {
    const { content } = this.expect(TAG.bitString);
    return content[0] === 0 ? content.subarray(1) : this.refuse("a key is not a whole number of bytes");
  }

  /** A time in Unix seconds, in either form of RFC 5280, 4.1.2.5. */
  time(): number {
    const text = String.fromCharCode(...this.content.subarray(0, 16));
    const century = this.tag === TAG.utcTime ? (text < "50" ? "20" : "19") : "";
    const iso = (century + text).replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)Z$/, "$1-$2-$3T$4:$5:$6.000Z");
    const isTime = this.tag === TAG.utcTime || this.tag === TAG.generalizedTime;
    return isTime && new Date(iso).toJSON() === iso ? Date.parse(iso) / 1000 : this.refuse("a time is damaged");
  }

  private expect(tag: number): this {
    return this.tag === tag ? this : this.refuse("a field has the wrong type");
  }

  private parts(): Element[] {
    const { idBlock, valueBlock } = this.node;
    const nodes = idBlock.isConstructed && "value" in valueBlock ? valueBlock.value : [];
    return Array.isArray(nodes) ? (nodes as AsnType[]).map((node) => new Element(node, this.file)) : [];
  }

  /** The decoder lets a child overrun its parent, and an indefinite length go without its end mark. */
  private assertWhole(): void {
    const parts = this.parts();
    for (const part of parts) part.assertWhole();
    const { isIndefiniteForm, length } = this.node.lenBlock;
    const filled = parts.reduce((sum, part) => sum + part.bytes.length, 0);
    if (isIndefiniteForm && this.content.length !== filled + 2) this.refuse("it is truncated before an end mark");
    if (!isIndefiniteForm && this.content.length !== length) this.refuse("its lengths do not add up");
  }
}

/**
 * Cuts a run of DER elements apart by their headers alone, so that a long list costs little memory and one damaged
 * member does not hide the others.
 */
export function* splitElements(run: Uint8Array, file: string): Generator<{ bytes: Uint8Array; content: Uint8Array }> {
  for (let start = 0; start < run.length;) {
    const first = run[start + 1] ?? 0x80;
    const contentStart = start + 2 + (first > 0x80 ? first - 0x80 : 0);
    const end = contentStart + (first < 0x80 ? first : Number(bytesToNumber(run.subarray(start + 2, contentStart))));
    if (first === 0x80 || end > run.length) throw malformed(file, "its lengths do not add up");
    yield { bytes: run.subarray(start, end), content: run.subarray(contentStart, end) };
    start = end;
  }
}

function malformed(file: string, fault: string): DocumentError {
  return new DocumentError("FILE_MALFORMED", `${file} is malformed: ${fault}.`);
}

function decode(bytes: Uint8Array, file: string, maxNodes: number): ReturnType<typeof fromBER> {
  const fault = faultBeforeDecoding(bytes, maxNodes);
  if (fault !== undefined) throw malformed(file, fault);
  try {
    return fromBER(bytes, { ...LIMITS, maxNodes });
  } catch {
    // The decoder's own error is dropped, because it may quote the document.
    throw malformed(file, "its ASN.1 is damaged");
  }
}
