import { expect } from "chai";
import { assertFitsCircuit } from "../../sdk/attestation/fit";
import { parseToken } from "../../sdk/attestation/token";
import { expectRefusal, halvesOf, ISSUED_AT, NONCE, testToken } from "../attestation/token-support";
import { gadget } from "./support";

const SIZE = 528;
const [IMAGE, OTHER] = ["1f".repeat(16) + "a9".repeat(16), "e".repeat(64)];

/** Each claim as it is written. */
const CLAIM = {
  iat: `"iat":${ISSUED_AT}`,
  iss: '"iss":"https://confidentialcomputing.googleapis.com"',
  eat_nonce: `"eat_nonce":"${NONCE}"`,
  hwmodel: '"hwmodel":"GCP_AMD_SEV"',
  swname: '"swname":"CONFIDENTIAL_SPACE"',
  dbgstat: '"dbgstat":"disabled-since-boot"',
  support_attributes: '"support_attributes":["LATEST","STABLE"]',
  image_digest: `"image_digest":"sha256:${IMAGE}"`,
};
const GOOD =
  `{"aud":"",${CLAIM.iat},${CLAIM.iss},${CLAIM.eat_nonce},${CLAIM.hwmodel},${CLAIM.swname},${CLAIM.dbgstat},` +
  `"submods":{"space":{${CLAIM.support_attributes}},"container":{${CLAIM.image_digest},"env":{}}}}`;

function swap(from: string, to: string, payload = GOOD) {
  expect(payload).to.include(from);
  return payload.replace(from, () => to);
}
const inEnv = (member: string, payload = GOOD) => swap('"env":{}', `"env":{${member}}`, payload);
const inAudience = (text: string, payload = GOOD) => swap('"aud":""', `"aud":${JSON.stringify(text)}`, payload);
const attributes = (...items: string[]) => swap('["LATEST","STABLE"]', JSON.stringify(items));

