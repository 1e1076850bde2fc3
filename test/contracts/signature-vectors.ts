// The known ways in which verifiers of RSA and ECDSA go wrong, each made here with a test key.
import { p256 } from "@noble/curves/nist";
import { constants, createHash, privateEncrypt, type KeyObject } from "node:crypto";
import { bytesToNumber, numberToBytes } from "../../sdk/encoding/field";
import * as der from "../../sdk/testing/der";
import { hex } from "./certificates";
import { HASHES, seededBytes, trustKeyOf } from "./country-keys";

/** "misspelt" has a true signature's numbers in a form that the standard forbids, as some issuers write them. */
export type Verdict = "valid" | "invalid" | "misspelt";
export type Vector = [name: string, verdict: Verdict, signature: Uint8Array, point?: Uint8Array];

const join = (...parts: Uint8Array[]) => Buffer.concat(parts);
const hashOf = (hash: string, ...parts: Uint8Array[]) =>
  createHash(hash)
    .update(join(...parts))
    .digest();
const signRaw = (key: KeyObject, encoded: Uint8Array) =>
  privateEncrypt({ key, padding: constants.RSA_NO_PADDING }, encoded);

/** The key must have 2,048 bits. */
function rsaNumberVectors(key: KeyObject, signature: Uint8Array): Vector[] {
  const [s, n] = [signature, trustKeyOf(key).material].map(bytesToNumber);
  const numbers = { "0": 0n, "1": 1n, "n - 1": n - 1n, n, "n + 1": n + 1n, "n - s": n - s, "s + n": s + n };
  return [
    ["a true signature", "valid", signature],
    ["a zero in front", "misspelt", join(hex("00"), signature)],
    ["a zero behind", "invalid", join(signature, hex("00"))],
    ["a last byte missing", "invalid", signature.subarray(0, -1)],
    ["no bytes", "invalid", hex("")],
    ...Object.entries(numbers).map(([name, value]): Vector => [
      `the number ${name}`,
      "invalid",
      numberToBytes(value, value >> 2048n ? 257 : 256),
    ]),
  ];
}

export function pkcs1Vectors(key: KeyObject, message: Uint8Array): Vector[] {
  const [id, digest] = [der.oid(HASHES.sha256.id), hashOf("sha256", message)];
  const [name, value] = [der.sequence(id, der.NULL), der.octetString(digest)];
  const info = der.sequence(name, value);
  const padded = (tail: Uint8Array, head = "0001", fill = 0xff, gap = "00") =>
    signRaw(key, join(hex(head), Buffer.alloc(256 - tail.length - (head + gap).length / 2, fill), hex(gap), tail));
  const infos = {
    "a long form of the outer length": join(hex("3081"), info.subarray(1)),
    "a long form of the digest's length": der.sequence(name, join(hex("048120"), digest)),
    "an indefinite length": join(hex("3080"), name, value, hex("0000")),
    "a length that overflows 32 bits": join(hex("308501000000"), info.subarray(1)),
    "a length one too short": join(hex("3030"), name, value),
    "bytes in the NULL": der.sequence(der.sequence(id, der.element(0x05, hex("0102"))), value),
    "other parameters": der.sequence(der.sequence(id, der.octetString(hex(""))), value),
    "a field after the parameters": der.sequence(der.sequence(id, der.NULL, der.NULL), value),
    "a field after the digest": der.sequence(name, value, der.NULL),
    "bytes after the DigestInfo": join(info, seededBytes("tail", 190)),
    "a padded identifier": der.sequence(der.sequence(hex("060a60864801650304028001"), der.NULL), value),
    "SHA-512/256's identifier": der.sequence(der.sequence(der.oid("2.16.840.1.101.3.4.2.6"), der.NULL), value),
    "a whole SHA-1 DigestInfo": join(hex("3021300906052b0e03021a05000414"), hashOf("sha1", message)),
    "a cut digest": der.sequence(name, der.octetString(digest.subarray(0, 31))),
    "an empty digest": der.sequence(name, der.octetString(hex(""))),
    "a digest in pieces": der.sequence(name, der.element(0x24, value)),
    "a bare digest": digest,
  };
  return [
    ...rsaNumberVectors(key, padded(info)),
    ...Object.entries(infos).map(([fault, tail]): Vector => [fault, "invalid", padded(tail)]),
    ["no NULL", "misspelt", padded(der.sequence(der.sequence(id), value))],
    ["block type 0", "invalid", padded(info, "0000", 0)],
    ["block type 2", "invalid", padded(info, "0002")],
    ["a first byte of 1", "invalid", padded(info, "0101")],
    ["padding of another byte", "invalid", padded(info, "0001", 0xfe)],
    ["bytes between eight ones and the digest", "invalid", padded(info, `0001${"ff".repeat(8)}00`, 0x55)],
    ["no zero after the padding", "invalid", padded(info, "0001", 0xff, "")],
  ];
}

