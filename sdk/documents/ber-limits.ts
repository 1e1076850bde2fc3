import { bytesToNumber } from "../encoding/field";

const [CONSTRUCTED, LONG_TAG, FIRST_OTHER_CLASS] = [0x20, 0x1f, 0x40];
const [OCTET_STRING, IDENTIFIERS, LISTS] = [4, [6, 13], [16, 17]];

/**
 * Why some BER must not reach the decoder, if it must not. That counts elements, but not the parts of an object
 * identifier, each of which costs it most of a kilobyte. This reads the headers alone, and refuses the odd forms in
 * which it and the decoder might not find the same ones.
 */
export function faultBeforeDecoding(bytes: Uint8Array, maxIdentifierBytes: number): string | undefined {
  let identifierBytes = 0;
  for (let at = 0; at < bytes.length;) {
    const first = bytes[at++] ?? 0;
    const [number, isConstructed] = [first & LONG_TAG, (first & CONSTRUCTED) !== 0];
    const isUniversal = first < FIRST_OTHER_CLASS;
    if (isUniversal && (number === LONG_TAG || (number !== OCTET_STRING && isConstructed !== LISTS.includes(number)))) {
      return "a field is in a form that its type does not have";
    }
    for (let goesOn = number === LONG_TAG; goesOn;) goesOn = (bytes[at++] ?? 0) >= 0x80;

    const short = bytes[at++] ?? 0;
    const digits = bytes.subarray(at, (at += Math.max(short - 0x80, 0)));
    if (isConstructed) continue;
    const length = short < 0x80 ? short : Number(bytesToNumber(digits));
    at += length;
    if (isUniversal && IDENTIFIERS.includes(number) && at <= bytes.length) identifierBytes += length;
    if (identifierBytes > maxIdentifierBytes) return "its object identifiers are too long";
  }
  return undefined;
}
