import { existsSync } from "node:fs";
import path from "node:path";
import { chromium, type Browser } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  // No name resolves but this machine's own, so no test can reach another host.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
];

function findChromium(): string | undefined {
  const { PASSROOT_CHROMIUM: chosen, PATH = "" } = process.env;
  return (
    chosen || NAMES.flatMap((name) => PATH.split(path.delimiter).map((dir) => path.join(dir, name))).find(existsSync)
  );
}

let shared: Promise<Browser> | undefined;

/**
 * The Chromium that the tests of this process share: make and close contexts, and leave it open. Without one on PATH or
 * in PASSROOT_CHROMIUM it skips, or fails if PASSROOT_REQUIRE_SERVICES is set.
 */
export function useBrowser(test: Mocha.Context): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) {
    if (process.env.PASSROOT_REQUIRE_SERVICES) throw new Error("Chromium is required, and is not on PATH.");
    console.log("      skipped: Chromium is not on PATH or in PASSROOT_CHROMIUM");
    test.skip();
  }
  if (!shared) {
    const launching = (shared = chromium.launch({ executablePath, args: FLAGS }));
    let root = test.runnable().parent!;
    while (root.parent) root = root.parent;
    // A parallel worker runs each file under a root of its own, and an open browser would keep it from ending.
    root.afterAll("close Chromium", async () => {
      shared = undefined;
      await (await launching).close();
    });
  }
  return shared;
}
