import { expect } from "chai";
import { verifyToken } from "../../sdk/attestation/chain";
import { assertFitsCircuit } from "../../sdk/attestation/fit";
import { parseToken } from "../../sdk/attestation/token";
import { isPassrootError } from "../../sdk/encoding/errors";
import { buildTrust } from "../../sdk/trust/build";
import { checkSigner } from "../../sdk/trust/check";
import { attempt } from "../../sdk/trust/errors";
import { checkRevocationList } from "../../sdk/trust/revocation-list";
import { parseTrust, serializeTrust } from "../../sdk/trust/trust-file";
import { attester, encodePart, headerOf, testToken } from "../attestation/token-support";
import { bytes, der, type Mutator } from "../support/mutator";
import { itemsOf } from "../trust/support";
import { JSON_TEXT, sample, TEXT, type Parser } from "./parser";

const [list, revocations, ldif] = ["utopia.ml", "utopia.crl", "signers.ldif"].map((name) => sample(`trust/${name}`));
const { trust } = buildTrust(itemsOf(list));
const signers = itemsOf(ldif).map((item) => Buffer.from(item.bytes));
const signed = { mutators: [bytes, der], isSealed: true } as const;

let token: string;

/** A token with one piece taken out to be spoilt, and put back. */
function tokenWith(
  take: () => Uint8Array | string,
  put: (piece: Buffer) => string,
  mutators: readonly Mutator[],
): Parser {
  return {
    original: () => ((token ??= testToken()), take()),
    read(piece) {
      const parsed = parseToken(put(piece));
      attempt(() => assertFitsCircuit(parsed));
      verifyToken(parsed, attester().rootKeyHash);
      return [parsed.signedText, parsed.signature];
    },
    mutators,
    mutants: 120,
    room: 30_000,
    isSealed: true,
  };
}

const tokenPart = (index: number): Parser =>
  tokenWith(
    () => Buffer.from(token.split(".")[index], "base64url"),
    (part) => token.split(".").with(index, part.toString("base64url")).join("."),
    JSON_TEXT,
  );

function tokenCertificate(index: number): Parser {
  const put = (certificate: Buffer) => {
    const header = headerOf(token);
    const x5c = header.x5c.with(index, certificate.toString("base64"));
    return token.replace(/^[^.]+/, encodePart({ ...header, x5c }));
  };
  return { ...tokenWith(() => Buffer.from(headerOf(token).x5c[index], "base64"), put, [bytes, der]), room: 20_000 };
}

export const trustParsers: Record<string, Parser> = {
  "a signer's X.509 certificate": {
    ...signed,
    original: () => signers[0],
    read: (file) => Buffer.from(checkSigner(trust, file).certificate.body),
    mutants: 200,
    room: 14_000,
  },
  "a revocation list": {
    ...signed,
    original: () => revocations,
    read: (file) => checkRevocationList(trust, file),
    mutants: 200,
    room: 30_000,
  },
  "a master list": {
    ...signed,
    original: () => list,
    read: (file) => buildTrust(itemsOf(file)).trust.root,
    mutants: 200,
    room: 100_000,
  },
  "an LDIF": {
    original: () => ldif,
    read(file) {
      const others = itemsOf(file).filter((item) => !signers.some((known) => known.equals(item.bytes)));
      expect(others.filter((item) => !isPassrootError(attempt(() => checkSigner(trust, item.bytes))))).to.eql([]);
    },
    mutators: TEXT,
    mutants: 200,
  },
  "a PEM file": { original: () => sample("trust/anchor.pem"), read: itemsOf, mutators: TEXT, mutants: 200 },
  "a trust file": {
    original: () => serializeTrust(trust),
    read(file) {
      const { root, contents } = parseTrust(`${file}`);
      return [root, contents.keys.map(({ id }) => id)];
    },
    mutators: JSON_TEXT,
    mutants: 200,
    isSealed: true,
  },
  "an attestation token": tokenWith(() => token, String, TEXT),
  "a token's header": tokenPart(0),
  "a token's payload": tokenPart(1),
  "a token's leaf certificate": tokenCertificate(0),
  "a token's intermediate certificate": tokenCertificate(1),
  "a token's root certificate": tokenCertificate(2),
};
