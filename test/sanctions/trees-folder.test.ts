import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { hashSnapshot, sanctionsLookups } from "../../sdk/encoding/sanctions";
import { readSanctionsTrees, writeSanctionsTrees } from "../../sdk/sanctions";
import { decodeTrees, encodeTrees } from "../../sdk/sanctions/trees-file";
import { expectRefusal, holder, LIST_DATE, person, treesOf, useFolders } from "./support";

describe("stored sanctions trees", () => {
  const folderOf = useFolders();
  const trees = treesOf(person(), person({ id: "2", names: ["OTHER, Name"], birthDates: ["1980-03"] }));
  const snapshot = hashSnapshot(trees.roots);
  let text: string;
  before(async () => (text = await encodeTrees(trees)));

  it("answer as the built ones do", async () => {
    const folder = path.join(folderOf(), "new", "folder");
    const file = await writeSanctionsTrees(trees, folder);
    expect(readdirSync(folder)).to.have.members(["latest.json", path.basename(file)]);
    const opened = await readSanctionsTrees(folder);
    expect(opened).to.deep.include({ listDate: LIST_DATE, roots: trees.roots });
    expect(opened.findListed(holder())).to.deep.equal(trees.findListed(holder())).and.to.have.length(1);
    for (const { tree, key } of sanctionsLookups(holder({ surname: "CLEAR" }))) {
      expect(opened.absenceWitness(tree, key)).to.deep.equal(trees.absenceWitness(tree, key));
    }
  });

  it("keep the previous snapshot beside the latest", async () => {
    const [folder, newer] = [folderOf(), treesOf(person())];
    const file = await writeSanctionsTrees(trees, folder);
    await writeSanctionsTrees(newer, folder);
    expect((await readSanctionsTrees(folder)).roots).to.deep.equal(newer.roots);
    expect((await readSanctionsTrees(folder, { snapshot })).roots).to.deep.equal(trees.roots);
    expect(readFileSync(file, "utf8")).to.equal(text);
  });

  it("do not clear a person whose key was taken out, even under a fresh checksum", async () => {
    const file = JSON.parse(text);
    const key = `0x${sanctionsLookups(holder())[2]!.key.toString(16)}`;
    file.body.trees.nameAndBirthDate.keys = file.body.trees.nameAndBirthDate.keys.filter((k: string) => k !== key);
    file.sha256 = createHash("sha256").update(JSON.stringify(file.body)).digest("hex");
    const forged = await decodeTrees(JSON.stringify(file), snapshot);
    await expectRefusal(() => forged.findListed(holder()), "TREES_DAMAGED", /path does not lead to its root/);
  });

  it("are refused for another snapshot", () =>
    expectRefusal(() => decodeTrees(text, snapshot + 1n), "TREES_DAMAGED", /another snapshot/));

  it("are refused in a later version", () =>
    expectRefusal(() => decodeTrees(text.replace('"version":1', '"version":2'), snapshot), "TREES_VERSION_UNKNOWN"));

  it("name a folder that has none, and one that cannot be written", async () => {
    const folder = folderOf({ file: "" });
    await expectRefusal(() => readSanctionsTrees(folder), "TREES_NOT_FOUND", /lacks latest.json/);
    await expectRefusal(
      () => writeSanctionsTrees(trees, path.join(folder, "file")),
      "TREES_NOT_WRITTEN",
      /not a folder/,
    );
  });
});
