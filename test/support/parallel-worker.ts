// Loaded into each worker of the quick tests.
import { HardhatArtifactResolver } from "@nomicfoundation/hardhat-ignition/helpers";
import type { BuildInfo } from "@nomicfoundation/ignition-core";

// Mocha's workers report through JSON, so a failed assertion on a bigint would lose its whole file's results.
const send = process.send?.bind(process) as ((...message: unknown[]) => boolean) | undefined;
const withBigints = (_key: string, value: unknown) => (typeof value === "bigint" ? `${value}n` : value);

if (send)
  process.send = (message: unknown, ...rest: unknown[]) =>
    send(JSON.parse(JSON.stringify(message, withBigints)), ...rest);

// Ignition parses megabytes of compiler output for every contract that it deploys, which is most of a deployment's
// time. No quick test changes a contract's source, so once is enough.
const { getBuildInfo } = HardhatArtifactResolver.prototype;
const byContract = new Map<string, BuildInfo | undefined>();

HardhatArtifactResolver.prototype.getBuildInfo = async function (contract) {
  if (!byContract.has(contract)) {
    const read = await getBuildInfo.call(this, contract);
    byContract.set(contract, [...byContract.values()].find((known) => known?.id === read?.id) ?? read);
  }
  return byContract.get(contract);
};
