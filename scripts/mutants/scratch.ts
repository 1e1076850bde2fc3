// The copy of the project in which checks are removed. The checkout is only read.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../sdk/package-root";
import { addSwitches } from "./switches";

const COPIED = [
  ...["circuits", "contracts", "deployments", "ignition", "samples", "scripts", "sdk", "tasks", "test"],
  ...["hardhat.config.ts", "package.json", "tsconfig.json"],
];
const CONFIG_FILE = "hardhat.mutants.cjs";
const CONFIG = `const config = require("./hardhat.config.ts").default;
config.networks.hardhat.allowUnlimitedContractSize = true;
module.exports = config;
`;

/** Fills `root` afresh, but for the compiler's output of an earlier run. */
export function makeScratch(root: string): void {
  mkdirSync(root, { recursive: true });
  if (readdirSync(root).length > 0 && !existsSync(path.join(root, CONFIG_FILE))) {
    throw new Error(`${root} is neither empty nor an earlier scratch copy.`);
  }
  writeFileSync(path.join(root, CONFIG_FILE), CONFIG);
  for (const name of COPIED) {
    rmSync(path.join(root, name), { recursive: true, force: true });
    cpSync(path.join(PACKAGE_ROOT, name), path.join(root, name), { recursive: true });
  }
  const modules = path.join(root, "node_modules");
  if (!existsSync(modules)) symlinkSync(path.join(PACKAGE_ROOT, "node_modules"), modules, "junction");
  addSwitches(root);
}

/** Runs one of this folder's scripts in the copy. All that it prints is progress. */
export function runInScratch(root: string, script: string, args: readonly string[]): void {
  execFileSync(process.execPath, ["--require", "tsx/cjs", path.join("scripts/mutants", script), ...args], {
    cwd: root,
    env: { ...process.env, HARDHAT_CONFIG: path.join(root, CONFIG_FILE), HARDHAT_NETWORK: "hardhat" },
    stdio: ["ignore", process.stderr, process.stderr],
  });
}
