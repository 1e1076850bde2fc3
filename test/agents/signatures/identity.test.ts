import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { initIdentity, listNamespaces, loadIdentity } from "../../../sdk/agents/sigilum/identity-files";
import { savedForms, seedOf, thrown, useFolder } from "./support";

describe("an agent's identity file", () => {
  const inFolder = useFolder();
  const init = (namespace: string, force?: boolean) => initIdentity({ namespace, homeDir: inFolder(), force });
  const load = (namespace?: string) => loadIdentity({ namespace, homeDir: inFolder() });

  it("is its owner's alone, has the original's fields, and is made once", () => {
    const first = init(" Alice ");
    const file = inFolder("identities/alice/identity.json");
    expect(first).to.include({ namespace: "alice", created: true, identityPath: file });
    expect([file, inFolder("identities/alice")].map((each) => statSync(each).mode & 0o777)).to.eql([0o600, 0o700]);
    const fields = ["version", "namespace", "did", "keyId", "publicKey", "privateKey", "certificate"];
    expect(Object.keys(JSON.parse(readFileSync(file, "utf8")))).to.deep.equal([...fields, "createdAt", "updatedAt"]);
    expect(init("alice")).to.deep.equal({ ...first, created: false });
    expect(readdirSync(inFolder("identities/alice"))).to.deep.equal(["identity.json"]);
  });

  it("keeps the old key when a new one is forced", () => {
    const { identityPath, publicKey } = init("alice");
    const old = readFileSync(identityPath, "utf8");
    const { backupPath } = init("alice", true);
    expect(load().publicKey).not.to.equal(publicKey);
    expect(readFileSync(backupPath!, "utf8")).to.equal(old);
    expect(statSync(backupPath!).mode & 0o777).to.equal(0o600);
  });

  it("reads the same however an editor saved it", () => {
    const { identityPath, publicKey } = init("alice");
    for (const form of savedForms(readFileSync(identityPath, "utf8"))) {
      writeFileSync(identityPath, form);
      expect(load().publicKey).to.equal(publicKey);
    }
  });

  it("names what is spoilt, quotes no key, and is not made anew over it", () => {
    const { identityPath } = init("alice");
    const text = readFileSync(identityPath, "utf8");
    const record = JSON.parse(text);
    const changed = (changes: object) => JSON.stringify({ ...record, ...changes });
    const cases: [string, RegExp][] = [
      ["", /not a JSON object/],
      [text.replace('"privateKey": "', '"privateKey": '), /not a JSON object/],
      [changed({ version: 2 }), /version 1/],
      [changed({ privateKey: "AAAA" }), /32 bytes/],
      [changed({ privateKey: seedOf("other").toString("base64") }), /does not belong/],
      [changed({ did: "did:sigilum:bob" }), /its did/],
      [changed({ certificate: { ...record.certificate, expiresAt: "2099-01-01T00:00:00Z" } }), /not signed/],
    ];
    for (const [spoilt, cause] of cases) {
      writeFileSync(identityPath, spoilt);
      const message = thrown(() => init("alice"), "INVALID_KEY_FILE");
      expect(message).to.match(cause).and.not.include(record.privateKey.slice(0, 8));
      expect(readFileSync(identityPath, "utf8")).to.equal(spoilt);
    }
  });

  it("is refused when others can read it, or when it lies under another name", () => {
    const { identityPath } = init("alice");
    cpSync(inFolder("identities/alice"), inFolder("identities/bob"), { recursive: true });
    expect(thrown(() => load("bob"), "INVALID_KEY_FILE")).to.include("the identity of alice");
    chmodSync(identityPath, 0o640);
    thrown(() => load("alice"), "KEY_EXPOSED");
  });

  it("is found without its name only when it is alone", () => {
    expect(thrown(load, "IDENTITY_NOT_FOUND")).to.include("no identity");
    init("zoe");
    mkdirSync(inFolder("identities/empty"));
    expect(load().namespace).to.equal("zoe");
    init("bob");
    expect(listNamespaces(inFolder())).to.deep.equal(["bob", "zoe"]);
    expect(thrown(load, "IDENTITY_NOT_FOUND")).to.include("several");
    thrown(() => load("eve"), "IDENTITY_NOT_FOUND");
  });

  it("has a name that cannot leave its folder, and says when it cannot be written", () => {
    for (const name of ["../abc", "a/b", "ab", "-abc", "a".repeat(65), "a\nbc"]) {
      thrown(() => init(name), "INVALID_NAMESPACE");
    }
    expect(readdirSync(inFolder())).to.deep.equal([]);
    writeFileSync(inFolder("identities"), "");
    expect(thrown(() => init("alice"), "FILE_UNWRITABLE")).to.include("not a folder");
  });
});
