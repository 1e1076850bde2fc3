import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Page } from "../../sdk/cli/web/pages";
import { BROWSER_CIRCUITS, calculatorFile, WORKER_FILE } from "../../sdk/holder/browser/protocol";
import { PACKAGE_ROOT } from "../../sdk/package-root";

const GPL_NOTICE = `This wallet contains code under the GNU General Public License, version 3, whose text is below.

- ${WORKER_FILE} holds snarkjs and ffjavascript, with wasmcurves and wasmbuilder.
- ${BROWSER_CIRCUITS.map(calculatorFile).join(" and ")} are compiled by circom, from circuits that use circomlib.

Serving these files distributes that code, so expect to offer your visitors the wallet's source under the GPL: that of
passroot at the version below, with your changes, and of the packages that follow. There is no warranty.`;

function describePackage(folder: string): string {
  const read = (file: string): string => readFileSync(path.join(PACKAGE_ROOT, folder, file), "utf8").trim();
  const { name = "", version = "", license = "see below" } = JSON.parse(read("package.json")) as Record<string, string>;
  const texts = readdirSync(path.join(PACKAGE_ROOT, folder), { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => read(entry.name));
  return [`==== ${name} ${version} (${license}) ====`, ...texts].join("\n\n");
}

/** Names each package that a bundle's inputs come from, with its licence's text. */
export function noticeFor(page: Page, inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((file) => /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const packages = [".", ...[...folders].sort()].map(describePackage);
  return `${[...(page === "wallet" ? [GPL_NOTICE] : []), ...packages].join("\n\n\n")}\n`;
}
