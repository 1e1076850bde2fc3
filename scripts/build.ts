// Builds the package into dist/: `npm run build`. It prints to stderr, to keep `npm pack --json` clean.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import path from "node:path";
import { BUILT_WEB_DIR, PAGES, writeSite } from "../sdk/cli/web/pages";
import { PACKAGE_ROOT } from "../sdk/package-root";
import { writeArtifacts } from "./package/artifacts";
import { DIST } from "./package/layout";
import { writeModules } from "./package/modules";
import { writeTypes } from "./package/types";
import { bundlePage } from "./web/bundle";

async function build(): Promise<void> {
  const hardhat = require.resolve("hardhat/internal/cli/cli.js");
  execFileSync(process.execPath, [hardhat, "compile", "--quiet"], { cwd: PACKAGE_ROOT, stdio: ["ignore", 2, 2] });
  rmSync(DIST, { recursive: true, force: true });
  writeArtifacts();
  await writeModules();
  writeTypes();
  for (const page of PAGES) writeSite(path.join(BUILT_WEB_DIR, page), (await bundlePage(page)).files);
}

void build();
