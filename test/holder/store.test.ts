import { expect } from "chai";
import fc from "fast-check";
import { contentsOf, formatWallet, parseEnvelope, type Contents } from "../../sdk/holder/store/format";
import { hostStorage } from "../../sdk/holder/store/host";
import { memoryStorage } from "../../sdk/holder/store/memory";
import { createWallet, importWallet, restoreWallet, unlockWallet } from "../../sdk/holder/store/open";
import { generatePhrase, parsePhrase, secretOfPhrase } from "../../sdk/holder/store/phrase";
import { newKey } from "../../sdk/holder/store/sealing";
import { unlockText } from "../../sdk/holder/store/unlock";
import { refusal } from "../support/refusal";
import { BACKUP, BEHAVIOUR, chip, CHIP_ID, count, fromBackup, KEYED, PHRASE, SECRET } from "./store-behaviour";
import keychainFixture from "./store-fixtures/keychain-v1.json";
import { keychainOver } from "./store-places";

describe("a recovery phrase", () => {
  const phrase = "legal winner thank year wave sausage worth useful legal winner thank yellow";
  const words = phrase.split(" ");
  const numbered = words.map((word, i) => `${i + 1}. ${word}`);
  const refused = async (typed: string) =>
    (await refusal((async () => parsePhrase(typed))(), "INVALID_PHRASE")).message;

  // The figure was also computed with OpenSSL's PBKDF2 and HKDF. If it moves, every holder loses their registrations.
  it("gives the pinned secret", () => expect(secretOfPhrase(PHRASE)).to.equal(SECRET));

  it("is new each time", () => expect(generatePhrase()).not.to.equal(generatePhrase()));

  it("is read in any case, spacing and numbering", () => {
    const gap = fc.constantFrom(" ", "  ", "\r\n", ", ", "\t", "\u00a0", "-", ";\u200b");
    const mark = fc.constantFrom("", "#.", "#) ", "(#)", "#: ", "# ", "• ");
    const property = fc.property(gap, mark, fc.mixedCase(fc.constant(phrase)), (between, before, cased) => {
      const typed = cased.split(" ").map((word, i) => before.replace("#", String(i + 1)) + word);
      expect(parsePhrase(`\ufeff${typed.join(between)}\n`)).to.equal(phrase);
    });
    fc.assert(property, { seed: 8 });
  });

  it("is read from numbered columns, in full-width letters, and by four letters a word", () => {
    const rows = numbered.slice(0, 6).map((left, i) => `${left}   ${numbered[i + 6]}`);
    const forms = [
      rows.join("\n"),
      phrase.replace("legal", "ｌｅｇａｌ"),
      words.map((word) => word.slice(0, 4)).join(" "),
    ];
    expect(forms.map(parsePhrase)).to.deep.equal([phrase, phrase, phrase]);
  });

  it("is read with 24 words", () => expect(parsePhrase(`${"zoo ".repeat(23)}vote`)).to.match(/^(zoo ){23}vote$/));

  for (const word of ["sossage", "saus4ge", "sau", "sáusage"]) {
    it(`names the place of "${word}", and not the word`, async () => {
      expect(await refused(words.with(5, word).join(" "))).to.equal(
        "The recovery phrase has a mistake in word 6, which is not on the list of words.",
      );
    });
  }

  it("refuses a missing word, swapped words and an endless text", async () => {
    expect(await refused(words.slice(1).join(" "))).to.include("has 11");
    expect(await refused(words.with(0, words[1]).with(1, words[0]).join(" "))).to.include("does not add up");
    expect(await refused("a".repeat(2001))).to.include("2000 characters");
  });
});

describe("a wallet in memory", () => {
  for (const [name, behave] of Object.entries(BEHAVIOUR)) {
    it(name, () => {
      const storage = memoryStorage();
      return behave(() => storage);
    });
  }

  it("needs no passphrase, and is not opened with one", async () => {
    const storage = memoryStorage();
    await restoreWallet(storage, { phrase: PHRASE });
    expect(await (await unlockWallet(storage)).getPhrase()).to.equal(PHRASE);
    await refusal(unlockWallet(storage, KEYED), "WRONG_PASSPHRASE");
    await refusal(unlockWallet({ ...storage, needsPassphrase: true }), "WALLET_DAMAGED");
  });

  it("refuses a cost out of bounds", async () => {
    for (const cost of [9, 19, 10.5])
      await refusal(createWallet(memoryStorage(), { ...KEYED, cost }), "INVALID_PASSPHRASE");
  });
});

