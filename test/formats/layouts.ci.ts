import { cpSync } from "node:fs";
import type { StorageLayout } from "@openzeppelin/upgrades-core";
import { expect } from "chai";
import hre from "hardhat";
import { analyse, buildOf } from "../../tasks/support/layout";
import { findDeployment, readLayout } from "../../tasks/support/record";
import { layoutConflict } from "../../tasks/upgrade/checks";
import { misplacedNamespaces } from "../../tasks/upgrade/source";
import { useDeploymentsDir } from "../support/tasks";
import { fixture, jsonOf } from "./support";

const UPGRADEABLE = ["IdentityVerificationHub", "IdentityRegistry", "TrustStore", "AgentRegistry"];

describe("the proxies' storage of version 1", () => {
  const folder = useDeploymentsDir();
  const released: Record<string, StorageLayout> = { AgentRegistry: jsonOf("agent-registry-layout-v1.json") };

  before(async () => {
    cpSync(fixture("deployment-v1"), folder(), { recursive: true });
    for (const { contract, layout } of Object.values((await findDeployment(hre))!.implementations)) {
      released[contract] = (await readLayout(hre, layout)) as StorageLayout;
    }
  });

  it("is pinned for every upgradeable contract but those of the tests and the examples", async () => {
    const names = await hre.artifacts.getAllFullyQualifiedNames();
    const upgradeable = names
      .filter((name) => /^contracts\/(?!test\/|examples\/)/.test(name))
      .map((name) => hre.artifacts.readArtifactSync(name))
      .filter(({ abi, bytecode }) => bytecode !== "0x" && abi.some(({ name }) => name === "proxiableUUID"));
    expect(upgradeable.map(({ contractName }) => contractName)).to.have.members(UPGRADEABLE);
  });

  for (const contract of UPGRADEABLE) {
    it(`is kept by ${contract}, at the same slots`, async () => {
      const build = await buildOf(hre, contract);
      const { layout } = await analyse(hre, build);
      expect(layoutConflict(released[contract], layout)).to.equal(undefined);
      expect(misplacedNamespaces(build, Object.keys(released[contract].namespaces!))).to.deep.equal([]);
    });
  }

  it("is not kept by a contract that drops a field or a namespace", () => {
    const [layout, namespace] = [released.TrustStore, "erc7201:passroot.storage.TrustStore"];
    const { [namespace]: fields, ...others } = layout.namespaces!;
    for (const namespaces of [{ ...others, [namespace]: fields.slice(1) }, others]) {
      expect(layoutConflict(layout, { ...layout, namespaces })).to.match(/Deleted/);
    }
  });
});
