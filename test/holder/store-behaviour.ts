// What a wallet does over any storage. It has nothing of Node's or mocha's, so that it runs in a browser too.
import { expect } from "chai";
import fc from "fast-check";
import { decodeDocument } from "../../sdk/documents/encoded-document";
import {
  createWallet,
  eraseWallet,
  hasWallet,
  importWallet,
  restoreWallet,
  unlockWallet,
} from "../../sdk/holder/store/open";
import type { StorageAdapter, Wallet } from "../../sdk/holder/store/types";
import { refusal } from "../support/refusal";
import aadhaarFixture from "./store-fixtures/aadhaar-v1.json";
import chipFixture from "./store-fixtures/chip-v1.json";
import walletFixture from "./store-fixtures/wallet-v1.json";

export const PHRASE = `${"abandon ".repeat(11)}about`;
export const SECRET = 8258446199516919725469759696686017109446006464722622329126941016654777279386n;
export const CHIP_ID = "e6cac406769abfc665d54ac5bd463034";
export const KEYED = { passphrase: "correct horse", cost: 10 };
/** The phrase, and the sample passport with the note "a note", under the passphrase above. */
export const BACKUP = JSON.stringify(walletFixture);

export const chip = () => decodeDocument(JSON.stringify(chipFixture));
const aadhaar = () => decodeDocument(JSON.stringify(aadhaarFixture));

export const fromBackup = (storage: StorageAdapter) =>
  importWallet(storage, { ...KEYED, backup: BACKUP, backupPassphrase: KEYED.passphrase });

export const count = (wallet: Wallet) => wallet.updateNote(CHIP_ID, (note) => String((Number(note) || 0) + 1));

const idsOf = async (wallet: Wallet) => (await wallet.loadDocumentCatalog()).documents.map(({ id }) => id);

async function expectUntouched(storage: StorageAdapter, attempts: [attempt: () => Promise<unknown>, code: string][]) {
  const before = await storage.read();
  for (const [attempt, code] of attempts) await refusal(attempt(), code);
  expect(await storage.read()).to.equal(before);
}

/** Gives a new adapter over one place, which starts empty, as another tab or a later run would have. */
type Place = () => StorageAdapter;

