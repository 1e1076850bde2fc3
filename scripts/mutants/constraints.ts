// Constraints that soundness rests on, from every gadget. The tests that are named need no proving key.
import { removalsIn, type Removal } from "./removal";

const inGadget: typeof removalsIn = (gadget, tests, rows) =>
  removalsIn(`circuits/gadgets/${gadget}.circom`, `circuits/${tests}.test.ts`, rows);

const FORGED = { testFile: "test/circuits/forgeries.ci.ts" };
const LONE = { testFile: "test/circuits/lone-constraints.ci.ts" };

export const CONSTRAINTS: Removal[] = [
  ...inGadget("range", "range", [
    ["low[i] * (low[i] - 1) === 0;", /Divide (refuses|pins)/],
    ["top * (top - (1 << (BITS - 1))) === 0;", /Divide refuses a quotient that does not fit/],
    ["Fits(bitLength(MAX))(MAX - in);", /refuses month 13/],
    ["AtMost(DIVISOR - 1)(remainder);", /refuses 25 split/],
  ]),
  ...inGadget("date", "range", [["Fits(5)(day);", /refuses month 13, day 32/]]),
  ...inGadget("array", "range", [
    ["mask[i] * (mask[i] - previous) === 0;", /no other mask/],
    ["ones === length;", /PrefixMask refuses a length/],
    [
      "Ordered(bitLength(SIZE) + 1)(1, offset + WIDTH, length);",
      /one byte past the length/,
      { testFile: "test/circuits/sha256.test.ts" },
    ],
  ]),
  ...inGadget("base64url", "base64url", [
    ["bit[i][k] * (bit[i][k] - 1) === 0;", /Base64UrlDecode/, FORGED],
    ["chars[i] === 65", /refuses every other byte/, { replacement: "var unchecked = 65" }],
  ]),
  ...inGadget("big-number", "rsa", [
    ["aAt * bAt === multiple[x] + differenceAt;", /ProductEquals/, FORGED],
    ["Fits(CARRY_BITS + 1)(raisedCarry[group]);", /only modulo the field's order/, LONE],
    ["sum === 0;", /above the last carry/],
    ["Limbs(LIMBS)(out);", /remainder in oversize limbs/],
    ["if (i > 0) (1 - reached) * (b[i] - a[i]) === 0;", /a low limb as the deciding one/],
  ]),
  ...inGadget("rsa", "rsa", [
    ["BigLessThan(LIMBS)(signature, modulus);", /a signature above the modulus/, LONE],
    ["isCube * (isCube - 1) === 0;", /another exponent/, LONE],
  ]),
  ...inGadget("date-rules", "rules", [
    ["OrderedIfBound()(minAge, latest + 10000 * minAge, today);", /on the eve of 18/],
    ["lacksDate * (minAge + maxAge + bornFrom + bornTo) === 0;", /no birth date under/],
    ["Ordered(32)((1 - allowExpired) * (1 - lacksDate), today, expiry);", /the day after its last/],
  ]),
  ...inGadget("reveal", "rules", [
    ["for (var i = 0; i < 7; i++) demands[i] * (1 - shows[i]) === 0;", /refuses to hide/],
  ]),
  ...inGadget("text", "record", [["Fits(5)(room - letter);", /on both sides of the digits/]]),
  ...inGadget("json", "json", [
    ["distance * out === 0;", /IsEither/, FORGED],
    ["distance * matches[i] === 0;", /FindKey/, FORGED],
  ]),
  ...inGadget("sha256", "sha256", [
    ["for (var i = 0; i < LABEL_BYTES; i++) found[i] === LABEL[i];", /any byte of the label/],
    ["message[i] * (1 - inside[i]) === 0;", /refuses a byte at the length/],
  ]),
  ...inGadget("sha256-compress", "sha256", [
    ["s * (4 * majority[t][k] + 1 - s) === 6 * majority[t][k];", /Sha256From pins/],
  ]),
  ...inGadget("country-rule", "rules", [["wants[1] * isMember === 0;", /tells AAA/]]),
  ...inGadget("lean-path", "trees", [
    [
      "<== Num2Bits(MAX_DEPTH)(index);",
      /LeanPathRoot refuses/,
      { replacement: "; for (var i = 0; i < MAX_DEPTH; i++) isRight[i] <-- (index >> i) & 1;" },
    ],
  ]),
  ...inGadget("absence", "trees", [
    ["Ordered(224)(enabled, low[7] + 1, key);", /the low or the high end/],
    ["enabled * (node[LEVELS] - root) === 0;", /one to another root/],
  ]),
  ...inGadget("mrz", "record", [["(1 - isCard) * (dg1[5] - 80) === 0;", /takes the code P/]]),
  ...inGadget("record", "record", [["lacksNumberOrSurname === 0;", /refuses an empty name/]]),
  ...inGadget("aadhaar", "aadhaar", [["inName[NAME_BYTES] === 0;", /AadhaarRecord/, LONE]]),
  ...inGadget("token-claims", "token-claims", [
    ["JsonLacks(SIZE, ENV_OVERRIDE, 3)(payload, places);", /refuses an environment override/],
  ]),
  ...inGadget("rsa-pss", "rsa", [["AtMost(SALT_BYTES)(saltLength);", /RsaPssSha256/, LONE]]),
  ...inGadget("hash", "hash", [
    ["fifth[box] <== fourth", /Hash refuses/, { ...LONE, replacement: "fifth[box] <-- fourth" }],
  ]),
  ...removalsIn("circuits/gadgets/registration.circom", "prover/register.test.ts", [
    ["Ordered(32)(1, birthDate, date);", /from the day of birth on/],
  ]),
  ...removalsIn("circuits/gadgets/sanctions.circom", "prover/disclose.test.ts", [
    ["lacksBirthDate * (checks[1] + checks[2]) === 0;", /has a witness exactly when/],
  ]),
  ...removalsIn("circuits/disclose.circom", "prover/disclose.test.ts", [
    ["documentTypes * (1 - isTypeListed) === 0;", /fails only {"documentTypes/],
  ]),
];
