import { readFileSync } from "node:fs";
import path from "node:path";
import type { Artifact } from "hardhat/types";
import type { Abi } from "viem";
import { BUILT_ARTIFACTS_DIR, PACKAGE_ROOT } from "../../sdk/package-root";
import { filesIn, write } from "./layout";

/** An interface has no code, and a library of internal functions has code that nothing can call. */
function isDeployable({ abi, bytecode }: Artifact): boolean {
  return bytecode !== "0x" && (abi as Abi).some(({ type }) => type !== "error" && type !== "event");
}

export const isShipped = ({ sourceName }: Artifact): boolean => /^contracts\/(?!test\/)/.test(sourceName);

export function readArtifacts(): Artifact[] {
  return filesIn("artifacts")
    .filter((file) => /\.sol\/\w+\.json$/.test(file))
    .map((file) => JSON.parse(readFileSync(path.join(PACKAGE_ROOT, file), "utf8")) as Artifact);
}

/** Copies the artifacts of the deployable contracts, and of the libraries that they link, into one flat folder. */
export function writeArtifacts(): void {
  const all = readArtifacts();
  const own = all.filter((artifact) => isShipped(artifact) && isDeployable(artifact));
  const linked = all.filter(({ sourceName, contractName }) =>
    own.some(({ linkReferences }) => linkReferences[sourceName]?.[contractName]),
  );

  const names = new Set<string>();
  for (const artifact of new Set([...own, ...linked])) {
    const name = artifact.contractName;
    if (names.has(name)) throw new Error(`Two deployable contracts are called ${name}.`);
    names.add(name);
    write(path.join(BUILT_ARTIFACTS_DIR, `${name}.json`), JSON.stringify(artifact));
  }
}
