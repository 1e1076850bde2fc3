import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre, { ethers } from "hardhat";
import { updateDeployment } from "../../tasks/support/record";
import { addressOf, as } from "../contracts/chain";
import { taskRefusal } from "../support/tasks";
import { asV2, record, refused, registerSample, run, stateOf, V2, versions, withDeployment } from "./support";

const KYC_V2 = { ...V2, contract: "kycRegistry" };

describe("upgrades", () => {
  const { stack, files } = withDeployment();
  const bareV2 = async () =>
    ethers.deployContract("IdentityRegistryV2", { libraries: { PoseidonT3: await stack().hub.poseidon() } });

  it("keep all state through an upgrade with a re-initialiser, and through its rollback", async () => {
    const [state, block] = [await stateOf(stack()), await ethers.provider.getBlockNumber()];
    await run("upgrade", V2);
    // One implementation, no library, and one transaction for each registry.
    expect(await ethers.provider.getBlockNumber()).to.equal(block + 5);
    for (const registry of Object.values(stack().registries))
      expect(await (await asV2(registry)).note()).to.equal("hello");
    expect(await versions()).to.deep.equal([1, 2, 2, 2, 2, 1]);
    expect(await stateOf(stack())).to.deep.equal(state);
    expect(await run("upgrade", V2)).to.match(/^Nothing to do/);

    await run("upgrade:rollback", { contract: "registries" });
    expect(await versions()).to.deep.equal([1, 1, 1, 1, 1, 1]);
    expect(await stateOf(stack())).to.deep.equal(state);
    await expect(registerSample(stack())).revertedWithCustomError(
      stack().registries.passport,
      "DocumentAlreadyRegistered",
    );
    expect(await run("upgrade:status")).to.contain("The chain agrees with the record");
    const history = await run("upgrade:history", { contract: "kycRegistry" });
    expect(history.split("\n").map((line) => line.split(/\s+/)[1])).to.deep.equal(["deploy", "upgrade", "rollback"]);
  });

  it("send and write nothing in a dry run", async () => {
    const before = [files(), await ethers.provider.getBlockNumber()];
    const printed = await run("upgrade", { ...KYC_V2, dryRun: true });
    expect(printed).to.contain("Reusing PoseidonT3").and.contain("Would deploy IdentityRegistryV2");
    expect([files(), await ethers.provider.getBlockNumber()]).to.deep.equal(before);
  });

  describe("are refused, before anything is sent,", () => {
    const cases: [string, string, object, string][] = [
      ["for an unknown proxy", "upgrade", { contract: "Hub" }, "CONTRACT_UNKNOWN"],
      ["to an unknown contract", "upgrade", { ...V2, implementation: "Nothing" }, "CONTRACT_UNKNOWN"],
      ["of the hub to a registry", "upgrade", { ...V2, contract: "hub" }, "WRONG_KIND"],
      ["of the trust store to a registry", "upgrade", { ...V2, contract: "trustStore" }, "WRONG_KIND"],
      ["without the re-initialiser", "upgrade", { ...V2, call: undefined, args: undefined }, "REINITIALIZER_LEFT_OUT"],
      ["with another call in its place", "upgrade", { ...V2, call: "note" }, "REINITIALIZER_LEFT_OUT"],
      ["with too few arguments", "upgrade", { ...V2, args: "[]" }, "INVALID_ARGS"],
      ["with arguments that are not JSON", "upgrade", { ...V2, args: "hello" }, "INVALID_ARGS"],
      ["as a batch when there is no Safe", "upgrade:prepare", V2, "NO_SAFE"],
      ["back from the first version", "upgrade:rollback", { contract: "hub" }, "VERSION_UNKNOWN"],
      ["back to a version that never ran", "upgrade:rollback", { contract: "hub", to: "2" }, "VERSION_UNKNOWN"],
    ];
    for (const [name, task, args, code] of cases) it(name, () => refused(task, args, code));

    it("by a caller without the role", async () => {
      await stack().registries.aadhaar.transferRoles(await addressOf(1));
      expect(await refused("upgrade", V2, "ROLE_MISSING")).to.contain(
        `${await addressOf(0)} lacks SECURITY_ROLE on aadhaar`,
      );
    });
  });

  describe("on chain", () => {
    it("are closed to a stranger, as is a re-initialiser that was left out", async () => {
      const [next, registry] = [await bareV2(), await asV2(stack().registries.kyc)];
      const denied = [registry, "AccessControlUnauthorizedAccount"] as const;
      await expect((await as(registry, 1)).upgradeToAndCall(next, "0x")).revertedWithCustomError(...denied);
      await expect((await as(stack().hub, 1)).upgradeToAndCall(next, "0x")).revertedWithCustomError(...denied);
      await registry.upgradeToAndCall(next, "0x");
      await expect((await as(registry, 1)).initializeV2("mine")).revertedWithCustomError(...denied);
    });

    it("leave no bare implementation to be initialised", async () => {
      const [next, me] = [await bareV2(), await addressOf(0)];
      const hub = await ethers.getContractAt("IdentityVerificationHub", (await record()).proxies.hub.implementation);
      const shut = [next, "InvalidInitialization"] as const;
      await expect(hub.initialize(me, 0)).revertedWithCustomError(...shut);
      await expect(next.initialize(me, stack().hub, 1, [0, 0, 0, 3600])).revertedWithCustomError(...shut);
      await expect(next.initializeV2("mine")).revertedWithCustomError(...shut);
    });
  });

  describe("status", () => {
    const drift = () => refused("upgrade:status", {}, "DRIFT");

    it("names an implementation that is not in the record, and records it only under its own contract", async () => {
      const next = await bareV2();
      await stack().registries.kyc.upgradeToAndCall(next, "0x");
      expect(await drift()).to.contain(`kycRegistry runs ${next.target}, which is not in the record`);
      await refused("upgrade", V2, "DRIFT");
      await refused("upgrade:status", { record: true }, "DRIFT");
      await refused("upgrade:status", { record: true, implementation: "NextRegistry" }, "CODE_MISMATCH");
      await run("upgrade:status", { record: true, implementation: "IdentityRegistryV2" });
      expect(await versions()).to.deep.equal([1, 1, 1, 1, 2, 1]);
    });

    it("names a role holder that is not in the record", async () => {
      await stack().pcr0Manager.grantRole(ethers.id("SECURITY_ROLE"), await addressOf(1));
      expect(await drift()).to.contain(`${await addressOf(1)} holds SECURITY_ROLE on pcr0Manager`);
    });

    it("names a trust store that is not the recorded one, on any registry", async () => {
      const { registries, trustStore, hub } = stack();
      await registries.idCard.setTrustStore(hub);
      await registries.kyc.setTrustStore(trustStore);
      expect(await drift())
        .to.contain(`the trust store of idCardRegistry is ${hub.target}`)
        .and.contain(`the trust store of kycRegistry is ${trustStore.target}`);
    });

    it("names a registry's verifier of attestations and list of images, if they are not the recorded ones", async () => {
      const { registries, pcr0Manager } = stack();
      const verifier = (await record()).contracts.attestationVerifier!;
      await registries.kyc.initializeOfacProof(verifier, pcr0Manager, ethers.id("a root"), await addressOf(1));
      await run("upgrade:status");
      // Copies answer as the recorded contracts do.
      const [otherVerifier, otherList] = [await addressOf(8), await addressOf(9)];
      await setCode(otherVerifier, await ethers.provider.getCode(verifier));
      await setCode(otherList, await ethers.provider.getCode(pcr0Manager));
      await registries.kyc.updateGCPJWTVerifier(otherVerifier);
      await registries.kyc.updatePCR0Manager(otherList);
      expect(await drift())
        .to.contain(`the attestation verifier of kycRegistry is ${otherVerifier}`)
        .and.contain(`the list of images of kycRegistry is ${otherList}`);
    });

    it("names a verifier that was taken away", async () => {
      await stack().hub.setRegisterVerifier(1, ethers.encodeBytes32String("registerRsa2048"), ethers.ZeroAddress);
      expect(await drift()).to.contain("the hub has no verifier for registerRsa2048 under passport");
    });

    it("names hashes that are not the chain's, and no upgrade trusts that record", async () => {
      await updateDeployment(hre, ({ implementations, proxies, keys }) => {
        implementations[proxies.hub.implementation].codeHash = keys.disclose.provingKeyHash = ethers.ZeroHash as never;
      });
      expect(await drift())
        .to.contain("has another code hash")
        .and.contain("the key of disclose has another hash");
      await taskRefusal(run("upgrade", { contract: "hub" }), "DRIFT");
    });
  });
});
