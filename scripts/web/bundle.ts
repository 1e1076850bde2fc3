// Bundles a page of web/: for the package, and on demand in a checkout.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { build, type BuildOptions } from "esbuild";
import { readSite, type Bundle, type Page } from "../../sdk/cli/web/pages";
import { WORKER_FILE } from "../../sdk/holder/browser/protocol";
import { PACKAGE_ROOT } from "../../sdk/package-root";
import { noticeFor } from "./notice";

/** Nothing is written there. */
const OUT = path.join(PACKAGE_ROOT, "bundle");

/** Bundles for a browser, in memory. */
export async function bundleScripts(options: BuildOptions): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: PACKAGE_ROOT,
    outdir: OUT,
    bundle: true,
    minify: true,
    platform: "browser",
    target: "es2022",
    loader: { ".svg": "file", ".png": "file", ".wasm": "file" },
    // The notice file has the licences.
    legalComments: "none",
    // Otherwise zod tries `eval`, and the content security policy reports it.
    banner: { js: "globalThis.__zod_globalConfig??={jitless:true};" },
    logLevel: "silent",
    ...options,
    metafile: true,
    write: false,
  });
  return {
    files: new Map(outputFiles.map((file) => [path.relative(OUT, file.path), file.contents])),
    inputs: Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  };
}

export const bundleWorker = (): Promise<Bundle> =>
  bundleScripts({ entryPoints: { [path.parse(WORKER_FILE).name]: "sdk/holder/browser/worker.ts" }, format: "iife" });

export async function bundlePage(page: Page): Promise<Bundle> {
  const [html, assets] = [`web/${page}/index.html`, path.join(PACKAGE_ROOT, "web", page, "public")];
  const parts = await Promise.all([
    bundleScripts({ entryPoints: [`web/${page}/main.tsx`], format: "esm", splitting: true }),
    ...(page === "wallet" ? [bundleWorker()] : []),
  ]);
  const inputs = [html, ...parts.flatMap((part) => part.inputs)];
  const files = new Map<string, Uint8Array | string>([
    ...(existsSync(assets) ? readSite(assets) : []),
    ...parts.flatMap((part) => [...part.files]),
    ["index.html", readFileSync(path.join(PACKAGE_ROOT, html))],
    ["NOTICE.txt", noticeFor(page, inputs)],
  ]);
  return { files, inputs };
}
