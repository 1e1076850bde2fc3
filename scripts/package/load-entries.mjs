// Copied into a project that has installed passroot, and run there with the names of the entries.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
const bases = [require("passroot").PassrootError, (await import("passroot")).PassrootError];

for (const entry of process.argv.slice(2)) {
  const formats = [require(entry), await import(entry)];
  const [required, imported] = formats.map((exported) => Object.keys(exported).sort());
  assert.notDeepEqual(required, [], `${entry} exports nothing`);
  assert.deepEqual(imported, required, `${entry} differs between import and require`);

  for (const [index, exported] of formats.entries()) {
    for (const name of required.filter((key) => key.endsWith("Error") && key !== "PassrootError")) {
      assert(exported[name].prototype instanceof Error, `${name} is no error`);
      assert(Object.prototype.isPrototypeOf.call(bases[index], exported[name]), `${name} has another base class`);
    }
  }
}

for (const { parseAadhaar } of [require("passroot/documents"), await import("passroot/documents")]) {
  for (const base of bases) assert.throws(() => parseAadhaar("not a code"), base);
}

// An entry leaves out the files that are loaded on demand, and each of those could have an import that Node refuses.
const root = path.dirname(require.resolve("passroot/package.json"));
for (const file of readdirSync(path.join(root, "dist"), { recursive: true })) {
  if (!file.endsWith(".js") || /^web[\\/]|(^|[\\/.])(main|worker|child)\.js$/.test(file)) continue;
  await import(pathToFileURL(path.join(root, "dist", file)).href);
}

// What is found by its path: WebAssembly, a worker thread and a child process.
for (const format of ["cjs", "esm"]) {
  const load = (module) => import(pathToFileURL(path.join(root, "dist", format, "sdk", `${module}.js`)).href);
  const sample = (name) => path.join(root, "samples", name);

  const { readAadhaarPicture } = await load("documents/aadhaar-picture");
  const { parseAadhaar } = await load("documents/index");
  const { readQrWasm } = await load("documents/saved-file");
  const code = await readAadhaarPicture(readFileSync(sample("aadhaar/qr.png")), readQrWasm);
  assert.deepEqual(code, parseAadhaar(readFileSync(sample("aadhaar/qr.txt"), "utf8")));

  const curve = await (await load("prover/keys/curve")).curveCode();
  const { Multiplier } = await load("prover/keys/multiplier");
  const multiplier = new Multiplier(curve, { expected: { g1m: 1, g2m: 1 }, threads: 1 });
  const one = Uint8Array.from({ length: 32 }, (_, index) => Number(index === 0));
  assert.deepEqual(await multiplier.multiply("g1m", one), Buffer.from(curve.generators.g1m));
  await multiplier.close();

  const { buildSanctionsTrees, readSanctionsList } = await load("sanctions/index");
  const list = await readSanctionsList(sample("sdn.xml"));
  const { createProver } = await load("updater/prover");
  assert.deepEqual((await createProver().build(list)).roots, buildSanctionsTrees(list).roots);
}

assert.match(require("passroot/artifacts/IdentityVerificationHub.json").bytecode, /^0x60/);
require.resolve("passroot/contracts/abstract/SelfVerificationRoot.sol");
assert.throws(() => require.resolve("passroot/contracts/test/RecordingConsumer.sol"), { code: "MODULE_NOT_FOUND" });
