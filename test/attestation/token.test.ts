import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { GOOGLE_ROOT_KEY_HASH, rootKeyHashOf, verifyToken } from "../../sdk/attestation/chain";
import { assertFitsCircuit } from "../../sdk/attestation/fit";
import { MAX_TOKEN_CHARS, parseToken } from "../../sdk/attestation/token";
import { MAX_PAYLOAD_CHARS } from "../../sdk/encoding/attestation";
import { algorithmOf } from "../../sdk/testing/authority";
import {
  authorityExtensions,
  certify,
  partyOf,
  SIGNER_EXTENSIONS,
  type CertifyParameters,
  type Party,
} from "../../sdk/testing/certificate";
import { seededRsaKey } from "../../sdk/testing/seeded-key";
import { sharedData } from "../support/shared-data";
import {
  attester,
  encodePart,
  expectRefusal,
  NONCE,
  REAL_TOKENS,
  realToken,
  testToken,
  tokenOfLength,
  withHeader,
} from "./token-support";

const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString("base64");
const withPart = (index: number, part: string) => testToken().split(".").with(index, part).join(".");
const edited = (from: string | RegExp, to: string) => testToken({ edit: (payload) => payload.replace(from, to) });

describe("Google's tokens", () => {
  for (const [name, claims] of Object.entries(REAL_TOKENS)) {
    it(`reads ${name}, and finds it authentic under Google's root alone`, function () {
      const token = parseToken(realToken(this, name));
      expect(token).to.deep.include(claims);
      verifyToken(token);
      expectRefusal(() => verifyToken(token, attester().rootKeyHash), "TOKEN_NOT_AUTHENTIC", "not the pinned one");
    });
  }

  it("finds the production token fit, and the debug token not", function () {
    assertFitsCircuit(parseToken(realToken(this, "production-tdx")));
    expectRefusal(() => assertFitsCircuit(parseToken(realToken(this, "debug-sev"))), "TOKEN_UNFIT", "debug image");
  });

  it("pins the root that Google publishes", function () {
    const root = readFileSync(sharedData(this, "attestation/confidential_space_root.pem"));
    expect(rootKeyHashOf(root)).to.equal(GOOGLE_ROOT_KEY_HASH);
  });
});

describe("parseToken", () => {
  it("reads no nonce, one, or several", () => {
    for (const nonces of [[], [NONCE], [NONCE, "a second nonce"]]) {
      expect(parseToken(testToken({ nonces })).nonces).to.deep.equal(nonces);
    }
  });

  it("ignores the line breaks of a copy", () => {
    const token = testToken();
    expect(parseToken(`\ufeff ${token.replace(/.{76}/g, "$&\r\n")}\n`).signedText).to.equal(
      parseToken(token).signedText,
    );
  });

  it("takes a token that is silent on debugging for a debug one", () => {
    expect(parseToken(edited("dbgstat", "other")).debug).to.equal(true);
  });

  const MALFORMED: Record<string, [text: () => string, cause: string]> = {
    "blank text": [() => " \n", "it is empty"],
    "text over the limit": [() => "a".repeat(MAX_TOKEN_CHARS + 1), "longer than 65536"],
    "no signature": [() => withPart(2, ""), "three parts"],
    "four parts": [() => `${testToken()}.AA`, "three parts"],
    "base64 with padding": [() => `${testToken()}==`, "three parts"],
    "a header that is no JSON": [() => withPart(0, "AAAA"), "header is not a JSON object"],
    "a payload that is an array": [() => withPart(1, encodePart([])), "payload is not a JSON object"],
    "another algorithm": [() => withHeader(testToken(), { alg: "none" }), '"alg"'],
    "a token of the OIDC type": [() => withHeader(testToken(), { x5c: undefined, kid: "1" }), '"x5c"'],
    "a chain entry that is no certificate": [() => withHeader(testToken(), { x5c: ["AAAA"] }), "certificate 1"],
    "an issue time in milliseconds": [() => testToken({ issuedAt: 1.79e12 }), '"iat"'],
    "a nonce that is a number": [() => edited(`"${NONCE}"`, "1"), '"eat_nonce"'],
  };
  for (const [name, [text, cause]] of Object.entries(MALFORMED)) {
    it(`refuses ${name}`, () => expectRefusal(() => parseToken(text()), "TOKEN_MALFORMED", cause));
  }
});

