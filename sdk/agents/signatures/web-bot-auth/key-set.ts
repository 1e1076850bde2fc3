import { isPlainObject } from "../../../encoding/policy-shape";
import { jsonObjectOf } from "../encodings";
import { refuseFile } from "../key-file";
import { keyFromJwk, type PublicKey } from "../public-key";

export interface ListedKey {
  key: PublicKey;
  fromMs: number;
  untilMs: number;
}

/** By thumbprint. A JWK's `kid` is only its publisher's word, and is not read. */
export type KeySet = ReadonlyMap<string, ListedKey>;

/** A JWK's times are in seconds. A number that would be after the year 5000 is taken as milliseconds. */
function timeOf(value: unknown, absent: number): number {
  if (value === undefined) return absent;
  return typeof value === "number" ? value * (value < 1e11 ? 1000 : 1) : NaN;
}

/** Gives the fault as a clause. */
export function listedKeyOf(jwk: unknown): ListedKey | string {
  if (!isPlainObject(jwk)) return "is not a JWK";
  if ("d" in jwk) return "holds its private part";
  const key = keyFromJwk(jwk);
  if (!key) return "is neither a valid Ed25519 key nor an RSA key of 2,048 to 8,192 bits";
  const [fromMs, untilMs] = [timeOf(jwk.nbf, -Infinity), timeOf(jwk.exp, Infinity)];
  return Number.isNaN(fromMs) || Number.isNaN(untilMs)
    ? "has an nbf or exp that is no number"
    : { key, fromMs, untilMs };
}

export const keySetOf = (keys: readonly ListedKey[]): KeySet =>
  new Map(keys.map((each) => [each.key.thumbprint, each]));

export function currentKey(keys: KeySet | undefined, thumbprint: string, nowMs: number): PublicKey | undefined {
  const listed = keys?.get(thumbprint);
  return listed && listed.fromMs <= nowMs && nowMs < listed.untilMs ? listed.key : undefined;
}

/** A JWKS of the operator's own, in which a key that cannot be used is a mistake. */
export function parseKeySetFile(file: string, text: string): KeySet {
  const keys = (jsonObjectOf(text) ?? refuseFile(file, "it is not a JSON object")).keys;
  if (!Array.isArray(keys)) return refuseFile(file, 'it is not a JWKS, which has a list named "keys"');
  return keySetOf(
    keys.map((jwk, index) => {
      const listed = listedKeyOf(jwk);
      return typeof listed === "string" ? refuseFile(file, `key ${index + 1} ${listed}`) : listed;
    }),
  );
}
