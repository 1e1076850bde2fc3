import { expect } from "chai";
import hre from "hardhat";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { pathToFileURL } from "node:url";
import type { Hex } from "viem";
import { prepareKey } from "../../sdk/prover";
import { downloadKey } from "../../sdk/prover/keys/download";
import { keyFileName } from "../../sdk/prover/keys/file-name";
import { loadManifest, type ManifestEntry } from "../../sdk/prover/keys/manifest";
import { loadPublishedKey } from "../../sdk/prover/keys/published-key";
import { verifyWithKey } from "../../sdk/prover/keys/snark";
import { runSetup } from "../../tasks/keys/setup";
import { keyFileOf, type KeyStore } from "../../tasks/keys/store";
import { FACTORS, useScratchFolder } from "../prover/keys-fixture";
import { refusal } from "../support/refusal";
import { serveOnLoopback } from "../support/rpc";
import { taskRefusal } from "../support/tasks";
import { filesIn, makeKeys, storeAt } from "./store";

const INPUT = { tag: 5, factors: [3, 7] };
const sha256 = (bytes: Uint8Array): Hex => `0x${createHash("sha256").update(bytes).digest("hex")}`;

describe("solo keys", () => {
  const scratch = useScratchFolder();
  let store: KeyStore, entry: ManifestEntry;

  before(async () => {
    store = storeAt(scratch("keys"));
    [{ entry }] = await makeKeys(store, { first: FACTORS });
  });

  describe("keys:setup", () => {
    it("pins the key, and names its file by its SHA-256", () => {
      expect(loadManifest(store.manifestFile)).to.nested.include({
        grade: "solo",
        "circuits.first.provingKeyHash": sha256(readFileSync(keyFileOf(store, entry))),
      });
      expect(filesIn(store.folder)).to.deep.equal([keyFileName(entry.provingKeyHash)]);
    });

    it("goes on after a killed run, with another trapdoor for the next circuit", async () => {
      const resumed = storeAt(scratch("resumed"));
      cpSync(store.manifestFile, resumed.manifestFile);
      cpSync(store.folder, resumed.folder, { recursive: true });
      writeFileSync(scratch("resumed", "second.zkey.partial-2147483647"), "half a key");

      const [first, second] = await makeKeys(resumed, { first: FACTORS, second: FACTORS });
      expect([first.isNew, second.isNew]).to.deep.equal([false, true]);
      expect(first.entry.provingKeyHash).to.equal(entry.provingKeyHash);
      for (const point of ["alpha", "beta", "gamma", "delta"]) {
        expect(second.entry.verificationKey[point]).not.to.deep.equal(entry.verificationKey[point]);
      }
      expect(filesIn(resumed.folder)).to.have.members(
        [first, second].map((key) => keyFileName(key.entry.provingKeyHash)),
      );
    });

    it("neither keeps nor replaces the key of a circuit that has changed", async () => {
      const before = readFileSync(store.manifestFile, "utf8");
      const error = await refusal(
        makeKeys(store, { first: { ...FACTORS, parameters: { bits: 9 } } }),
        "STALE_MANIFEST",
      );
      expect(error.message).to.include("--circuits first --replace");
      expect(readFileSync(store.manifestFile, "utf8")).to.equal(before);
    });

    it("refuses a main network, an unknown circuit, a blanket --replace and a folder that cannot be made", async () => {
      await refusal(runSetup({ network: { name: "celo" } } as never, { replace: false }), "GRADE_NOT_ALLOWED");
      await taskRefusal(hre.run("keys:setup", { circuits: "disclose,passport" }), "UNKNOWN_CIRCUIT");
      await taskRefusal(hre.run("keys:setup", { replace: true }), "INVALID_ARGUMENT");
      await refusal(makeKeys({ ...store, folder: `${store.manifestFile}/keys` }, { other: FACTORS }), "KEY_UNWRITABLE");
    });
  });

  describe("a client", () => {
    let host: Awaited<ReturnType<typeof serveOnLoopback>>;
    let answer: (response: ServerResponse) => unknown;
    let asked: string[];
    const bytes = Buffer.from("the bytes of a key");
    const fetchKey = (changes = {}) =>
      downloadKey("factors", { hash: sha256(bytes), from: `${host.url}/secret/?token=secret`, ...changes });

    before(async () => {
      host = await serveOnLoopback(({ url }, response) => (asked.push(url!), answer(response)));
    });
    beforeEach(() => (asked = []));
    after(() => host.close());

    it("fetches a key once, proves with it, and fetches it again if the cache's copy is damaged", async () => {
      answer = (response) => response.end(readFileSync(keyFileOf(store, entry)));
      const [source, lines] = [{ hash: entry.provingKeyHash, from: `${host.url}/keys` }, [] as string[]];
      const prove = await loadPublishedKey("factors", FACTORS, source, { onProgress: (line) => lines.push(line) });
      expect(await verifyWithKey(entry.verificationKey, await prove(INPUT))).to.equal(true);
      expect(lines[0]).to.equal(`Fetching the factors key from ${new URL(host.url).host}, once`);

      const file = await downloadKey("factors", { hash: source.hash });
      expect(asked).to.deep.equal([`/keys/${keyFileName(source.hash)}`]);
      writeFileSync(file, "damaged");
      expect(sha256(readFileSync(await downloadKey("factors", source)))).to.equal(source.hash);
    });

    const faults: [what: string, code: string, cause: string, typeof answer, changes?: object][] = [
      ["other bytes", "KEY_DAMAGED", "another SHA-256", (response) => response.end("<html>")],
      ["a 404", "KEY_NOT_FOUND", "no such file", (response) => response.writeHead(404).end()],
      ["a 503", "KEY_FETCH_FAILED", "answered 503", (response) => response.writeHead(503).end()],
      [
        "a lost connection",
        "KEY_FETCH_FAILED",
        "failed",
        (response) => response.write("the", () => response.destroy()),
      ],
      ["a long file", "KEY_FETCH_FAILED", "larger than 4 bytes", (response) => response.end(bytes), { maxBytes: 4 }],
      ["an endless file", "KEY_FETCH_FAILED", "larger than 4", (response) => response.write(bytes), { maxBytes: 4 }],
      ["a stalled host", "KEY_FETCH_FAILED", "took too long", (response) => response.write("the"), { timeoutMs: 50 }],
    ];
    for (const [what, code, cause, respond, changes] of faults) {
      it(`refuses ${what}, keeps none of it, and does not repeat the address`, async () => {
        answer = respond;
        const before = filesIn(scratch("cache", "v1"));
        expect((await refusal(fetchKey(changes), code)).message)
          .to.include(cause)
          .and.not.to.include("secret");
        expect(filesIn(scratch("cache", "v1"))).to.deep.equal(before);
      });
    }

    it("reads a folder by its path or its URL, and checks the hash there too", async () => {
      const [from, hash] = [scratch("folder"), sha256(bytes)];
      await refusal(fetchKey({ from }), "KEY_NOT_FOUND");
      mkdirSync(scratch("folder", keyFileName(hash)), { recursive: true });
      expect((await refusal(fetchKey({ from }), "KEY_FETCH_FAILED")).message).to.include("EISDIR");
      rmSync(scratch("folder", keyFileName(hash)), { recursive: true });
      writeFileSync(scratch("folder", keyFileName(hash)), bytes.subarray(1));
      await refusal(fetchKey({ from }), "KEY_DAMAGED");
      writeFileSync(scratch("folder", keyFileName(hash)), bytes);
      expect(readFileSync(await fetchKey({ from: pathToFileURL(from) }))).to.deep.equal(bytes);
      await refusal(loadPublishedKey("factors", FACTORS, { hash }), "INVALID_ZKEY");
    });

    it("refuses a malformed hash or address, and a key with nowhere to come from", async () => {
      const hash = sha256(Buffer.from("no key"));
      await refusal(prepareKey("disclose", { key: { hash: "0x../..", from: store.folder } }), "KEY_SOURCE_INVALID");
      const from = host.url.replace("//", "//me:secret@");
      await refusal(prepareKey("disclose", { key: { hash, from } }), "KEY_SOURCE_INVALID");
      await refusal(prepareKey("disclose", { key: { hash } }), "KEY_NOT_FOUND");
      expect(asked).to.deep.equal([]);
    });

    it("refuses the key of another circuit before proving", async () => {
      const source = { hash: entry.provingKeyHash, from: store.folder };
      await refusal(loadPublishedKey("other", { ...FACTORS, publicInputs: [] }, source), "KEY_WRONG_CIRCUIT");
    });

    it("gives no proof from the key of another version with the same counts", async () => {
      const file = scratch("factors.circom");
      writeFileSync(file, readFileSync(FACTORS.file, "utf8").replace("* factors[1]", "* (factors[1] + 1)"));
      const prove = await loadPublishedKey(
        "next",
        { ...FACTORS, file },
        { hash: entry.provingKeyHash, from: store.folder },
      );
      await refusal(prove(INPUT), "KEY_WRONG_CIRCUIT");
    });
  });
});
