import { bytesToHex, hexToBytes, type Hex } from "viem";
// The small form of the library, because browsers read this file.
import * as z from "zod/mini";
import { keyBitsOf, RSA_BITS } from "../documents/certificate";
import { CURVE_NAMES } from "../documents/curves";
import { countryKeyId } from "../encoding/trust";
import { attempt, TrustError } from "./errors";
import { toPublicKey, toTrustKey } from "./keys";
import { Trust, type TrustedKey } from "./trust";

export const TRUST_FILE = { name: "trust.json", format: "passroot.trust", version: 1, maxBytes: 16 * 2 ** 20 } as const;

const bytes = (most: number): z.ZodMiniType<Hex> =>
  z.custom<Hex>(
    (value) => typeof value === "string" && value.length <= 2 + 2 * most && /^0x([\da-f]{2})*$/.test(value),
  );
const matching = (pattern: RegExp): z.ZodMiniString => z.string().check(z.regex(pattern));
const text = matching(/^[^\p{Cc}\p{Cf}]{0,200}$/u);
const country = matching(/^[A-Z]{2}$/);
const count = z.int().check(z.nonnegative());

const header = z.object({ format: z.literal(TRUST_FILE.format), version: z.int() });

const body = z.object({
  root: bytes(32),
  lists: z
    .array(
      z.object({
        sha256: text,
        signer: text,
        signedOn: text,
        certificates: count,
        anchor: z.object({ name: text, country: text, fingerprint: text, pinned: z.boolean() }),
      }),
    )
    .check(z.minLength(1)),
  keys: z
    .array(
      z.object({
        country,
        issuers: z.array(matching(/^[A-Z]{3}$/)).check(z.minLength(1), z.maxLength(8)),
        name: text,
        identifiers: z.array(matching(/^[\da-f]+$/)),
        authority: bytes(32),
        isTest: z.boolean(),
        algorithm: z.enum(["rsa", ...CURVE_NAMES]),
        exponent: z.uint32(),
        material: bytes(1024),
      }),
    )
    .check(z.minLength(1), z.maxLength(10_000)),
  signers: z.array(z.object({ country, key: text, exponent: count, onChain: z.boolean(), count })),
  revoked: z.record(z.string(), z.array(bytes(64))),
});

export function serializeTrust({ root, contents }: Trust): string {
  const keys = contents.keys.map(({ country, issuers, name, identifiers, authority, isTest, key }) => {
    const { algorithm, exponent, material } = toTrustKey(key);
    const numbers = { algorithm, exponent: Number(exponent), material: bytesToHex(material) };
    return { country, issuers, name, identifiers, authority, isTest, ...numbers };
  });
  const { format, version } = TRUST_FILE;
  return `${JSON.stringify({ format, version, root, ...contents, keys }, null, 1)}\n`;
}

/** Reads a trust file, and rebuilds its tree. Whether the root deserves trust is for the chain to say. */
export function parseTrust(json: string): Trust {
  const damaged = (fault: string): TrustError =>
    new TrustError("TRUST_FILE_DAMAGED", `The trust file is damaged: ${fault}.`);
  if (json.length > TRUST_FILE.maxBytes) {
    throw new TrustError("FILE_TOO_LARGE", `The trust file is larger than ${TRUST_FILE.maxBytes / 2 ** 20} MiB.`);
  }
  let value: unknown;
  try {
    value = JSON.parse(json.trim());
  } catch {
    throw damaged("it is not JSON");
  }
  const version = header.safeParse(value).data?.version;
  if (version === undefined) throw damaged("it does not name its format");
  if (version !== TRUST_FILE.version) {
    const known = `this passroot reads version ${TRUST_FILE.version}`;
    throw new TrustError("TRUST_VERSION_UNKNOWN", `The trust file is of version ${version}, and ${known}.`);
  }
  const parsed = body.safeParse(value);
  if (!parsed.success) throw damaged(`its field ${String(parsed.error.issues[0]?.path[0])} is missing or invalid`);

  const { root, keys: stored, ...rest } = parsed.data;
  const keys = stored.map(({ algorithm, exponent, material, ...facts }) => {
    const key = toPublicKey({ algorithm, exponent: BigInt(exponent), material: hexToBytes(material) });
    if (key.type === "rsa" && keyBitsOf(key) < RSA_BITS.least) throw damaged("a key is too short");
    return { ...facts, key };
  });
  // From the key as its leaf has it, and not as the file spells it: a revocation under another id bars nothing.
  const withId = (each: (typeof keys)[number]): TrustedKey => ({ ...each, id: countryKeyId(toTrustKey(each.key)) });
  const trust = attempt(() => new Trust({ ...rest, keys: keys.map(withId) }));
  if (!(trust instanceof Trust) || trust.root !== root) throw damaged("its keys do not give its root");
  return trust;
}
