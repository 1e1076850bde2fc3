// The kinds of bad signature that Wycheproof's RSA vectors hold, made here with test keys. Node judges each one too.
import { constants, createHash, verify } from "node:crypto";
import { expect } from "chai";
import { bytesToNumber, numberToBytes } from "../../sdk/encoding/field";
import { toLength, toLimbs } from "../../sdk/prover/gadget-input";
import { fixedKey } from "./rsa-keys";
import { gadget } from "./support";

const MESSAGE = Buffer.from("a message");
const hashOf = (name: string, ...parts: Uint8Array[]) => createHash(name).update(Buffer.concat(parts)).digest();
const DIGEST = hashOf("sha256", MESSAGE);
const OPENS = "ProductEquals in RsaOpens";

type Key = ReturnType<typeof fixedKey>;

const inputOf = (key: Key, bits: number, signature: bigint) => ({
  signature: toLimbs(signature, bits),
  modulus: toLimbs(key.modulus, bits),
  exponent: key.exponent,
  digest: toLimbs(bytesToNumber(DIGEST), 256).toReversed(),
});

for (const exponent of [3, 65537]) {
  describe(`RsaPkcs1Sha256 beside Node, under the exponent ${exponent}`, () => {
    const BITS = 512;
    const rsa = gadget("rsa", "RsaPkcs1Sha256", { keyBits: BITS });
    let key: Key;
    before(() => (key = fixedKey(BITS, exponent)));

    const [OID, HASH] = ["0609608648016503040201", DIGEST.toString("hex")];
    const INFO = `3031300d${OID}05000420${HASH}`;
    const padded = (info: string, start = "0001", filler = "ff", end = "00") =>
      start + end.padStart(BITS / 4 - start.length - info.length, filler) + info;
    const signed = (encoding: string) => key.signRaw(Buffer.from(encoding, "hex"));
    const nodeAccepts = (signature: bigint) =>
      verify("sha256", MESSAGE, key.privateKey, numberToBytes(signature, BITS / 8));

    async function bothRefuse(signature: bigint, where = OPENS) {
      expect(nodeAccepts(signature)).to.equal(false);
      for (const omitsNull of [0, 1]) await rsa.refuses({ ...inputOf(key, BITS, signature), omitsNull }, where);
    }

    it("both accept the encoding that the others are made from", async () => {
      expect(nodeAccepts(signed(padded(INFO)))).to.equal(true);
      await rsa.accepts({ ...inputOf(key, BITS, signed(padded(INFO))), omitsNull: 0 });
    });

    const ENCODINGS = {
      "a length in long form": padded(`308131${INFO.slice(4)}`),
      "an indefinite length": padded(`3080${INFO.slice(4)}0000`),
      "a length that is one too long": padded(`3032${INFO.slice(4)}`),
      "a set for the sequence": padded(`31${INFO.slice(2)}`),
      "a constructed octet string": padded(`3033300d${OID}050024220420${HASH}`),
      "garbage in the parameters": padded(`3033300f${OID}0502abcd0420${HASH}`),
      "garbage at the end of the DigestInfo": padded(`3033${INFO.slice(4)}0500`),
      "garbage after the DigestInfo": padded(`${INFO}abcd`),
      "garbage before the DigestInfo": padded(`abcd${INFO}`),
      "an identifier that is not in its shortest form": padded(`3032300e060a6086480165030402800105000420${HASH}`),
      "the identifier of SHA3-256": padded(INFO.replace(OID, "0609608648016503040208")),
      "a true signature with SHA-1": padded(`3021300906052b0e03021a05000414${hashOf("sha1", MESSAGE).toString("hex")}`),
      "a digest cut short": padded(`3030300d${OID}0500041f${HASH.slice(0, -2)}`),
      "a digest with no DigestInfo": padded(HASH),
      "the message in place of its digest": padded(MESSAGE.toString("hex")),
      "the padding of an encryption": padded(INFO, "0002", "a5"),
      "a padding of zeros": padded(INFO, "0000", "00"),
      "a padding that starts late": padded(INFO, "000001"),
      "a padding with no end": padded(INFO, "0001", "ff", ""),
      "no padding, and room for a cube root after the digest": `000100${INFO}`.padEnd(BITS / 4, "a5"),
    };
    for (const [name, encoding] of Object.entries(ENCODINGS))
      it(`both refuse ${name}`, () => bothRefuse(signed(encoding)));

    it("both refuse the signatures 0, 1, n - 1 and n, a negated one and the bare encoding", async () => {
      const [n, good] = [key.modulus, padded(INFO)];
      for (const signature of [0n, 1n, n - 1n, n - signed(good), BigInt(`0x${good}`)]) await bothRefuse(signature);
      await bothRefuse(n, "BigLessThan");
    });
  });
}

