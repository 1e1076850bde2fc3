import { LeanIMT } from "@zk-kit/lean-imt";
import { expect } from "chai";
import { poseidon2 } from "poseidon-lite/poseidon2";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { KEY_MAX, type AbsenceWitness } from "../../sdk/encoding/sanctions";
import { pathInput } from "../../sdk/prover/path-input";
import { SortedTree } from "../../sdk/sanctions/sorted-tree";
import { gadget, zeros } from "./support";

describe("circuit gadgets: LeanPathRoot", () => {
  const DEPTH = 3;
  const path = gadget("lean-path", "LeanPathRoot", { maxDepth: DEPTH });
  const treeOf = (size: number) =>
    new LeanIMT<bigint>(
      (left, right) => poseidon2([left, right]),
      Array.from({ length: size }, (_, i) => BigInt(100 + i)),
    );
  function inputOf(tree: LeanIMT, position: number) {
    const proof = tree.generateProof(position);
    return { leaf: proof.leaf, ...pathInput("a leaf", proof.leaf, proof, DEPTH) };
  }
  const full = treeOf(8);
  const good = inputOf(full, 5);

  it("reaches the root from every leaf of trees of 1 to 8 leaves", async () => {
    for (let size = 1; size <= 8; size++) {
      const tree = treeOf(size);
      for (let i = 0; i < size; i++) expect(await path.accepts(inputOf(tree, i))).to.deep.equal([tree.root]);
    }
  });

  it("reaches another root when the leaf, a side, a sibling or the depth changes", async () => {
    const changes = [{ leaf: 99 }, { index: 4 }, { siblings: good.siblings.with(2, 1n) }, { depth: 2 }];
    for (const change of changes) expect(await path.accepts({ ...good, ...change })).to.not.deep.equal([full.root]);
  });

  it("leaves a removed leaf no path to the new root, at any depth", async () => {
    const tree = treeOf(8);
    tree.update(5, 0n);
    expect(await path.accepts({ ...good, leaf: 0 })).to.deep.equal([tree.root]);
    for (const depth of [0, 1, 2, 3]) expect(await path.accepts({ ...good, depth })).to.not.deep.equal([tree.root]);
  });

  it("refuses a depth or an index out of range", async () => {
    for (const depth of [DEPTH + 1, FIELD_ORDER - 1n]) await path.refuses({ ...good, depth }, "PrefixMask");
    for (const index of [2 ** DEPTH, FIELD_ORDER - 1n]) await path.refuses({ ...good, index }, "Num2Bits");
  });

  it("pins every hint", () => path.pinsEveryHint(good));
});

describe("circuit gadgets: Absent", () => {
  const absent = gadget("absence", "Absent");
  // 10, 20, … 700: nine leaves, so two nodes above them.
  const tree = SortedTree.build(Array.from({ length: 70 }, (_, i) => BigInt(10 * (i + 1))));
  const around = (key: bigint) => (tree.lookUp(key) as { absence: AbsenceWitness }).absence;
  const claim = (key: bigint, witness = around(key)) => ({ enabled: 1, key, root: tree.root, ...witness });
  const [ABOVE_LOW, BELOW_HIGH] = ["low[7] + 1, key", "key + 1, high[7]"];

  it("clears a key in each gap of a leaf, and in the next leaf", async () => {
    for (let key = 5n; key < 100n; key += 10n) await absent.accepts(claim(key));
  });

  it("clears the keys next to a listed one, and the smallest and the largest", async () => {
    for (const key of [639n, 641n, 1n, KEY_MAX - 1n]) await absent.accepts(claim(key));
  });

  it("refuses a listed key as the low or the high end of its gap, within a leaf and between two", async () => {
    for (const key of [10n, 30n, 80n, 700n]) {
      await absent.refuses(claim(key, around(key + 1n)), ABOVE_LOW);
      await absent.refuses(claim(key, around(key - 1n)), BELOW_HIGH);
    }
  });

  it("refuses the sentinels, and a key below zero", async () => {
    for (const key of [0n, FIELD_ORDER - 1n]) await absent.refuses(claim(key, around(1n)), ABOVE_LOW);
    await absent.refuses(claim(KEY_MAX, around(701n)), BELOW_HIGH);
  });

  it("refuses a gap outside the leaf", async () => {
    for (const gap of [8, FIELD_ORDER - 1n]) await absent.refuses({ ...claim(75n), gap }, "PrefixMask");
  });

  it("refuses neighbours that skip a listed key", async () => {
    const witness = around(25n);
    await absent.refuses(claim(30n, { ...witness, leafKeys: witness.leafKeys.with(3, 31n) }), "product[level][8]");
  });

  it("refuses a leaf in the place of a missing child", async () => {
    const witness = { ...around(701n), gap: 0, leafKeys: zeros(9).fill(KEY_MAX, 1) };
    expect(witness.children[0]).to.include(0n);
    await absent.refuses(claim(30n, witness), "product[level][8]");
  });

  it("refuses an inner node as a leaf", async () => {
    // The last node's children, a hash and then zeros, would make a gap from 0 up to whatever follows them.
    const { children } = around(701n);
    const witness = { gap: 7, leafKeys: [...children[0], KEY_MAX], children: [...children.slice(1), zeros(8)] };
    await absent.refuses(claim(30n, witness), "product[level][8]");
  });

  it("refuses a path that breaks at any level, and one to another root", async () => {
    const witness = around(25n);
    for (let level = 0; level < 6; level++) {
      const children = witness.children.with(level, witness.children[level].with(0, 1n));
      await absent.refuses(claim(25n, { ...witness, children }), "product[level][8]");
    }
    await absent.refuses({ ...claim(25n), root: tree.root + 1n }, "node[LEVELS] - root");
  });

  it("asks nothing when it is not enabled", () => absent.accepts({ ...claim(30n, around(5n)), enabled: 0, root: 0 }));

  it("pins every hint", () => absent.pinsEveryHint(claim(25n)));
});
