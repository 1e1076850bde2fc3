import { addPoint } from "@zk-kit/baby-jubjub";
import { expect } from "chai";
import { chmodSync, existsSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import type { Point } from "../../sdk/documents/credential";
import { issuerPublicKey } from "../../sdk/documents/credential-signing";
import { parseCredential } from "../../sdk/documents/credential-file";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { OWNER_ONLY, readPrivateKey, readResult, writeNewFile } from "../../sdk/issuer/files";
import { keyHashOf, parsePrivateKey, parsePublicKey } from "../../sdk/issuer/keys";
import { serializePrivateKey, serializePublicKey } from "../../sdk/issuer/keys";
import { refusal } from "../support/refusal";
import { KEY, refusalOf, RESULT, sample, useFolder } from "./support";

describe("an issuer's keys", () => {
  const [privateFile, publicFile] = [serializePrivateKey(KEY), serializePublicKey(KEY)];
  const [x, y] = issuerPublicKey(KEY);

  it("come back from their files", () => {
    expect(parsePrivateKey(privateFile)).to.eql(KEY);
    expect(parsePublicKey(publicFile)).to.eql([x, y]);
    expect(parsePublicKey(sample("issuer.public.json"))).to.eql(parseCredential(sample("credential.json")).issuerKey);
  });

  it("are refused with one digit of the private key changed", () => {
    expect(refusalOf(() => parsePrivateKey(privateFile.replace('"0909', '"0809')))).to.equal(
      "INVALID_KEY: The private key file is damaged: its key does not match its keyHash.",
    );
  });

  it("are not taken for one another", () => {
    expect(refusalOf(() => parsePublicKey(privateFile))).to.equal(
      'FILE_MALFORMED: The public key file must have the format "passroot.issuer-public-key", not "passroot.issuer-private-key".',
    );
  });

  const orderTwo: Point = [0n, FIELD_ORDER - 1n];
  const withKey = (key: Point) => ({ publicKey: key.map(String), keyHash: keyHashOf(key) });
  for (const [name, change, fault] of [
    ["off the curve", withKey([x, y + 1n]), "is not a point"],
    ["that is the neutral point", withKey([0n, 1n]), "is of small order"],
    ["of order two", withKey(orderTwo), "is of small order"],
    ["with a part of small order", withKey(addPoint([x, y], orderTwo)), "is of small order, or outside"],
    ["under another hash", { keyHash: keyHashOf([y, x]) }, "does not match"],
    ["that did not sign the file", withKey(issuerPublicKey(new Uint8Array(32))), "file was not signed"],
  ] as const) {
    it(`refuses a public key ${name}`, () => {
      const text = JSON.stringify({ ...JSON.parse(publicFile), ...change });
      expect(refusalOf(() => parsePublicKey(text))).to.contain(`INVALID_KEY: The public key ${fault}`);
    });
  }
});

describe("an issuer's files", () => {
  const file = useFolder();

  it("are written for their owner alone, and never over a file or through a link", async () => {
    await writeNewFile(file("new"), "first", OWNER_ONLY);
    expect(statSync(file("new")).mode & 0o777).to.equal(0o600);
    await refusal(writeNewFile(file("new"), "second", OWNER_ONLY), "FILE_EXISTS");
    expect(readFileSync(file("new"), "utf8")).to.equal("first");

    symlinkSync(file("target"), file("link"));
    await refusal(writeNewFile(file("link"), "third"), "FILE_EXISTS");
    expect(existsSync(file("target"))).to.equal(false);
    const { message } = await refusal(writeNewFile(file("no/folder"), ""), "FILE_UNWRITABLE");
    expect(message).to.contain("its folder does not exist");
  });

  it("give no private key that others can read", async () => {
    await writeNewFile(file("key"), serializePrivateKey(KEY), OWNER_ONLY);
    expect(await readPrivateKey(file("key"))).to.eql(KEY);
    chmodSync(file("key"), 0o640);
    await refusal(readPrivateKey(file("key")), "KEY_EXPOSED");
  });

  it("do not echo a key that was given in place of its file", async () => {
    const { message } = await refusal(readPrivateKey("09".repeat(32)), "FILE_UNREADABLE");
    expect(message).to.equal("Cannot read the private key file: it does not exist.");
  });

  it("are read as Windows saves them", async () => {
    for (const encoding of ["utf8", "utf16le"] as const) {
      writeFileSync(file("result"), `\ufeff${sample("result.json").replaceAll("\n", "\r\n")}`, encoding);
      expect(await readResult(file("result"))).to.eql(RESULT);
    }
  });

  it("have a limit of size", async () => {
    writeFileSync(file("large"), "");
    truncateSync(file("large"), 16 * 2 ** 20 + 1);
    await refusal(readResult(file("large")), "FILE_TOO_LARGE");
  });
});