export const BEHAVIOUR: Record<string, (place: Place) => Promise<void>> = {
  async "stores a new secret before it gives the wallet"(place) {
    expect(await hasWallet(place())).to.equal(false);
    await refusal(unlockWallet(place(), KEYED), "WALLET_MISSING");
    const phrase = await (await createWallet(place(), KEYED)).getPhrase();
    expect(phrase.split(" ")).to.have.length(12);
    expect(await (await unlockWallet(place(), KEYED)).getPhrase()).to.equal(phrase);
  },

  async "has the same secret and ids when restored from its phrase"(place) {
    const wallet = await restoreWallet(place(), { ...KEYED, phrase: PHRASE.toUpperCase() });
    expect(await wallet.getSecret()).to.equal(SECRET);
    expect(await wallet.saveDocument(chip())).to.equal(CHIP_ID);
    expect(await wallet.loadDocumentById(CHIP_ID)).to.deep.equal(chip());
    expect(await place().read()).not.to.match(/abandon|SPECIMEN|e6cac406/);
  },

  async "never overwrites a secret"(place) {
    await fromBackup(place());
    await expectUntouched(place(), [
      [() => createWallet(place(), KEYED), "WALLET_EXISTS"],
      [() => restoreWallet(place(), { ...KEYED, phrase: PHRASE }), "WALLET_EXISTS"],
      [() => fromBackup(place()), "WALLET_EXISTS"],
    ]);
  },

  async "lets one of three that are created at once win"(place) {
    const results = await Promise.allSettled([1, 2, 3].map(() => createWallet(place(), KEYED)));
    const outcomes = results.map((result) => (result.status === "rejected" ? result.reason.code : "made"));
    expect(outcomes).to.have.members(["made", "WALLET_EXISTS", "WALLET_EXISTS"]);
    await results.find((result) => result.status === "fulfilled")!.value.getPhrase();
  },

  async "is untouched by a wrong passphrase and by a refused change"(place) {
    const wallet = await fromBackup(place());
    const forged = { ...chip(), dg1: new Uint8Array() };
    await expectUntouched(place(), [
      [() => unlockWallet(place(), { passphrase: "correct horsE" }), "WRONG_PASSPHRASE"],
      [() => unlockWallet(place()), "WRONG_PASSPHRASE"],
      [() => wallet.changePassphrase("short"), "INVALID_PASSPHRASE"],
      [() => wallet.saveDocument(forged), "FILE_EMPTY"],
      [() => wallet.selectDocument("other"), "DOCUMENT_NOT_FOUND"],
      [() => wallet.updateNote(CHIP_ID, () => "x".repeat(32_769)), "WALLET_FULL"],
    ]);
  },

  async "leaves a newer or damaged wallet as it is"(place) {
    const wallet = await fromBackup(place());
    const whole = (await place().read())!;
    for (const [text, code] of [
      [whole.replace('"version": 1', '"version": 2'), "WALLET_TOO_NEW"],
      [whole.slice(0, -100), "WALLET_DAMAGED"],
    ]) {
      await place().replace(await place().read(), text);
      await expectUntouched(place(), [
        [() => unlockWallet(place(), KEYED), code],
        [() => count(wallet), code],
        [() => createWallet(place(), KEYED), "WALLET_EXISTS"],
      ]);
    }
  },

  async "is untouched by an import that fails"(place) {
    await refusal(importWallet(place(), { ...KEYED, backup: BACKUP, backupPassphrase: "wrong" }), "WRONG_PASSPHRASE");
    const wallet = await createWallet(place(), KEYED);
    await expectUntouched(place(), [
      [() => wallet.importBackup(BACKUP, "wrong"), "WRONG_PASSPHRASE"],
      [() => wallet.importBackup(BACKUP.slice(0, 500), KEYED.passphrase), "WALLET_DAMAGED"],
      [() => wallet.importBackup(BACKUP, KEYED.passphrase), "OTHER_WALLET"],
    ]);
  },

  async "exports all that it holds, and merges a backup of its own"(place) {
    const wallet = await restoreWallet(place(), { ...KEYED, phrase: PHRASE });
    const id = await wallet.saveDocument(aadhaar());
    await wallet.importBackup(BACKUP, KEYED.passphrase);
    await count(wallet);
    await wallet.importBackup(BACKUP, KEYED.passphrase);
    const backup = await wallet.exportBackup("another one");
    await eraseWallet(place());

    const copy = await importWallet(place(), { ...KEYED, backup, backupPassphrase: "another one" });
    expect(await idsOf(copy)).to.deep.equal([id, CHIP_ID]);
    expect([(await copy.loadDocumentCatalog()).selectedId, await copy.loadNote(CHIP_ID)]).to.deep.equal([id, "1"]);
    expect(await copy.loadDocumentById(id)).to.deep.equal(aadhaar());
  },

  async "changes its passphrase, and locks whoever has the old one"(place) {
    const [wallet, other] = [await fromBackup(place()), await unlockWallet(place(), KEYED)];
    await wallet.changePassphrase("caf\u00e9 au lait");
    await count(wallet);
    await expectUntouched(place(), [
      [() => count(other), "WALLET_LOCKED"],
      [() => unlockWallet(place(), KEYED), "WRONG_PASSPHRASE"],
    ]);
    expect(await (await unlockWallet(place(), { passphrase: "cafe\u0301 au lait" })).loadNote(CHIP_ID)).to.equal("1");
  },

  async "gives no secret once it is locked, erased or replaced"(place) {
    const [locked, stale] = [await fromBackup(place()), await unlockWallet(place(), KEYED)];
    locked.lock();
    await refusal(locked.getSecret(), "WALLET_LOCKED");
    expect(await stale.getSecret()).to.equal(SECRET);
    await eraseWallet(place());
    await refusal(stale.getSecret(), "WALLET_MISSING");
    await createWallet(place(), KEYED);
    await expectUntouched(place(), [[() => count(stale), "WALLET_LOCKED"]]);
  },

  async "loses no update of three writers"(place) {
    const wallets = [await fromBackup(place()), await unlockWallet(place(), KEYED), await unlockWallet(place(), KEYED)];
    await Promise.all(wallets.flatMap((wallet) => [1, 2, 3, 4].map(() => count(wallet))));
    expect(await wallets[0].loadNote(CHIP_ID)).to.equal("12");
  },
};

/** Two wallets over one place take random turns, and both must agree with a plain list after each. */
export async function followsModel(place: Place, numRuns: number) {
  const documents = [chip(), aadhaar()];
  const step = fc.record({
    action: fc.constantFrom("save", "select", "delete", "note"),
    writer: fc.nat(1),
    which: fc.nat(1),
    note: fc.option(fc.string({ unit: "binary" }), { nil: undefined }),
  });
  const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 12 }), async (steps) => {
    await eraseWallet(place());
    const wallets = [await restoreWallet(place(), { ...KEYED, phrase: PHRASE }), await unlockWallet(place(), KEYED)];
    const ids = ["unsaved", "unsaved"];
    const notes = new Map<string, string | undefined>();
    let selected: string | null = null;
    for (const { action, writer, which, note } of steps) {
      const [wallet, reader, id] = [wallets[writer], wallets[1 - writer], ids[which]];
      const changes = {
        select: () => wallet.selectDocument(id),
        delete: () => wallet.deleteDocument(id),
        note: () => wallet.updateNote(id, () => note),
      };
      if (action === "save") {
        selected = ids[which] = await wallet.saveDocument(documents[which]);
        notes.set(selected, notes.get(selected));
      } else if (notes.has(id)) {
        await changes[action]();
        if (action === "select") selected = id;
        if (action === "note") notes.set(id, note);
        if (action === "delete" && notes.delete(id) && selected === id) selected = [...notes.keys()].at(-1) ?? null;
      } else await refusal(changes[action](), "DOCUMENT_NOT_FOUND");
      expect(await idsOf(reader)).to.deep.equal([...notes.keys()]);
      expect((await reader.loadDocumentCatalog()).selectedId).to.equal(selected);
      for (const [noted, text] of notes) expect(await reader.loadNote(noted)).to.equal(text);
    }
  });
  await fc.assert(property, { seed: 8, numRuns });
}
