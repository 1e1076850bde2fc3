import { expect } from "chai";
import hre from "hardhat";
import { zeroHash } from "viem";
import { loadManifest, saveManifest } from "../../sdk/prover/keys/manifest";
import { manifestToDeploy } from "../../tasks/deploy/manifest";
import { networkManifestFile } from "../../tasks/keys/paths";
import { useDeploymentsDir } from "../support/tasks";

describe("the keys of a deployment", () => {
  useDeploymentsDir();
  const onLocalhost = Object.create(hre, { network: { value: { name: "localhost" } } });

  it("are refused if a circuit has changed since its key was made", () => {
    const manifest = loadManifest();
    saveManifest(networkManifestFile(onLocalhost), manifest);
    expect(manifestToDeploy(onLocalhost)).to.deep.equal(manifest);

    manifest.circuits.registerKyc.sourceHash = zeroHash;
    saveManifest(networkManifestFile(onLocalhost), manifest);
    expect(() => manifestToDeploy(onLocalhost)).to.throw(
      "a registerKyc key that was made before that circuit last changed",
    );
  });
});
