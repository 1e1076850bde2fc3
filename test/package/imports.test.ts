import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { PACKAGE_ROOT } from "../../sdk/package-root";

/** A file may import from its own part and from those in earlier rows. The longest path that fits names its part. */
const LAYERS = [
  ["sdk/package-root", "sdk/types", "package.json", "deployments"],
  ["sdk/encoding"],
  ["sdk/local", "sdk/server", "sdk/deployments", "sdk/documents", "sdk/sanctions"],
  ["sdk/trust", "sdk/issuer"],
  ["sdk/attestation"],
  ["sdk/client", "sdk/prover"],
  ["sdk/updater", "sdk/backend", "ignition"],
  ["sdk/holder", "sdk/agents", "sdk/testing"],
  ["sdk/prover-service", "sdk/gate", "sdk/service"],
  ["sdk/cli", "tasks"],
  // These modules read the network's key manifest through Hardhat, and only Hardhat loads them.
  ["ignition/modules/Passroot"],
  ["ignition/modules/ProofOfHuman", "ignition/modules/SanctionsUpdater"],
  ["web/shared", "web/assets"],
  ["web/wallet", "web/dapp", "web/gate", "web/dashboard", "examples"],
];
const FOLDERS = ["sdk", "ignition", "tasks", "web", "examples"];

const partOf = (file: string) =>
  LAYERS.flat()
    .filter((part) => file === part || file.startsWith(`${part}/`) || file.startsWith(`${part}.`))
    .sort((a, b) => b.length - a.length)[0];
const layerOf = (file: string) => LAYERS.findIndex((layer) => layer.includes(partOf(file)));

const modules = FOLDERS.flatMap((folder) =>
  readdirSync(path.join(PACKAGE_ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => `${folder}/${file.replaceAll(path.sep, "/")}`),
);

function importsOf(file: string) {
  const text = readFileSync(path.join(PACKAGE_ROOT, file), "utf8");
  const found = text.matchAll(/^(?:import|export) (type )?(?:[^;"]*? from )?"(\.[^"]*)"|\bimport\("(\.[^"]*)"\)/gm);
  return [...found].map(([, typeOnly, named, lazy]) => {
    const base = path.posix.join(path.posix.dirname(file), named ?? lazy);
    const target = [`${base}.ts`, `${base}.tsx`, `${base}/index.ts`].find((name) => modules.includes(name)) ?? base;
    return { target, atLoad: !typeOnly && !lazy };
  });
}

describe("the source's imports", () => {
  const imports = new Map(modules.map((file) => [file, importsOf(file)]));

  it("belong to files that each have a layer", () => {
    expect(imports.get("sdk/cli/main.ts")).to.deep.include({ target: "sdk/encoding/errors.ts", atLoad: true });
    expect(modules.filter((file) => layerOf(file) < 0)).to.deep.equal([]);
  });

  it("point one way", () => {
    const pointsDown = (file: string, target: string) => layerOf(target) >= 0 && layerOf(target) < layerOf(file);
    const wrong = [...imports].flatMap(([file, found]) =>
      found
        .filter(({ target }) => partOf(target) !== partOf(file) && !pointsDown(file, target))
        .map(({ target }) => `${file} imports ${target}`),
    );
    expect(wrong).to.deep.equal([]);
  });

  it("never lead back to a module that is still loading", () => {
    const loaded = new Set<string>();
    const cycles: string[] = [];
    function load(file: string, loading: string[]) {
      if (loading.includes(file)) cycles.push([...loading.slice(loading.indexOf(file)), file].join(" → "));
      if (loaded.has(file)) return;
      loaded.add(file);
      for (const { target, atLoad } of imports.get(file) ?? []) if (atLoad) load(target, [...loading, file]);
    }
    for (const file of modules) load(file, []);
    expect(cycles).to.deep.equal([]);
  });
});
