// What the tests call in a browser's page.
import { expect } from "chai";
import { openDB } from "idb";
import { readDocumentFiles } from "../../sdk/documents/document-files";
import { hostStorage } from "../../sdk/holder/store/host";
import { indexedDbStorage } from "../../sdk/holder/store/indexed-db";
import { createWallet, unlockWallet } from "../../sdk/holder/store/open";
import { refusal } from "../support/refusal";
import { BACKUP, BEHAVIOUR, CHIP_ID, count, followsModel, fromBackup, KEYED } from "./store-behaviour";

/** A keychain that the tabs share, and that takes its time to answer, as a host's bridge does. */
async function keychain(name: string) {
  const database = await openDB(name, 1, { upgrade: (created) => void created.createObjectStore("values") });
  return hostStorage({
    get: (key) => database.get("values", key),
    set: (key, value) => database.put("values", value, key),
    remove: (key) => database.delete("values", key),
  });
}

const storageOf = async (name: string) => (name.startsWith("host") ? keychain(name) : indexedDbStorage(name));
const open = async (name: string) => unlockWallet(await storageOf(name), KEYED);
const { put } = IDBObjectStore.prototype;

function afterPut(action: (store: IDBObjectStore) => void) {
  IDBObjectStore.prototype.put = function (...parameters) {
    IDBObjectStore.prototype.put = put;
    const request = put.apply(this, parameters);
    request.addEventListener("success", () => action(this));
    return request;
  };
}

export const page = {
  behave: (name: string) => BEHAVIOUR[name](() => indexedDbStorage(name)),
  followModel: () => followsModel(() => indexedDbStorage("model"), 6),
  create: async (name: string) => void (await fromBackup(await storageOf(name))),
  note: async (name: string) => (await open(name)).loadNote(CHIP_ID),

  async count(name: string, times: number) {
    const wallet = await open(name);
    for (let i = 0; i < times; i++) await count(wallet);
  },

  async abortWrite(name: string) {
    const wallet = await open(name);
    afterPut((store) => store.transaction.abort());
    return (await refusal(count(wallet), "STORAGE_FAILED")).message;
  },

  /** Resolves when the new text is put, and keeps the transaction from ever committing. */
  async stallWrite(name: string) {
    const wallet = await open(name);
    await new Promise<void>((resolve) => {
      const stall = (store: IDBObjectStore) => store.count().addEventListener("success", () => stall(store));
      afterPut((store) => resolve(stall(store)));
      void count(wallet);
    });
  },

  async storeByHand(name: string, version: number) {
    const database = await openDB(name, version, { upgrade: (created) => void created.createObjectStore("wallet") });
    await database.put("wallet", BACKUP, "wallet");
    database.close();
  },

  async expectTooNew(name: string) {
    await refusal(open(name), "WALLET_TOO_NEW");
    await refusal(createWallet(indexedDbStorage(name), KEYED), "WALLET_TOO_NEW");
    expect(await (await openDB(name)).get("wallet", "wallet")).to.equal(BACKUP);
  },

  async read(names: string[], qrWasm?: string) {
    const fetched = async (name: string) => ({ name, bytes: new Uint8Array(await (await fetch(name)).arrayBuffer()) });
    return readDocumentFiles(await Promise.all(names.map(fetched)), { today: "2026-06-15", qrWasm }).then(
      ({ record }) => record.surname,
      (error) => error.code ?? String(error),
    );
  },
};

Object.assign(globalThis, { storePage: page });
