import { ecdsa, weierstrassN, type ECDSA } from "@noble/curves/abstract/weierstrass";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToNumber } from "../encoding/field";
import { unsupportedAlgorithm } from "./algorithms";
import { MAX_NUMBER_BYTES, TAG, type Element } from "./ber";
// The constants of FIPS 186 and RFC 5639, as `openssl ecparam -name NAME -param_enc explicit -text` prints them.
import CURVES from "./curve-parameters.json";
import { DocumentError } from "./errors";

// Spelt out, because a declaration that imports JSON would need `resolveJsonModule` in every user's project.
export type CurveName = `P-${192 | 224 | 256 | 384 | 521}` | `brainpoolP${192 | 224 | 256 | 320 | 384 | 512}r1`;

export const CURVE_NAMES = Object.keys(CURVES) as readonly CurveName[];

export const curveBits = (name: CurveName): number => BigInt(CURVES[name].p).toString(2).length;

const built = new Map<CurveName, ECDSA>();

export function ecdsaOn(name: CurveName): ECDSA {
  const curve = built.get(name) ?? build(name);
  built.set(name, curve);
  return curve;
}

/** The x and then the y of a point in the encoding of SEC 1, compressed or not. */
export function coordinatesOf(name: CurveName, point: Uint8Array): Uint8Array {
  try {
    return ecdsaOn(name).Point.fromBytes(point).toBytes(false).subarray(1);
  } catch {
    throw new DocumentError("INVALID_KEY", `The signer's ECDSA key is invalid: it is no point on ${name}.`);
  }
}

function build(name: CurveName): ECDSA {
  const { p, a, b, gx, gy, n } = CURVES[name];
  const curve = { p: BigInt(p), a: BigInt(a), b: BigInt(b), Gx: BigInt(gx), Gy: BigInt(gy), n: BigInt(n), h: 1n };
  // The library wants a hash to sign with. Verifying is given a digest, so the choice has no effect.
  return ecdsa(weierstrassN(curve), sha256);
}

function isGenerator(name: CurveName, point: Uint8Array): boolean {
  const { gx, gy } = CURVES[name];
  const coordinates = bytesToNumber(point.subarray(1));
  if (point[0] !== 4) return coordinates === BigInt(gx) && point[0] === 2 + Number(BigInt(gy) & 1n);
  return coordinates === (BigInt(gx) << BigInt(8 * Math.ceil(curveBits(name) / 8))) + BigInt(gy);
}

/**
 * Names the curve of a key. Doc 9303 has keys spell their curve out. Every parameter must then be that of a standard
 * curve, the generator too: whoever may choose it can make any public key their own.
 */
export function readCurve(parameters: Element): CurveName {
  if (parameters.tag === TAG.oid) {
    const named = CURVE_NAMES.find((name) => CURVES[name].oid === parameters.oid());
    if (named === undefined) throw unsupportedAlgorithm("ECDSA curve", parameters.oid());
    return named;
  }
  if (parameters.bytes.length > MAX_NUMBER_BYTES) parameters.refuse("a curve's parameters are too long");
  const [field, equation] = [parameters.child(1), parameters.child(2)];
  const spelt = CURVE_NAMES.find(
    (name) =>
      field.child(1).tag === TAG.integer &&
      field.child(1).integer() === BigInt(CURVES[name].p) &&
      bytesToNumber(equation.child(0).octets()) === BigInt(CURVES[name].a) &&
      bytesToNumber(equation.child(1).octets()) === BigInt(CURVES[name].b) &&
      isGenerator(name, parameters.child(3).octets()) &&
      parameters.child(4).integer() === BigInt(CURVES[name].n),
  );
  if (spelt !== undefined) return spelt;
  throw new DocumentError("UNSUPPORTED", "The signer's ECDSA curve is unsupported: it is no NIST or Brainpool curve.");
}
