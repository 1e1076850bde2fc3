import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import type { Disclosure, Registration } from "../../sdk/encoding/statement";
import { decodeJob, decodeProof, encodeJob, encodeProof, MAX_WIRE_LENGTH } from "../../sdk/holder/wire";
import { Cipher, loadQueueKey } from "../../sdk/prover-service/jobs/cipher";
import { discreetFault } from "../../sdk/holder/pool/errors";
import { connect } from "../../sdk/prover-service/jobs/redis";
import { jobLimits } from "../../sdk/prover-service/jobs/runner";
import { TEST_ISSUER } from "../../sdk/testing/people";
import { refusal } from "../support/refusal";

const refuses = (attempt: () => unknown, code: string) => refusal(Promise.resolve().then(attempt), code);

describe("the wire form of a job", () => {
  let text: string;
  const job = () => ({
    document: TEST_ISSUER.issue("kyc"),
    secretHash: FIELD_ORDER - 1n,
    signerPath: { siblings: [0n, 5n], index: 2, root: 9n },
    date: "2026-02-28",
  });
  before(() => (text = encodeJob(job())));

  it("comes back as it was, and gives the same text again", () => {
    const decoded = decodeJob(text);
    expect(decoded).to.deep.equal(job());
    expect(encodeJob(decoded)).to.equal(text);
  });

  const faults: [string, object][] = [
    ["is in version 2 of its format, and this passroot reads 1", { version: 2 }],
    ["has no valid secretHash", { secretHash: String(FIELD_ORDER) }],
    ["has no valid date", { date: "2026-02-30" }],
    ["has no valid signerPath.index", { signerPath: { root: "1", index: -1, siblings: [] } }],
    ["has no valid signerPath.siblings", { signerPath: { root: "1", index: 0, siblings: Array(21).fill("1") } }],
    ["has no valid signerPath.root", { signerPath: { root: "0x1z", index: 0, siblings: [] } }],
    ["has a field that its format lacks", { secret: "1" }],
    [`is longer than ${MAX_WIRE_LENGTH} characters`, { document: "x".repeat(MAX_WIRE_LENGTH) }],
  ];
  for (const [cause, change] of faults) {
    it(`refuses one that ${cause}`, async () => {
      const changed = JSON.stringify({ ...JSON.parse(text), ...change });
      expect((await refuses(() => decodeJob(changed), "INVALID_JOB")).message).to.equal(`The job ${cause}.`);
    });
  }

  it("quotes nothing of a text that is cut short", async () => {
    const { message } = await refuses(() => decodeJob(text.slice(0, -9)), "INVALID_JOB");
    expect(message).to.equal("The job is not a JSON object with a version.");
  });
});

describe("the wire form of a proof", () => {
  const word = fc.bigInt(0n, FIELD_ORDER - 1n);
  const pair = fc.tuple(word, word);
  const proofWith = (count: number) =>
    fc.record({ a: pair, b: fc.tuple(pair, pair), c: pair, pubSignals: fc.tuple(...Array(count).fill(word)) });
  const context = { chainId: 1, consumer: `0x${"ab".repeat(20)}`, user: "0x01", userData: "0x" } as const;

  it("comes back as it was", () => {
    const statements = fc.oneof(
      proofWith(5).map((proof) => ({ documentType: "kyc", circuit: "registerKyc", proof: { ...proof } })),
      proofWith(12).map((proof) => ({ documentType: "passport", context, proof: { ...proof } })),
    ) as fc.Arbitrary<Registration | Disclosure>;
    const returns = (statement: Registration | Disclosure) =>
      void expect(decodeProof(encodeProof(statement))).to.deep.equal(statement);
    fc.assert(fc.property(statements, returns), { seed: 8, numRuns: 30 });
  });

  it("refuses a disclosure with a registration's signals", async () => {
    const [proof] = fc.sample(proofWith(5), { seed: 8, numRuns: 1 });
    const text = encodeProof({ documentType: "kyc", context, proof } as Disclosure);
    const { message } = await refuses(() => decodeProof(text), "INVALID_PROOF");
    expect(message).to.equal("The proof has no valid proof.pubSignals.");
  });
});

describe("the queue's cipher", () => {
  const [cipher, other] = [1, 2].map((byte) => new Cipher(new Uint8Array(32).fill(byte)));
  const sealed = cipher.seal("order", "a", "ERIKSSON");

  it("opens what it sealed, and never seals alike twice", () => {
    expect(cipher.open("order", "a", sealed)).to.equal("ERIKSSON");
    expect(cipher.seal("order", "a", "ERIKSSON")).not.to.equal(sealed);
  });

  it("refuses another job's envelope, another kind's and another key's", async () => {
    await refuses(() => cipher.open("order", "b", sealed), "QUEUE_DAMAGED");
    await refuses(() => cipher.open("outcome", "a", sealed), "QUEUE_DAMAGED");
    await refuses(() => other.open("order", "a", sealed), "QUEUE_DAMAGED");
  });

  it("refuses an envelope with any byte changed, or cut at any length", async () => {
    const bytes = Buffer.from(sealed.slice(2), "base64url");
    for (let at = 0; at < bytes.length; at++) {
      for (const body of [bytes.map((byte, i) => (i === at ? byte ^ 1 : byte)), bytes.subarray(0, at)]) {
        await refuses(() => cipher.open("order", "a", `1.${Buffer.from(body).toString("base64url")}`), "QUEUE_DAMAGED");
      }
    }
  });

  it("names a version that it does not read", () =>
    refuses(() => cipher.open("order", "a", `2${sealed.slice(1)}`), "QUEUE_VERSION_UNKNOWN"));

  it("gives a job another id under another key", () => {
    expect(cipher.nameOf("job", "text")).not.to.equal(other.nameOf("job", "text"));
  });
});

describe("the queue's settings", () => {
  const digits = "ab".repeat(32);
  let folder: string;
  before(() => (folder = mkdtempSync(path.join(tmpdir(), "queue-key-"))));
  after(() => rmSync(folder, { recursive: true }));

  it("reads a key file however it was saved", async () => {
    const keyFile = path.join(folder, "key");
    const forms = [`${digits}\n`, `\ufeff0x${digits.toUpperCase()}\r\n\r\n`, Buffer.from(`\ufeff${digits}`, "utf16le")];
    for (const content of forms) {
      writeFileSync(keyFile, content);
      expect(Buffer.from(await loadQueueKey({ keyFile })).toString("hex")).to.equal(digits);
    }
  });

  it("refuses no key, a short one, and a key in a file's place, and quotes none", async () => {
    for (const source of [{}, { key: digits.slice(2) }, { keyFile: path.join(folder, digits) }]) {
      expect((await refusal(loadQueueKey(source), "QUEUE_KEY_INVALID")).message).not.to.include("abab");
    }
  });

  it("refuses an address that is not Redis's, and a limit that is no whole number", async () => {
    await refusal(connect({ url: "", key: new Uint8Array(32) }), "INVALID_OPTION");
    await refuses(() => jobLimits({ maxJobs: NaN }), "INVALID_OPTION");
  });

  it("passes on no word of an error that was not thrown on purpose", () => {
    expect(JSON.stringify(discreetFault(new Error("ERIKSSON")))).not.to.include("ERIKSSON");
  });
});