describe("a backup", () => {
  const open = (backup: string | Uint8Array) =>
    importWallet(memoryStorage(), { backup, backupPassphrase: KEYED.passphrase });
  const edited = (change: object) => JSON.stringify({ ...JSON.parse(BACKUP), ...change });
  let contents: Contents;
  before(async () => ({ contents } = await unlockText(BACKUP, KEYED.passphrase)));

  it("of version 1 opens, also as Windows saves it", async () => {
    const wallet = await open(Buffer.from(`\ufeff${BACKUP}\r\n`, "utf16le"));
    expect([await wallet.getPhrase(), await wallet.loadNote(CHIP_ID)]).to.deep.equal([PHRASE, "a note"]);
    expect(await wallet.loadDocumentById(CHIP_ID)).to.deep.equal(chip());
  });

  for (const [what, backup, cause] of [
    ["an empty file", " \n", "empty"],
    ["a credential", '{"format": "passroot.credential"}', "passroot.credential"],
    ["a cost that would exhaust the device", edited({ cost: 30 }), "its cost is"],
    ["a changed salt, as damage and not as a wrong passphrase", edited({ salt: `${"A".repeat(22)}==` }), "changed"],
    ["a huge file", "x".repeat(4 * 2 ** 20 + 1), "4 MiB"],
  ]) {
    it(`refuses ${what}`, async () =>
      expect((await refusal(open(backup), "WALLET_DAMAGED")).message).to.include(cause));
  }

  it("refuses one that is not encrypted", async () => {
    await refusal(open(await formatWallet(contents, undefined)), "WRONG_PASSPHRASE");
  });

  it("lists what a document's bytes say, whatever the backup's catalogue does", async () => {
    const [entry] = contents.documents;
    const documents = [{ ...entry, record: { ...entry.record, surname: "OTHER" } }];
    const wallet = await open(await formatWallet({ ...contents, documents }, await newKey(KEYED.passphrase, 10)));
    expect((await wallet.loadDocumentCatalog()).documents[0].record).to.deep.equal(chip().record);
  });

  it("has a new nonce at each write, and fails on a changed bit whatever its checksum", async () => {
    const key = await newKey(KEYED.passphrase, 10);
    const sealed = async () => parseEnvelope(await formatWallet(contents, key));
    const [first, second] = [await sealed(), await sealed()];
    if (first.encryption === "none" || second.encryption === "none") expect.fail("not encrypted");
    expect(first.nonce).not.to.deep.equal(second.nonce);
    first.ciphertext[20] ^= 1;
    expect([await contentsOf(first, key), await contentsOf(second, key)]).to.deep.equal([undefined, contents]);
  });

  it("holds 32 documents and no more", async () => {
    const [entry] = contents.documents;
    const others = Array.from({ length: 32 }, (_, i) => ({ ...entry, id: String(i).padStart(32, "0") }));
    await formatWallet({ ...contents, documents: [entry, ...others.slice(1)] }, undefined);
    await refusal(formatWallet({ ...contents, documents: [entry, ...others] }, undefined), "WALLET_FULL");
  });
});

describe("a wallet in a host's keychain", () => {
  const stored = () => new Map(Object.entries(keychainFixture));
  const open = (values: Map<string, string>) => unlockWallet(hostStorage(keychainOver(values)));

  it("of version 1 opens", async () => expect(await (await open(stored())).loadNote(CHIP_ID)).to.equal("a note"));

  it("is not taken for a vacancy when it is newer or spoilt", async () => {
    const { passroot_wallet: value } = keychainFixture;
    for (const [other, code, onCreating] of [
      [`2${value.slice(1)}`, "WALLET_TOO_NEW", "WALLET_TOO_NEW"],
      [value.replace("a note", "a nose"), "WALLET_DAMAGED", "WALLET_EXISTS"],
    ]) {
      const values = new Map([["passroot_wallet", other]]);
      await refusal(open(values), code);
      await refusal(createWallet(hostStorage(keychainOver(values))), onCreating);
      expect([...values.values()]).to.deep.equal([other]);
    }
  });

  it("can be created after the first write was cut", async () => {
    const values = new Map<string, string>();
    const small = {
      ...keychainOver(values),
      set: async (key: string, value: string) => values.set(key, value.slice(0, 2048)),
    };
    await refusal(fromBackup(hostStorage(small)), "STORAGE_FAILED");
    await fromBackup(hostStorage(keychainOver(values)));
    expect([...values.keys()]).to.deep.equal(["passroot_wallet"]);
  });

  it("keeps the last change that succeeded, through any run of failed, dropped and cut writes", async () => {
    const fault = fc.constantFrom("none", "none", "none", "throws", "drops", "cuts", "clears");
    const property = fc.asyncProperty(fc.array(fault, { minLength: 12 }), async (faults) => {
      const values = stored();
      const write = async (key: string, value?: string) => {
        const next = faults.shift() ?? "none";
        if (next === "throws") throw new Error(`cannot store ${value}`);
        if (next === "drops") return;
        if (value === undefined || next === "clears") values.delete(key);
        else values.set(key, next === "cuts" ? value.slice(0, value.length / 2) : value);
      };
      const wallet = await unlockWallet(hostStorage({ ...keychainOver(values), set: write, remove: write }));
      for (let done = 0; faults.length > 0;) {
        await count(wallet).then(
          () => done++,
          (error) => expect(`${error.code} ${error.message}`).to.match(/^STORAGE_FAILED [^{]*$/),
        );
        expect(await (await open(values)).loadNote(CHIP_ID)).to.equal(done === 0 ? "a note" : String(done));
      }
    });
    await fc.assert(property, { seed: 8, numRuns: 30 });
  });
});
