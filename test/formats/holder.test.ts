import { expect } from "chai";
import { documentSigner, identityOf } from "../../sdk/documents/document";
import { endpointScope } from "../../sdk/encoding/backend";
import { commitmentOf, documentNullifierOf, hashSecret, nullifierOf } from "../../sdk/encoding/identity";
import { hashPolicy } from "../../sdk/encoding/policy";
import { contractScope } from "../../sdk/encoding/scope";
import { signerLeaf } from "../../sdk/encoding/signer";
import { parseWalletConfig } from "../../sdk/holder/browser/config";
import { openJournal } from "../../sdk/holder/machine/journal";
import { fileStorage } from "../../sdk/holder/node/file-store";
import { parseProofRequest } from "../../sdk/holder/requests/parse";
import { memoryStorage } from "../../sdk/holder/store/memory";
import { importWallet, unlockWallet } from "../../sdk/holder/store/open";
import type { Wallet } from "../../sdk/holder/store/types";
import { decodeProof } from "../../sdk/holder/wire";
import { refusal } from "../support/refusal";
import {
  address,
  fixture,
  fromLaterRelease,
  jsonOf,
  proofWith,
  REGISTRATION,
  textOf,
  word,
  WRITTEN_AT,
} from "./support";

const PASSPHRASE = "throwaway passphrase";

describe("a wallet of version 1", () => {
  const pinned = jsonOf("commitments-v1.json");
  const catalog = {
    documents: pinned.documents.map(({ id, documentType, record }) => ({ id, documentType, record })),
    selectedId: pinned.documents[1].id,
  };
  const fromBackup = (backup: string) => importWallet(memoryStorage(), { backup, backupPassphrase: PASSPHRASE });
  let wallet: Wallet;
  before(async () => (wallet = await unlockWallet(fileStorage(fixture("wallet-v1.json")), { passphrase: PASSPHRASE })));

  it("opens with its phrase, its four documents and its selection", async () => {
    expect(await wallet.getPhrase()).to.equal(`${"abandon ".repeat(11)}about`);
    expect(await wallet.loadDocumentCatalog()).to.deep.equal(catalog);
  });

  it("is imported as a backup, and knows each of its documents again", async () => {
    const imported = await fromBackup(textOf("wallet-v1.json"));
    expect(await imported.loadDocumentCatalog()).to.deep.equal(catalog);
    for (const { id } of catalog.documents) {
      expect(await imported.loadNote(id)).to.equal(await wallet.loadNote(id));
      expect(await imported.saveDocument((await imported.loadDocumentById(id))!)).to.equal(id);
    }
  });

  // Registries hold these numbers. If one moves, holders can no longer prove, or can register twice.
  for (const { id, documentType, record, commitment, documentNullifier, signerLeaf: leaf } of pinned.documents) {
    it(`gives the commitment, document nullifier and signer that its ${documentType} registered with`, async () => {
      const document = (await wallet.loadDocumentById(id))!;
      expect(document).to.deep.include({ documentType, record });
      expect(commitmentOf(identityOf(document), hashSecret(await wallet.getSecret()))).to.equal(BigInt(commitment));
      expect(documentNullifierOf(document)).to.equal(BigInt(documentNullifier));
      expect(signerLeaf(documentSigner(document))).to.equal(BigInt(leaf));
    });
  }

  it("gives the nullifiers by which a contract and a backend know its holder", async () => {
    const secret = await wallet.getSecret();
    expect({
      contract: String(nullifierOf(secret, contractScope(address("3"), "club"))),
      endpoint: String(nullifierOf(secret, endpointScope("https://club.example/verify", "club"))),
    }).to.deep.equal(pinned.nullifiers);
  });

  it("proves a stored policy under the hash that it was stored with", () => {
    expect(hashPolicy(pinned.policy)).to.equal(BigInt(pinned.policyHash));
  });

  it("is refused as too new under a later version", async () => {
    await refusal(fromBackup(fromLaterRelease("wallet-v1.json")), "WALLET_TOO_NEW");
  });

  describe("has a journal that", () => {
    const place = { id: pinned.documents[0].id, chainId: 31337, hub: address("1") };

    it("holds a signer's enrolment and a registration under way", async () => {
      const journal = openJournal(wallet, place);
      expect(await journal.read("signer")).to.deep.equal({ sentAfter: "7", slot: { from: address("2"), nonce: 3 } });
      const { job, proof } = await journal.read("registration");
      expect(job).to.deep.equal({ date: "2026-12-01", root: "21", index: 1, siblings: ["22"] });
      expect(decodeProof(proof!)).to.deep.equal(REGISTRATION);
    });

    it("knows a request that was answered", async () => {
      const [chainId, user, consumer] = [31337, address("2"), address("3")];
      const asker = { version: 1, id: "request-of-the-fixture", appName: "Club" };
      const request = parseProofRequest({ ...asker, chainId, scopeSeed: "club", user, consumer });
      const { proof, ...entry } = await openJournal(wallet, place).read(request);
      expect(entry).to.deep.equal({
        provedAt: WRITTEN_AT,
        isOut: true,
        delivered: true,
        transactionHash: word("4"),
        calledBack: true,
      });
      expect(decodeProof(proof!)).to.deep.equal({
        documentType: "passport",
        context: { chainId, consumer, user, userData: "0x" },
        proof: proofWith(12),
      });
    });

    it("is refused under a later version", async () => {
      const note = JSON.stringify({ ...JSON.parse((await wallet.loadNote(place.id))!), version: 99 });
      const journal = openJournal({ ...wallet, loadNote: async () => note }, place);
      await refusal(journal.read("registration"), "JOURNAL_UNREADABLE");
    });
  });
});

describe("a web wallet's configuration of version 1", () => {
  const name = "wallet-config-v1.json";

  it("gives its network", () => {
    expect(parseWalletConfig(textOf(name)).networks).to.deep.equal(jsonOf(name).networks);
  });

  it("is refused under a later version", () => {
    expect(() => parseWalletConfig(fromLaterRelease(name))).to.throw('"version": must be 1');
  });
});
