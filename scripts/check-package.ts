// Checks the package as users get it: `npm run check:package`. Name steps to run only those, as in `-- lint tarball`.
import assert from "node:assert/strict";
import { copyFileSync, lstatSync, readdirSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { PACKAGE_ROOT } from "../sdk/package-root";
import { install, makeProject, packTarball, removeProject, run } from "../test/support/package";
import { bundleForBrowser, MAX_BROWSER_BYTES } from "./package/browser";
import { ENTRIES } from "./package/layout";

const ENTRY_NAMES = ENTRIES.map(({ name }) => name);
const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

function step(name: string, work: () => unknown): void {
  const start = Date.now();
  const result = work();
  const note = typeof result === "string" ? `: ${result}` : "";
  console.log(`ok  ${name}${note} (${Math.round((Date.now() - start) / 1000)} s)`);
}

function sizeOf(folder: string): string {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const stats = files.map((file) => lstatSync(path.join(folder, file))).filter((stat) => stat.isFile());
  return `${megabytes(stats.reduce((sum, { size }) => sum + size, 0))} in ${path.basename(folder)}`;
}

function demo(project: string): void {
  const result = JSON.parse(run(project, "npx", "--no", "--", "passroot", "demo", "--json")) as Record<string, unknown>;
  const { verified, sanctionedRefused, attested } = result;
  assert.deepEqual([verified, sanctionedRefused, attested], [true, true, true]);
}

/** Installs `spec` into an empty folder, which is removed afterwards. */
function installed(label: string, spec: string, checks: (project: string) => void): void {
  const project = makeProject();
  try {
    step(`install from ${label}`, () => {
      install(project, spec);
      return sizeOf(path.join(project, "node_modules"));
    });
    checks(project);
    step(`demo from ${label}`, () => demo(project));
  } finally {
    removeProject(project);
  }
}

function checkEntries(project: string): void {
  step("every entry, by import and by require", () => {
    copyFileSync(path.join(__dirname, "package/load-entries.mjs"), path.join(project, "load-entries.mjs"));
    run(project, process.execPath, "load-entries.mjs", ...ENTRY_NAMES);
  });
  step("browser bundle", () => {
    const { eagerBytes, lazyBytes } = bundleForBrowser("passroot", project);
    assert(eagerBytes <= MAX_BROWSER_BYTES, `The bundle has ${eagerBytes} bytes gzipped.`);
    return `${eagerBytes} bytes gzipped, and ${lazyBytes} on demand`;
  });
  for (const entry of ["passroot/holder", "passroot/holder/requests"]) {
    step(`browser bundle of ${entry}`, () => {
      const { eagerBytes, lazyBytes } = bundleForBrowser(entry, project);
      return `${eagerBytes} bytes gzipped, and ${lazyBytes} on demand`;
    });
  }
}

/** Makes `folder` a repository of the checkout as it is now, so that changes are checked before they are committed. */
function commitWorkingTree(folder: string): void {
  const git = (...args: string[]): string => run(folder, "git", ...args);
  const author = ["-c", "user.name=passroot", "-c", "user.email=check@passroot.invalid", "-c", "commit.gpgsign=false"];
  git("init", "--quiet");
  git("--work-tree", PACKAGE_ROOT, "add", "--all");
  git(...author, "commit", "--quiet", "--no-verify", "--message", "The working tree");
}

const STEPS: Record<string, () => void> = {
  lint() {
    const tool = (...args: string[]): void => void run(PACKAGE_ROOT, "npx", "--no", "--", ...args);
    step("the report in api/", () => tool("tsx", "scripts/api/main.ts", "--check"));
    step("publint", () => tool("publint", "run", packTarball(), "--strict"));
    const subpaths = ENTRY_NAMES.map((name) => name.replace("passroot", "."));
    step("arethetypeswrong", () => tool("attw", packTarball(), "--no-definitely-typed", "--entrypoints", ...subpaths));
  },
  tarball: () => installed("the tarball", packTarball(), checkEntries),
  git() {
    const repository = makeProject();
    try {
      commitWorkingTree(repository);
      installed("git", `git+${pathToFileURL(repository).href}`, () => undefined);
    } finally {
      removeProject(repository);
    }
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STEPS);
const chosen = names.map((name) => STEPS[name] ?? assert.fail(`The steps are ${Object.keys(STEPS).join(", ")}.`));
if (names.some((name) => name !== "git")) step("build and pack", () => megabytes(lstatSync(packTarball()).size));
for (const check of chosen) check();