/** For SHA-256 throughout, and a salt of 32 bytes. */
export function pssVectors(key: KeyObject, message: Uint8Array): Vector[] {
  const signed = ({ salt = seededBytes("salt", 32), ...fault }: Record<string, Buffer> = {}) => {
    const { prefix = Buffer.alloc(8), head = hex(""), gap = hex("01"), trailer = hex("bc") } = fault;
    const seed = hashOf("sha256", prefix, fault.digest ?? hashOf("sha256", message), salt);
    const block = join(head, Buffer.alloc(223 - head.length - gap.length - salt.length), gap, fault.shown ?? salt);
    const mask = join(...[0, 1, 2, 3, 4, 5, 6].map((i) => hashOf("sha256", fault.mask ?? seed, hex(`0000000${i}`))));
    const masked = block.map((byte, i) => (byte ^ mask[i]) & (i === 0 ? 0x7f : 0xff));
    return signRaw(key, join(masked, seed, trailer));
  };
  const faults = {
    "no salt": { salt: hex("") },
    "a salt of 31 bytes": { salt: seededBytes("salt", 31) },
    "a salt of 33 bytes": { salt: seededBytes("salt", 33) },
    "another salt than was hashed": { shown: Buffer.alloc(32) },
    "another message's digest": { digest: hashOf("sha256") },
    "no zeros before the digest": { prefix: hex("") },
    "a one among the zeros before the digest": { prefix: hex("0000000000000001") },
    "a first bit set in the padding": { head: hex("40") },
    "an early one in the padding": { head: hex("0001") },
    "a zero for the separator": { gap: hex("00") },
    "0xff for the separator": { gap: hex("ff") },
    "a mask from another seed": { mask: Buffer.alloc(32) },
    "the trailer 0xcc": { trailer: hex("cc") },
  };
  return [
    ...rsaNumberVectors(key, signed()),
    ["a salt of zeros", "valid", signed({ salt: Buffer.alloc(32) })],
    ["a salt of 0x01s", "valid", signed({ salt: Buffer.alloc(32, 1) })],
    ["a salt of 0xffs", "valid", signed({ salt: Buffer.alloc(32, 0xff) })],
    ["a PKCS#1 signature", "invalid", pkcs1Vectors(key, message)[0][2]],
    ...Object.entries(faults).map(([name, fault]): Vector => [name, "invalid", signed(fault)]),
  ];
}