describe("circuit gadgets: ConfidentialSpaceClaims, and assertFitsCircuit beside it", () => {
  const claims = gadget("token-claims", "ConfidentialSpaceClaims", { size: SIZE });

  function inputOf(payload: string) {
    expect(Buffer.byteLength(payload)).to.be.at.most(SIZE);
    return { payload: Buffer.concat([Buffer.from(payload)], SIZE) };
  }
  const fit = (payload: string) => assertFitsCircuit({ ...parseToken(testToken()), payload });

  async function bothAccept(payload: string) {
    const signals = [...halvesOf(IMAGE), ...halvesOf(NONCE), BigInt(ISSUED_AT)];
    expect(await claims.accepts(inputOf(payload))).to.deep.equal(signals);
    fit(payload);
  }

  async function bothRefuse(payload: string, constraint: string, cause: string) {
    JSON.parse(payload);
    await claims.refuses(inputOf(payload), constraint);
    expectRefusal(() => fit(payload), "TOKEN_UNFIT", cause);
  }

  const ACCEPTED = {
    "a plain payload": GOOD,
    "a payload that fills the circuit": inAudience("x".repeat(SIZE - GOOD.length)),
    "a nonce in an array of one": swap(`"${NONCE}"`, `["${NONCE}"]`),
    "the first of two nonces": swap(`"${NONCE}"`, `["${NONCE}","${OTHER}"]`),
    "the issue time as the last claim": `${swap(`${CLAIM.iat},`, "").slice(0, -1)},${CLAIM.iat}}`,
    "Intel's hardware": swap("AMD_SEV", "INTEL_TDX"),
    "STABLE alone": attributes("STABLE"),
    "STABLE that ends at the array's 64th byte": attributes("x".repeat(52), "STABLE"),
    "another image digest in env": inEnv(`"image_digest":"sha256:${OTHER}"`),
    "another nonce and time in env": inEnv(`"eat_nonce":"${OTHER}","iat":"1"`),
    "the overrides' names in env": inEnv('"env_override":"","cmd_override":""'),
    "an audience that tries to close its string": inAudience('","iat":1111111111,"a":{"b":{"env_override":"'),
    "an audience of braces, accents and a last backslash": inAudience("}}]{ é\\"),
  };
  for (const [name, payload] of Object.entries(ACCEPTED)) it(`reads ${name}`, () => bothAccept(payload));

  const CAUSE = {
    iat: "issue time",
    iss: "issuer",
    eat_nonce: "first nonce",
    hwmodel: "its hardware",
    swname: "not from Confidential Space",
    dbgstat: "debug image",
    support_attributes: "STABLE",
    image_digest: "no image digest",
  };
  for (const key of Object.keys(CLAIM) as (keyof typeof CLAIM)[]) {
    const claim = CLAIM[key];

    it(`takes no ${key} from env, from a string, or from the end of another key`, async () => {
      const without = swap(claim, '"x":0');
      const elsewhere = [inEnv(claim, without), inAudience(`",${claim},"`, without)];
      for (const payload of [...elsewhere, swap(claim, `"x\\${claim}`), swap(claim, `"x${claim.slice(1)}`)]) {
        await bothRefuse(payload, "count === 1", CAUSE[key]);
      }
    });

    it(`refuses ${key} twice`, () => bothRefuse(swap(claim, `${claim},${claim}`), "count === 1", `"${key}" more than`));
  }

  const REFUSED: Record<string, [payload: string, constraint: string, cause: string]> = {
    "a debug image": [swap("disabled-since-boot", "enabled"), "DBGSTAT", CAUSE.dbgstat],
    "a debug image with the right status in env": [
      inEnv(CLAIM.dbgstat, swap("disabled-since-boot", "enabled")),
      "DBGSTAT",
      CAUSE.dbgstat,
    ],
    "a Shielded VM": [swap("AMD_SEV", "SHIELDED_VM"), "hardware[5]", CAUSE.hwmodel],
    "another cloud's hardware": [swap("GCP_", "AWS_"), "(hardware)", CAUSE.hwmodel],
    "a plain confidential VM": [swap("CONFIDENTIAL_SPACE", "GCE"), "SWNAME", CAUSE.swname],
    "a longer software name": [swap("_SPACE", "_SPACE_2"), "SWNAME", CAUSE.swname],
    "another issuer": [swap("confidentialcomputing", "accounts"), "(issuer)", CAUSE.iss],
    "an issuer that only starts like Google's": [swap(".com", ".com.example"), "(issuer)", CAUSE.iss],
    "an issuer spelt with escapes": [swap("//", "\\/\\/"), "(issuer)", CAUSE.iss],
    "an image out of support": [attributes("USABLE"), "found === 1", "STABLE"],
    "an attribute that ends in STABLE": [attributes("UNSTABLE", ',"STABLE'), "found === 1", "STABLE"],
    "STABLE in the next array": [swap('["LATEST","STABLE"]', '[],"x":["STABLE"]'), "found === 1", "STABLE"],
    "STABLE past the array's 64th byte": [attributes("x".repeat(53), "STABLE"), "found === 1", "STABLE"],
    "attributes that are no array": [swap('["LATEST","STABLE"]', '"","x":["STABLE"]'), "=== 0x5b", "STABLE"],
    "an environment override": [swap('"env"', '"env_override":{"A":"1"},"env"'), "ENV_OVERRIDE", "overrode"],
    "a command override": [swap('"env"', '"cmd_override":["sh"],"env"'), "CMD_OVERRIDE", "overrode"],
    "a digest of another kind": [swap("sha256:", "sha512:"), "TextAt(73", CAUSE.image_digest],
    "a digest in upper case": [swap(IMAGE, IMAGE.toUpperCase()), "HexAt(73", CAUSE.image_digest],
    "a digest of 65 digits": [swap(IMAGE, `${IMAGE}0`), "HexAt(73", CAUSE.image_digest],
    "a nonce with 0x": [swap(NONCE, `0x${NONCE}`), "HexAt(66", CAUSE.eat_nonce],
    "a nonce of 63 digits": [swap(NONCE, NONCE.slice(1)), "HexAt(66", CAUSE.eat_nonce],
    "a nonce of 65 digits": [swap(NONCE, `${NONCE}0`), "HexAt(66", CAUSE.eat_nonce],
    "a good nonce in second place": [swap(`"${NONCE}"`, `["0123456789","${NONCE}"]`), "HexAt(66", CAUSE.eat_nonce],
    "an empty array of nonces": [swap(`"${NONCE}"`, "[]"), "TextAt(66", CAUSE.eat_nonce],
    "an issue time of nine digits": [swap(CLAIM.iat, CLAIM.iat.slice(0, -1)), "AtMost(9)", CAUSE.iat],
    "an issue time of eleven digits": [swap(CLAIM.iat, `${CLAIM.iat}0`), "time[10]", CAUSE.iat],
    "an issue time with a fraction": [swap(CLAIM.iat, `${CLAIM.iat}.0`), "time[10]", CAUSE.iat],
    "a space after a colon": [swap('"dbgstat":', '"dbgstat": '), "DBGSTAT", "not compact"],
  };
  for (const [name, refusal] of Object.entries(REFUSED)) it(`refuses ${name}`, () => bothRefuse(...refusal));

  it("pins every hint", () => claims.pinsEveryHint(inputOf(GOOD)));
});
