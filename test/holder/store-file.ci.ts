import { spawn } from "node:child_process";
import { once } from "node:events";
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { fileStorage } from "../../sdk/holder/node/file-store";
import { memoryStorage } from "../../sdk/holder/store/memory";
import { createWallet, eraseWallet, importWallet, unlockWallet } from "../../sdk/holder/store/open";
import { refusal } from "../support/refusal";
import { BACKUP, BEHAVIOUR, CHIP_ID, count, followsModel, fromBackup, KEYED, PHRASE } from "./store-behaviour";
import { interruptedAt } from "./store-steps";
import { usePlaces, useWalletFiles } from "./store-places";

describe("a wallet in", () => {
  for (const [kind, newPlace] of Object.entries(usePlaces())) {
    describe(kind, () => {
      for (const [name, behave] of Object.entries(BEHAVIOUR)) it(name, () => behave(newPlace()));
      it("follows a plain model", () => followsModel(newPlace(), 6));
    });
  }
});

describe("a wallet's file", () => {
  const newFile = useWalletFiles();
  const open = (file: string) => unlockWallet(fileStorage(file), KEYED);
  const noteIn = async (file: string) => (await open(file)).loadNote(CHIP_ID);
  const filesBeside = (file: string) => readdirSync(path.dirname(file));
  function stored() {
    const file = newFile();
    writeFileSync(file, BACKUP);
    return file;
  }

  let writer: string;
  let calls: string[];
  const runWriter = (...parameters: unknown[]) =>
    once(spawn(process.execPath, [writer, ...parameters.map(String)], { stdio: "inherit" }), "exit");
  /** Each step of a change, with the note that is stored if the change stops just before it. */
  const steps = () => calls.map((_, i) => ({ step: i + 1, note: i > calls.indexOf("rename") ? "1" : "a note" }));

  before(async () => {
    writer = `${newFile()}.cjs`;
    buildSync({
      entryPoints: [path.join(__dirname, "store-writer.ts")],
      bundle: true,
      platform: "node",
      outfile: writer,
    });
    const wallet = await open(stored());
    calls = await interruptedAt(0, expect.fail, () => count(wallet));
  });

  it("is flushed before it is renamed, and its folder after", () => {
    expect(calls.filter((name) => /write|sync|rename/.test(name))).to.deep.equal(["write", "sync", "rename", "sync"]);
  });

  it("is its owner's alone, in a folder that is too", async () => {
    const file = path.join(path.dirname(newFile()), "new/deep/wallet.json");
    await count(await fromBackup(fileStorage(file)));
    expect([file, path.dirname(file)].map((made) => statSync(made).mode & 0o777)).to.deep.equal([0o600, 0o700]);
  });

  it("needs a passphrase, takes 128 MiB to try one, and is a backup", async () => {
    const file = newFile();
    await refusal(createWallet(fileStorage(file)), "INVALID_PASSPHRASE");
    await createWallet(fileStorage(file), { passphrase: KEYED.passphrase });
    expect(JSON.parse(readFileSync(file, "utf8"))).to.include({ cost: 17 });
    await fromBackup(fileStorage(`${file}.other`));
    const backup = readFileSync(`${file}.other`);
    const copy = await importWallet(memoryStorage(), { backup, backupPassphrase: KEYED.passphrase });
    expect(await copy.getPhrase()).to.equal(PHRASE);
  });

  it("is changed through a link, which stays one", async () => {
    const [file, link] = [stored(), newFile()];
    symlinkSync(file, link);
    await count(await open(link));
    expect([await noteIn(file), lstatSync(link).isSymbolicLink()]).to.deep.equal(["1", true]);
  });

  it("is never made over another file or a folder", async () => {
    const file = newFile();
    writeFileSync(file, "a letter");
    await refusal(createWallet(fileStorage(file), KEYED), "WALLET_EXISTS");
    await refusal(createWallet(fileStorage(path.dirname(file)), KEYED), "STORAGE_FAILED");
    expect(readFileSync(file, "utf8")).to.equal("a letter");
  });

  it("is whole when the disk fails at any step, and the error quotes no path", async () => {
    for (const { step, note } of steps()) {
      const file = stored();
      const wallet = await open(file);
      const fail = () => Promise.reject(Object.assign(new Error(file), { code: "ENOSPC" }));
      const attempt = interruptedAt(step, fail, () => count(wallet));
      // That call only tidies up.
      if (calls[step - 1] === "unlink") await attempt;
      else expect((await refusal(attempt, "STORAGE_FAILED")).message).to.match(/^[^/]+ \(ENOSPC\)\.$/);
      expect([await noteIn(file), filesBeside(file)], `step ${step}`).to.deep.equal([note, ["wallet.json"]]);
    }
  });

  it("is whole when its writer is killed at any step, and the next writer tidies up", async () => {
    for (const { step, note } of steps().slice(calls.indexOf("write"))) {
      const file = stored();
      expect(await runWriter(file, 1, step)).to.deep.equal([null, "SIGKILL"]);
      expect(await noteIn(file), `step ${step}`).to.equal(note);
      await count(await open(file));
      expect(filesBeside(file)).to.deep.equal(["wallet.json"]);
    }
  });

  it("loses no update when another writer comes in at any step", async () => {
    for (const { step } of steps()) {
      const file = stored();
      const [slow, quick] = [await open(file), await open(file)];
      await interruptedAt(
        step,
        () => count(quick),
        () => count(slow),
      );
      expect(await noteIn(file), `step ${step}`).to.equal("2");
    }
  });

  it("stays erased when that happens at any step of a change", async () => {
    for (const { step } of steps()) {
      const file = stored();
      const wallet = await open(file);
      const change = () => count(wallet).catch((error) => expect(error.code).to.equal("WALLET_MISSING"));
      await interruptedAt(step, () => eraseWallet(fileStorage(file)), change);
      expect(filesBeside(file), `step ${step}`).to.deep.equal([]);
    }
  });

  it("loses no update of three processes", async () => {
    const file = stored();
    expect(await Promise.all([1, 2, 3].map(() => runWriter(file, 25)))).to.deep.equal(Array(3).fill([0, null]));
    expect(await noteIn(file)).to.equal("75");
  });
});