/** Each has a key of its own, solved for so that the signature can have the numbers that a fault needs. */
export function ecdsaVectors(message: Uint8Array): Vector[] {
  const { BASE: G, Fn, Fp } = p256.Point;
  const [N, z] = [Fn.ORDER, Fn.create(bytesToNumber(hashOf("sha256", message)))];
  const pair = (r: bigint, s: bigint) => der.sequence(der.integer(r), der.integer(s));
  const bytesOf = (point: typeof G) => point.toBytes(false).subarray(1);
  const pointFrom = (x: bigint): typeof G => {
    try {
      return p256.Point.fromBytes(Uint8Array.of(2, ...numberToBytes(x, 32)));
    } catch {
      return pointFrom(x + 1n);
    }
  };
  const keyFor = (R: typeof G, s: bigint) =>
    bytesOf(
      R.multiply(s)
        .subtract(G.multiply(z))
        .multiply(Fn.inv(R.x % N)),
    );
  const solved = (name: string, R: typeof G, s: bigint): Vector => [name, "valid", pair(R.x % N, s), keyFor(R, s)];
  const signedBy = (name: string, d: bigint): Vector => [name, "valid", pair(r, sOf(d)), bytesOf(G.multiply(d))];
  const sOf = (d: bigint) => Fn.div(Fn.create(z + r * d), k);

  // This r starts with a set bit, so it needs its zero byte.
  const k = [1n, 2n, 3n, 4n, 5n, 6n].map((i) => z / 7n + i).find((each) => G.multiply(each).x >> 255n === 1n)!;
  const [R, small, beyond] = [G.multiply(k), pointFrom(1n), pointFrom(N + 1n)];
  const [r, s] = [R.x, 5n];
  const [key, rDer, sDer] = [keyFor(R, s), der.integer(r), der.integer(s)];
  const edges = { "0": 0n, "1": 1n, "n - 1": N - 1n, n: N, "n + 1": N + 1n, p: Fp.ORDER };
  const under = (verdict: Verdict, signatures: Record<string, Uint8Array>) =>
    Object.entries(signatures).map(([name, signature]): Vector => [name, verdict, signature, key]);

  return [
    ...[1n, 5n, N >> 1n, (N >> 1n) + 1n, N - 1n, 1n << 128n].map((each) => solved(`s = ${each}`, R, each)),
    solved("r of one byte", small, 1n),
    solved("a point whose x is above n", beyond, s),
    ...[1n, N - 1n].flatMap((u) => [
      solved(`${u} times the generator`, R, Fn.div(z, u)),
      solved(`${u} times the key`, R, Fn.div(r, u)),
    ]),
    ...[1n, 2n, 3n].flatMap((d) => [signedBy(`the key ${d}G`, d), signedBy(`the key -${d}G`, N - d)]),
    signedBy("a sum of two equal points", Fn.div(z, r)),
    ["a sum at infinity", "invalid", pair(r, s), bytesOf(G.multiply(Fn.neg(Fn.div(z, r))))],
    ["r + n", "invalid", pair(small.x + N, s), keyFor(small, s)],
    ["an x above n as r", "invalid", pair(beyond.x, s), keyFor(beyond, s)],
    ["a key off the curve", "invalid", pair(r, s), key.with(63, key[63] ^ 1)],
    ["a key of zeros, under which R is a multiple of G", "invalid", pair(r, Fn.div(z, k)), new Uint8Array(64)],
    ...Object.entries(edges).flatMap(([name, edge]) =>
      under("invalid", {
        [`r = ${name}`]: pair(edge, s),
        [`s = ${name}, for another s`]: pair(r, edge),
        [`r = s = ${name}`]: pair(edge, edge),
      }),
    ),
    ...under("invalid", {
      "s + n": pair(r, s + N),
      "r + 2^256": pair(r + (1n << 256n), s),
      "n - r": pair(N - r, s),
      "-s": der.sequence(rDer, hex("0201fb")),
      "r and s swapped": pair(s, r),
      "r alone": der.sequence(rDer),
      "an empty s": der.sequence(rDer, hex("0200")),
      "an s of another type": der.sequence(rDer, hex("040105")),
      "a set": der.element(0x31, rDer, sDer),
      "a cut end": pair(r, s).subarray(0, -1),
      "bare numbers": join(numberToBytes(r, 32), numberToBytes(s, 32)),
      "no bytes": hex(""),
    }),
    ...under("misspelt", {
      "r without its zero byte": der.sequence(der.element(0x02, numberToBytes(r, 32)), sDer),
      "a padded s": der.sequence(rDer, hex("02020005")),
      "a long form of the length": join(hex("3081"), pair(r, s).subarray(1)),
      "an indefinite length": join(hex("3080"), rDer, sDer, hex("0000")),
      "a third field": der.sequence(rDer, sDer, der.NULL),
      "zeros behind": join(pair(r, s), hex("0000")),
    }),
  ];
}
