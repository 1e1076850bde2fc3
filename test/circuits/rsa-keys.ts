import { createPrivateKey } from "node:crypto";
import { invert, pow } from "@noble/curves/abstract/modular";
import { bytesToNumber, numberToBytes } from "../../sdk/encoding/field";
import { seededRsaKey } from "../../sdk/testing/seeded-key";

const numberOf = (text = "") => bytesToNumber(Buffer.from(text, "base64url"));
const textOf = (value: bigint) =>
  Buffer.from(numberToBytes(value, Math.ceil(value.toString(16).length / 2))).toString("base64url");

/** The same key on every run, for Node to use, and to sign any encoding with. */
export function fixedKey(bits: number, exponent: number) {
  const e = BigInt(exponent);
  for (let seed = 0; ; seed++) {
    const jwk = seededRsaKey(`circuit tests ${seed}`, bits).export({ format: "jwk" });
    const [modulus, p, q] = [jwk.n, jwk.p, jwk.q].map((text) => numberOf(text));
    if (p % e === 1n || q % e === 1n) continue;
    const d = invert(e, (p - 1n) * (q - 1n));
    const exponents = { e: textOf(e), d: textOf(d), dp: textOf(d % (p - 1n)), dq: textOf(d % (q - 1n)) };
    const privateKey = createPrivateKey({ format: "jwk", key: { ...jwk, ...exponents } });
    return { privateKey, modulus, exponent, signRaw: (encoded: Uint8Array) => pow(bytesToNumber(encoded), d, modulus) };
  }
}
