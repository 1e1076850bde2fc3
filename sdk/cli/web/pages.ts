import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { IS_BUILT, PACKAGE_ROOT } from "../../package-root";

export const PAGES = ["wallet", "dapp", "dashboard"] as const;
export type Page = (typeof PAGES)[number];

/** Where the build writes a folder for each page. */
export const BUILT_WEB_DIR = path.join(PACKAGE_ROOT, "dist/web");

/** The files of one flat folder, by name. */
export type SiteFiles = ReadonlyMap<string, Uint8Array | string>;

export interface Bundle {
  files: SiteFiles;
  /** What it was made from, by their paths from the package's root. */
  inputs: string[];
}

export const readSite = (folder: string): SiteFiles =>
  new Map(readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name))]));

export function writeSite(folder: string, files: SiteFiles): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of files) writeFileSync(path.join(folder, name), content);
}

const bundles = new Map<Page, Bundle & { madeAt: number }>();

const isChangedSince = (time: number, file: string): boolean =>
  !file.includes("node_modules/") &&
  (statSync(path.join(PACKAGE_ROOT, file), { throwIfNoEntry: false })?.mtimeMs ?? time) >= time;

/** A page's own files. The package ships them built; a checkout bundles them, and again when a source has changed. */
export async function loadPage(page: Page): Promise<SiteFiles> {
  if (IS_BUILT) return readSite(path.join(BUILT_WEB_DIR, page));
  const last = bundles.get(page);
  if (last && !last.inputs.some((file) => isChangedSince(last.madeAt, file))) return last.files;
  // By its path, since the package has neither that file nor the development tools that it uses.
  const { bundlePage } = createRequire(__filename)(path.join(PACKAGE_ROOT, "scripts/web/bundle.ts")) as {
    bundlePage: (page: Page) => Promise<Bundle>;
  };
  const bundle = { madeAt: Date.now(), ...(await bundlePage(page)) };
  bundles.set(page, bundle);
  return bundle.files;
}
