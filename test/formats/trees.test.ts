import { readFileSync } from "node:fs";
import { expect } from "chai";
import { PackedTree, rootOfPath } from "../../sdk/client/packed-tree";
import { decodeTreeSnapshot } from "../../sdk/client/tree-snapshot";
import { readSanctionsTrees } from "../../sdk/sanctions";
import { decodeLatest } from "../../sdk/sanctions/trees-file";
import { readTrustFolder } from "../../sdk/trust";
import { parseTrust } from "../../sdk/trust/trust-file";
import { refusal } from "../support/refusal";
import { address, fixture, fromLaterRelease, jsonOf, word } from "./support";

describe("sanctions trees of version 1", () => {
  const clear = jsonOf("commitments-v1.json").documents[0].record;
  const villain = { id: "101", name: "MADEUPSON, Villain Notreal" };
  const nobody = { id: "102", name: "INVENTED, Nobody" };

  it("open by their pointer, find a listed person in each tree, and clear another", async () => {
    const trees = await readSanctionsTrees(fixture("sanctions-v1"));
    expect(trees).to.deep.include({ listDate: "2026-12-01", entries: [villain, nobody] });
    for (const [tree, entry, facts] of [
      ["number", villain, { issuer: "NOR", nationality: "NOR", number: "ZZ9000001" }],
      ["nameAndBirthDate", villain, { surname: "MADEUPSON", givenNames: "VILLAIN", birthDate: "1971-03-14" }],
      ["nameAndBirthYear", nobody, { surname: "INVENTED", givenNames: "NOBODY", birthDate: "1980-06-02" }],
    ] as const) {
      expect(trees.findListed({ ...clear, ...facts })).to.deep.include({ tree, entries: [entry] });
    }
    expect(trees.findListed(clear)).to.deep.equal([]);
  });

  it("are refused under a later version", async () => {
    await refusal(decodeLatest(fromLaterRelease("sanctions-v1/latest.json")), "TREES_VERSION_UNKNOWN");
  });
});

describe("a trust file of version 1", () => {
  const name = "trust-v1/trust.json";

  it("gives its root, its keys under the ids that revocations name, and all beside them", async () => {
    const { root, contents } = await readTrustFolder(fixture("trust-v1"));
    const { lists, keys, signers, revoked } = jsonOf(name);
    expect(root).to.equal("0x7333582cb9eb21b9e910fc3da89ebe9a802fd5471663cc242b91511182a462ce");
    expect(contents).to.deep.include({ lists, signers, revoked });
    expect(contents.keys.map(({ key }) => key.type)).to.deep.equal(["rsa", "ec"]);
    for (const [i, { country, issuers, name, identifiers, authority, isTest }] of keys.entries()) {
      expect(contents.keys[i]).to.deep.include({
        id: authority,
        country,
        issuers,
        name,
        identifiers,
        authority,
        isTest,
      });
    }
  });

  it("is refused under a later version", () => {
    expect(() => parseTrust(fromLaterRelease(name))).to.throw("is of version 99");
  });
});

describe("an identity tree's snapshot of version 1", () => {
  const ROOT = 11951803760562272453164144382732383351612962489275462511474272023251989594937n;
  const file = () => readFileSync(fixture("identity-tree-v1.bin"));

  it("gives its block, its removal, and paths to its root", async () => {
    const snapshot = await decodeTreeSnapshot(file());
    expect(snapshot).to.deep.include({
      chainId: 31337,
      registry: address("5"),
      block: 40n,
      blockHash: word("6"),
      size: 33,
      removals: [{ block: 39n, position: 4, leaf: 105n }],
    });
    const tree = new PackedTree(snapshot.size, snapshot);
    expect(tree.root).to.equal(ROOT);
    expect([101n, 105n, 133n].map((leaf) => tree.positionOf(leaf))).to.deep.equal([0, undefined, 32]);
    expect(rootOfPath(101n, tree.pathAt(0))).to.equal(ROOT);
  });

  it("is refused under a later version", async () => {
    const later = file();
    later.writeUInt32BE(99, "passtree".length);
    await refusal(decodeTreeSnapshot(later), "TREE_SNAPSHOT_VERSION_UNKNOWN");
  });
});