describe("verifyToken", () => {
  let [leaf, intermediate, root, stranger]: Party[] = [];
  before(() => {
    [leaf, intermediate, root, stranger] = ["leaf", "intermediate", "root", "stranger"].map((role) =>
      partyOf("UT", role, seededRsaKey(role)),
    );
  });

  function issue(subject: Party, issuer: Party, change: Partial<CertifyParameters> = {}) {
    return certify({
      subject,
      issuer,
      extensions: subject.name === leaf.name ? SIGNER_EXTENSIONS : authorityExtensions(1),
      validity: { from: "2020-01-01", to: "2049-12-31" },
      signatureAlgorithm: algorithmOf("rsa-pkcs1", "sha256", 0),
      sign: (body) => sign("sha256", body, issuer.key),
      ...change,
    });
  }
  /** The chain, with one certificate made otherwise. */
  const chain = (index = 0, change: Partial<CertifyParameters> = {}) =>
    [
      [leaf, intermediate],
      [intermediate, root],
      [root, root],
    ].map(([subject, issuer], i) => issue(subject, issuer, i === index ? change : {}));
  const tokenOf = (certificates: Uint8Array[], text = testToken(), key = leaf.key) =>
    withHeader(text, { x5c: certificates.map(base64) }, key);
  const verify = (text: string) => verifyToken(parseToken(text), rootKeyHashOf(issue(root, root)));
  const refuses = (text: string, cause: string) => expectRefusal(() => verify(text), "TOKEN_NOT_AUTHENTIC", cause);

  it("takes a chain in base64 or in PEM", () => {
    verify(tokenOf(chain()));
    verify(withHeader(testToken(), { x5c: chain().map((der) => new X509Certificate(der).toString()) }, leaf.key));
  });

  it("refuses a test root unless it is told to pin it", () =>
    expectRefusal(() => verifyToken(parseToken(testToken())), "TOKEN_NOT_AUTHENTIC", "not the pinned one"));

  it("refuses a self-signed chain under the root's name", () => {
    const impostor = { ...stranger, name: root.name };
    const own = [chain()[0], issue(intermediate, impostor)];
    refuses(tokenOf([...own, issue(impostor, impostor)]), "not the pinned one");
    refuses(tokenOf([...own, chain()[2]]), "intermediate certificate is not signed");
  });

  it("refuses a chain that is too short, too long or out of order", () => {
    const [first, second, third] = chain();
    for (const entries of [[first], [first, third], [first, second, third, third]]) {
      refuses(tokenOf(entries), "not a leaf, an intermediate and a root");
    }
    refuses(tokenOf([second, first, third]), "leaf certificate is an authority");
  });

  it("refuses an intermediate that is no authority", () =>
    refuses(tokenOf(chain(1, { extensions: [] })), "intermediate certificate is no authority"));

  for (const [index, role] of ["leaf", "intermediate", "root"].entries()) {
    it(`refuses the ${role} certificate when a stranger signed it`, () => {
      const forged = chain(index, { sign: (body) => sign("sha256", body, stranger.key) });
      refuses(tokenOf(forged), `${role} certificate is not signed`);
    });

    it(`judges the ${role} certificate at the issue time, to the second`, () => {
      const certificates = chain(index, { validity: { from: "2024-03-01", to: "2024-04-01" } });
      const { validFrom, validTo } = new X509Certificate(certificates[index]);
      const [first, last] = [validFrom, validTo].map((time) => Date.parse(time) / 1000);
      const at = (issuedAt: number) => tokenOf(certificates, testToken({ issuedAt }));
      for (const time of [first, last]) verify(at(time));
      for (const time of [first - 1, last + 1]) refuses(at(time), `${role} certificate was not valid`);
    });
  }

  it("refuses a leaf with an elliptic key, though it signed the token", () => {
    const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
    const subject = partyOf("UT", "leaf", privateKey);
    refuses(tokenOf(chain(0, { subject }), testToken(), privateKey), "no RSA key");
  });

  it("refuses a token with any one part taken from another", () => {
    const ours = tokenOf(chain()).split(".");
    const theirs = tokenOf(chain(), testToken({ audience: "another" })).split(".");
    for (const i of [0, 1, 2]) refuses(ours.with(i, theirs[i]).join("."), "signature does not hold");
  });

  it("finds an authentic token unfit when its key has 1,024 bits", () => {
    const key = seededRsaKey("short", 1024);
    const text = tokenOf(chain(0, { subject: partyOf("UT", "leaf", key) }), testToken(), key);
    verify(text);
    expectRefusal(() => assertFitsCircuit(parseToken(text)), "TOKEN_UNFIT", "not RSA-2048");
  });
});

describe("a token's fitness", () => {
  it(`ends at a payload of ${MAX_PAYLOAD_CHARS} characters`, () => {
    assertFitsCircuit(parseToken(tokenOfLength(MAX_PAYLOAD_CHARS)));
    const longer = parseToken(tokenOfLength(MAX_PAYLOAD_CHARS + 2));
    expectRefusal(() => assertFitsCircuit(longer), "TOKEN_UNFIT", "2562 characters, over 2560");
  });
});
