import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { CIRCUITS } from "../../sdk/prover/circuits";
import { compile } from "../../sdk/prover/keys/compile";
import { loadManifest, MANIFEST_FILE, manifestEntry } from "../../sdk/prover/keys/manifest";
import { readSources, sourceHash, type CircuitSpec } from "../../sdk/prover/keys/sources";
import { refusal, useScratchFolder } from "./keys-fixture";

const TOP = `pragma circom 2.2.0;
include "parts/square.circom";
template Top(N) {
    signal input in;
    signal output out <== Square()(in + N);
}
`;
const SQUARE = `pragma circom 2.2.0;
template Square() {
    signal input in;
    signal output out <== in * in;
}
`;

describe("a circuit's sources", () => {
  const scratch = useScratchFolder();

  function save({ top = TOP, square = SQUARE } = {}): CircuitSpec {
    const folder = mkdtempSync(scratch("source "));
    mkdirSync(path.join(folder, "parts"));
    writeFileSync(path.join(folder, "top.circom"), top);
    writeFileSync(path.join(folder, "parts", "square.circom"), square);
    const file = path.join(folder, "top.circom");
    return { file, template: "Top", parameters: { n: 1 }, publicInputs: [], optimization: "O1" };
  }

  const harmless = {
    "another folder": TOP,
    "CRLF and a byte-order mark": `\uFEFF${TOP.replaceAll("\n", "\r\n")}`,
    "line comments": `// include "missing.circom";\n${TOP.replace("in;", 'in; // a "quote')}`,
    "a block comment": TOP.replace("template", "/* one\n two // */\n\ntemplate"),
    indentation: TOP.replaceAll("    ", "\t"),
  };
  for (const [name, top] of Object.entries(harmless)) {
    it(`keep their hash with ${name}`, () => {
      expect(sourceHash(save({ top }))).to.equal(sourceHash(save()));
    });
  }

  const changes: Record<string, () => CircuitSpec> = {
    "an included file": () => save({ square: SQUARE.replace("in * in", "in * in + 1") }),
    "a parameter": () => ({ ...save(), parameters: { n: 2 } }),
    "the template": () => ({ ...save(), template: "Square" }),
    "the public inputs": () => ({ ...save(), publicInputs: ["in"] }),
    "the optimization": () => ({ ...save(), optimization: "O2" }),
  };
  for (const [name, change] of Object.entries(changes)) {
    it(`change their hash with ${name}`, () => {
      expect(sourceHash(change())).not.to.equal(sourceHash(save()));
    });
  }

  it("name an include that is missing", async () => {
    const spec = save({ top: TOP.replace("square", "cube") });
    expect(await refusal("COMPILE_FAILED", () => sourceHash(spec))).to.contain("parts/cube.circom");
  });

  it("report a compiler error at its original file and line", async () => {
    const spec = save({ square: `// one\n\n${SQUARE.replace("in * in", "in * unknown")}` });
    const message = await refusal("COMPILE_FAILED", () => compile(readSources(spec), mkdtempSync(scratch("out "))));
    expect(message).to.contain("Undeclared symbol").and.contain("square.circom:6");
  });
});

describe("the key manifest", () => {
  const scratch = useScratchFolder();

  for (const [name, row] of Object.entries(CIRCUITS)) {
    it(`is fresh for ${name}`, () => {
      expect(manifestEntry(name).sourceHash, `run \`npm run keys:dev ${name}\``).to.equal(sourceHash(row));
    });
  }

  it("says that anyone can forge, and gives all keys one delta that is not gamma", () => {
    const { warning, circuits } = loadManifest();
    const keys = Object.values(circuits).map(({ verificationKey }) => verificationKey);
    expect(warning).to.contain("anyone can forge");
    expect(new Set(keys.map(({ delta }) => String(delta))).size).to.equal(1);
    expect(keys[0].delta).not.to.deep.equal(keys[0].gamma);
  });

  it("names the command that adds a missing circuit", async () => {
    expect(await refusal("STALE_MANIFEST", () => manifestEntry("constructor"))).to.contain(
      "npm run keys:dev constructor",
    );
  });

  function load(edit: (text: string) => string) {
    writeFileSync(scratch("manifest.json"), edit(readFileSync(MANIFEST_FILE, "utf8")));
    return loadManifest(scratch("manifest.json"));
  }

  it("reads the same when saved on Windows", () => {
    expect(load((text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`)).to.deep.equal(loadManifest());
  });

  it("is refused when cut, or of another version", async () => {
    expect(await refusal("INVALID_MANIFEST", () => load((text) => text.slice(0, 500)))).to.contain("not JSON");
    const newer = (text: string) => text.replace('"version": 1', '"version": 2');
    expect(await refusal("INVALID_MANIFEST", () => load(newer))).to.contain("is in version 2");
  });
});
