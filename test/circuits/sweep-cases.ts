// A valid input for each template of circuits/gadgets. Each is swept alone, because inside a larger circuit an output
// that nothing decides would seem pinned by whatever reads it.
import { textToBytes, textToNumber } from "../../sdk/encoding/field";
import { recordToWords } from "../../sdk/encoding/record";
import { sanctionsLookups, SANCTIONS_TREES } from "../../sdk/encoding/sanctions";
import { toLimbs } from "../../sdk/prover/gadget-input";
import type { CircuitInput } from "../../sdk/prover/keys/witness";
import { TEST_PERSON } from "../../sdk/testing/person";
import { treesOf } from "./fixtures";

/** The templates that a test of their own sweeps, by that test's file. */
export const SWEPT_IN = {
  "aadhaar.test.ts": ["AadhaarRecord"],
  "base64url.test.ts": ["Base64UrlDecode"],
  "forgeries.ci.ts": ["Unpack"],
  "hash.test.ts": ["Hash"],
  "json.test.ts": ["HexAt"],
  "range.test.ts": ["Divide", "PrefixMask", "DateParts"],
  "record.test.ts": ["PackText", "ChipRecord"],
  "rsa.test.ts": ["ModMul", "BigLessThan", "RsaPkcs1Sha256", "RsaPssSha256"],
  "rules.test.ts": ["BirthRules", "ExpiryRules", "CountryRule", "Reveal"],
  "sha256.test.ts": ["Sha256", "Sha256From", "HoldsDigest"],
  "token-claims.test.ts": ["ConfidentialSpaceClaims"],
  "trees.test.ts": ["LeanPathRoot", "Absent"],
};

const text = textToBytes;
const limbs = (value: bigint) => toLimbs(value, 128);
const bitWords = (count: number) =>
  Array.from({ length: count }, (_, i) =>
    Array.from({ length: 32 }, (_, k) => Number(((3n ** 40n * BigInt(i + 1)) >> BigInt(k)) & 1n)),
  );

const ROW = [11, 12, 13, 14, 15];
const [BORN, EXPIRY, TODAY] = [19900517, 20451231, 20260615];
const [UTO, FEMALE] = [textToNumber("UTO"), textToNumber("F")];
const WORDS = recordToWords(TEST_PERSON);
const [, number, surnameHead, , givenNamesHead] = WORDS;

const MODULUS = 2n ** 128n - 159n;
const [A, B] = [3n ** 80n, 5n ** 55n];
export const CUBE = { signature: limbs(A), modulus: limbs(MODULUS), exponent: 3, encoded: limbs(A ** 3n % MODULUS) };

export const MEMBER = { text: text('{"a":12}'), places: [0, 2, 3, 3, 2, 2, 2, 2] };
const keyOf = (key: string) => ({ size: 8, key: key.charCodeAt(0), depth: 1 });

function clearHolder() {
  const trees = treesOf(sanctionsLookups({ ...TEST_PERSON, surname: "OTHER", number: "X1" }));
  const gaps = sanctionsLookups(TEST_PERSON).map(({ tree, key }) => trees.absenceWitness(tree, key));
  return {
    ...{ mask: 7, issuer: UTO, number, surnameHead, givenNamesHead, birthDate: BORN, birthYear: 1990, isBirthExact: 1 },
    roots: SANCTIONS_TREES.map((tree) => trees.roots[tree]),
    leafKeys: gaps.map(({ leafKeys }) => leafKeys),
    gaps: gaps.map(({ gap }) => gap),
    children: gaps.map(({ children }) => children),
  };
}

/** `free` names the inputs that can change alone, and says why. One that is in no constraint at all gets no wire. */
type Sweep = [parameters: Record<string, number>, input: CircuitInput, free?: Record<string, string>];

