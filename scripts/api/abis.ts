import { Interface } from "ethers";
import { isShipped, readArtifacts } from "../package/artifacts";

/** The ABI of every shipped contract, interface and library that has one. */
export function reportAbis(): string {
  return readArtifacts()
    .filter((artifact) => isShipped(artifact) && artifact.abi.length > 0)
    .map(({ sourceName, contractName, abi }) => {
      const items = new Interface(abi).format().map((item) => `  ${item}`);
      return [`${sourceName}:${contractName}`, ...items.sort()].join("\n");
    })
    .join("\n\n");
}
