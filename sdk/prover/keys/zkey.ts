// What a Groth16 proving key in snarkjs's format says of itself.
import { wrongCircuit } from "../errors";
import { ELEMENT_BYTES, readElement } from "./arena";
import { BASE_FIELD_ORDER, Fq, MONTGOMERY } from "./curve";
import { POINT_BYTES } from "./fixed-base";
import type { VerificationKey } from "./manifest";
import { domainSize } from "./qap";
import type { CircuitShape } from "./r1cs";
import { withSections, type SectionFile } from "./sections";

export interface KeyHeader {
  wires: number;
  publicSignals: number;
  domainSize: number;
  verificationKey: VerificationKey;
}

const FORMAT = { magic: "zkey", name: "a proving key in zkey", code: "INVALID_ZKEY" } as const;
const SECTION = { protocol: 1, header: 2, ic: 3 };
const GROTH16 = 1;
const { g1m: G1, g2m: G2 } = POINT_BYTES;
/** The header has the two fields, each as a size and an order, then three counts, then the points. */
const COUNTS_AT = 2 * (4 + ELEMENT_BYTES);
const POINTS_AT = COUNTS_AT + 12;

/** Opens a key, having checked that it is whole and is Groth16's. */
export function withZkey<T>(file: string, use: (sections: SectionFile) => Promise<T>): Promise<T> {
  return withSections(file, FORMAT, async (sections) => {
    const protocol = await sections.section(SECTION.protocol, Buffer.alloc(4));
    if (protocol.readUInt32LE(0) !== GROTH16) throw sections.invalid("is not a Groth16 key");
    return use(sections);
  });
}

export function readKeyHeader(file: string): Promise<KeyHeader> {
  return withZkey(file, async ({ section, lengthOf, invalid }) => {
    const header = await section(SECTION.header, Buffer.alloc(POINTS_AT + 3 * (G1 + G2)));
    if (readElement(header, 4) !== BASE_FIELD_ORDER) throw invalid("is not a key on BN254");
    const publicSignals = header.readUInt32LE(COUNTS_AT + 4);
    if (lengthOf(SECTION.ic) !== (publicSignals + 1) * G1) throw invalid("lacks a point for each public signal");
    // Beta and delta are each given in G1 first.
    const points = header.subarray(POINTS_AT);
    const verificationKey = decodeVerificationKey({
      alpha: points,
      beta: points.subarray(2 * G1),
      gamma: points.subarray(2 * G1 + G2),
      delta: points.subarray(3 * G1 + 2 * G2),
      ic: await section(SECTION.ic, Buffer.alloc(lengthOf(SECTION.ic))),
    });
    const [wires, size] = [header.readUInt32LE(COUNTS_AT), header.readUInt32LE(COUNTS_AT + 8)];
    return { wires, publicSignals, domainSize: size, verificationKey };
  });
}

/** A quick check, which a key for other constraints of the same counts passes. */
export function assertKeyFits(circuit: string, key: KeyHeader, shape: CircuitShape): void {
  if (key.wires !== shape.wires || key.publicSignals !== shape.publicSignals || key.domainSize !== domainSize(shape)) {
    throw wrongCircuit(circuit);
  }
}

/** Takes affine points in Montgomery form, as a key holds them. */
export function decodeVerificationKey(points: Record<keyof VerificationKey, Buffer>): VerificationKey {
  const { alpha, beta, gamma, delta, ic } = points;
  return {
    alpha: readPair(alpha, 0),
    beta: readG2(beta),
    gamma: readG2(gamma),
    delta: readG2(delta),
    ic: Array.from({ length: ic.length / G1 }, (_, i) => readPair(ic, i * G1)),
  };
}

export function readPair(bytes: Buffer, offset: number): [string, string] {
  const read = (at: number): string => Fq.div(readElement(bytes, at), Fq.e(MONTGOMERY)).toString();
  return [read(offset), read(offset + ELEMENT_BYTES)];
}

/** The EVM puts the imaginary part of each coordinate first. */
export function readG2(bytes: Buffer): VerificationKey["beta"] {
  const [[x0, x1], [y0, y1]] = [readPair(bytes, 0), readPair(bytes, 2 * ELEMENT_BYTES)];
  return [
    [x1, x0],
    [y1, y0],
  ];
}