/** By file, then by template. */
export const sweeps = (): Record<string, Record<string, Sweep>> => ({
  aadhaar: {
    NameChar: [{}, { char: 0x6d }],
    AadhaarName: [{ length: 8, width: 4 }, { chars: text("A.b D'e", 8) }],
    AadhaarBirthAndSex: [{}, { bytes: text("17-05-1990\xffF\xff") }],
  },
  array: {
    ShiftWithin: [
      { size: 5, width: 2, stages: 1 },
      { in: ROW, offset: 1 },
      { in: "An entry outside the window is not read." },
    ],
    Shift: [
      { size: 5, width: 2 },
      { in: ROW, offset: 2 },
    ],
    Slice: [
      { size: 5, width: 2 },
      { in: ROW, length: 4, offset: 2 },
    ],
    BitAt: [{ bits: 8 }, { word: 0b10110100, index: 4 }],
    Compact: [
      { size: 5, width: 3 },
      { in: ROW, keep: [0, 1, 0, 1, 0] },
      { in: "An entry that is not kept is not read." },
    ],
  },
  "big-number": {
    Limbs: [
      { limbs: 4 },
      { in: limbs(A) },
      { in: "A limb's top bit is no signal, so the limb may differ in it and still fit." },
    ],
    ProductEquals: [
      { limbs: 4 },
      {
        a: limbs(A),
        b: limbs(B),
        quotient: limbs((A * B) / MODULUS),
        modulus: limbs(MODULUS),
        remainder: limbs((A * B) % MODULUS),
      },
    ],
  },
  "date-rules": { OrderedIfBound: [{}, { bound: 18, low: BORN, high: TODAY }] },
  json: {
    IsEither: [
      { first: 0x5b, second: 0x7b },
      { in: 0x61 },
      { in: "Its mirror image between the two has the same product, and the same answer." },
    ],
    JsonPlaces: [{ size: 64 }, { text: text('{"a":["\\"]",{}]}', 64) }],
    FindKey: [keyOf("a"), MEMBER],
    JsonValue: [{ ...keyOf("a"), width: 2 }, MEMBER],
    JsonLacks: [keyOf("b"), MEMBER],
    TextAt: [{ size: 4, from: 1, text: 0x6263 }, { text: text("abcd") }],
  },
  mrz: {
    TrimFillers: [{ length: 5 }, { chars: text("<A<B<"), isFiller: [1, 0, 1, 0, 1] }],
    FindFillers: [{ length: 3 }, { chars: text("A<B") }],
    MrzName: [{ length: 9 }, { chars: text("A<B<<C<D<") }],
    MrzCountry: [{}, { chars: text("D<<") }],
    MrzDate: [{}, { chars: text("9005<<") }],
    MrzDates: [{}, { birthChars: text("900517"), expiryChars: text("451231"), today: TODAY }],
    LongNumberTail: [{ length: 5 }, { optionalData: text("734<A"), isLong: 1 }],
    MrzField: [
      { length: 3, td3Start: 54, td1Start: 45, td1Length: 3 },
      { dg1: text("ABCDE".repeat(19)), isCard: 1 },
      { dg1: "Other fields are not read." },
    ],
  },
  range: {
    Fits: [{ bits: 4 }, { in: 11 }, { in: "The top bit is no signal, so the input may differ in it and still fit." }],
    AtMost: [{ max: 9 }, { in: 4 }],
    Ordered: [{ bits: 8 }, { enabled: 1, low: 3, high: 200 }],
    IsOrdered: [{ bits: 8 }, { low: 3, high: 200 }],
  },
  record: {
    PackFacts: [{}, { facts: [UTO, UTO, FEMALE, BORN, EXPIRY] }],
    RecordSex: [{}, { printed: FEMALE }],
    PackRecord: [
      { numberLength: 4, nameLength: 4 },
      {
        issuer: UTO,
        nationality: UTO,
        sex: FEMALE,
        birthDate: BORN,
        expiry: EXPIRY,
        number: text("A 9", 4),
        surname: text("A BC"),
        givenNames: text("D", 4),
      },
    ],
    Commitment: [{}, { secretHash: 5, documentType: 1, recordHash: 6, signerKeyHash: 7 }],
  },
  registration: {
    Registration: [
      {},
      {
        ...{
          secretHash: 5,
          documentType: 3,
          date: TODAY,
          record: WORDS,
          nameTally: 128,
          signerKeyHash: 7,
          signerCountry: UTO,
        },
        ...{ signerDepth: 3, signerIndex: 5, signerSiblings: Array.from({ length: 20 }, (_, i) => i + 1) },
      },
    ],
  },
  rsa: {
    RsaOpens: [{ keyBits: 128 }, CUBE],
    RsaKeyHash: [{ keyBits: 2048 }, { modulus: toLimbs(3n ** 1292n, 2048), exponent: 65537 }],
  },
  "rsa-pss": {
    DigestBytes: [{}, { digest: toLimbs(3n ** 161n, 256) }],
    XorByte: [{}, { a: 0b11001010, b: 0b10100110 }],
    Mgf1Sha256: [{ blocks: 1 }, { seed: text("seed".repeat(8)) }],
  },
  sanctions: {
    WordChars: [{}, { word: number }],
    KeyText: [
      { length: 26 },
      { chars: text("AB".repeat(13)), keep: new Uint8Array(26).fill(1, 1) },
      { chars: "A character that is not taken is not read.", keep: "Once the key is full, nothing more is taken." },
    ],
    NameKeyText: [{}, { surnameHead, givenNamesHead }],
    NumberKeyText: [{}, { number }],
    NotSanctioned: [{}, clearHolder()],
  },
  "sha256-compress": { Sha256Compress: [{}, { state: bitWords(8), block: bitWords(16) }] },
  text: {
    LetterTally: [{ length: 4 }, { chars: text("A Z", 4) }],
    CountryIndex: [{ optional: 1 }, { code: UTO }],
  },
  "token-claims": { ListsStable: [{ size: 16 }, { text: text('["A","STABLE"],1') }] },
});