describe("RsaPssSha256 beside Node", () => {
  const [BITS, BLOCK_BYTES] = [800, 67];
  const rsa = gadget("rsa-pss", "RsaPssSha256", { keyBits: BITS });
  const SALT = hashOf("sha256", Buffer.from("a salt"));
  let key: Key;
  before(() => (key = fixedKey(BITS, 65537)));

  const RIGHT = {
    prefix: new Uint8Array(8),
    hashedSalt: SALT,
    mark: [1],
    maskHash: "sha256",
    firstCount: 0,
    end: 0xbc,
  };

  /** RFC 8017, 9.1.1, with any of its parts changed. */
  function encode(changes: Partial<typeof RIGHT> = {}) {
    const { prefix, hashedSalt, mark, maskHash, firstCount, end } = { ...RIGHT, ...changes };
    const seed = hashOf("sha256", prefix, DIGEST, hashedSalt);
    const mask = Buffer.concat(
      [0n, 1n, 2n, 3n].map((i) => hashOf(maskHash, seed, numberToBytes(i + BigInt(firstCount), 4))),
    );
    const block = numberToBytes(bytesToNumber([...mark, ...SALT]), BLOCK_BYTES).map((byte, i) => byte ^ mask[i]);
    return Uint8Array.of(block[0] & 0x7f, ...block.subarray(1), ...seed, end);
  }

  const saltedInput = (signature: bigint) => ({
    ...inputOf(key, BITS, signature),
    salt: toLength(SALT, 64),
    saltLength: 32,
  });
  function nodeAccepts(signature: bigint) {
    const options = {
      key: key.privateKey,
      padding: constants.RSA_PKCS1_PSS_PADDING,
      saltLength: constants.RSA_PSS_SALTLEN_AUTO,
    };
    return verify("sha256", MESSAGE, options, numberToBytes(signature, BITS / 8));
  }
  async function bothRefuse(encoding: Uint8Array) {
    expect(bytesToNumber(encoding) < key.modulus, "the encoding can be signed").to.equal(true);
    expect(nodeAccepts(key.signRaw(encoding))).to.equal(false);
    await rsa.refuses(saltedInput(key.signRaw(encoding)), OPENS);
  }

  it("both accept the encoding that the others are made from", async () => {
    expect(nodeAccepts(key.signRaw(encode()))).to.equal(true);
    await rsa.accepts(saltedInput(key.signRaw(encode())));
  });

  const CHANGES: Record<string, Partial<typeof RIGHT>> = {
    "a seed hashed without its eight zeros": { prefix: new Uint8Array(0) },
    "a seed hashed with another salt": { hashedSalt: DIGEST },
    "no 0x01 before the salt": { mark: [0] },
    "garbage among the zeros": { mark: [0xa5, 0, 1] },
    "a mask made with SHA-1": { maskHash: "sha1" },
    "a mask that counts from 1": { firstCount: 1 },
    "the trailer 0xcc": { end: 0xcc },
  };
  for (const [name, changes] of Object.entries(CHANGES)) it(`both refuse ${name}`, () => bothRefuse(encode(changes)));

  it("both refuse an encoding with its top bit set", () => bothRefuse(encode().with(0, encode()[0] | 0x80)));

  it("both refuse a true PKCS#1 v1.5 signature", () => {
    const info = `003031300d060960864801650304020105000420${DIGEST.toString("hex")}`;
    return bothRefuse(Buffer.from(`0001${info.padStart(BITS / 4 - 4, "f")}`, "hex"));
  });
});
