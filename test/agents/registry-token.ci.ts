import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import type { Contract } from "ethers";
import hre, { ethers } from "hardhat";
import { deregisterAgent } from "../../sdk/agents";
import { localClient } from "../../sdk/testing/local-client";
import { analyse, buildOf } from "../../tasks/support/layout";
import { addressOf, as, DAY, HOUR, withChain } from "../contracts/chain";
import { keyOf } from "../support/agent-registry";
import { refusal } from "../support/refusal";
import { quietly, taskRefusal, useDeploymentsDir } from "../support/tasks";
import { accountAgent, deployWorld, signerAt, type World } from "./registry-support";

const [HUMAN, GUARDIAN, STRANGER] = [11n, 4, 5];
const [agent, wallet] = [1, 2].map(accountAgent);
const SETTINGS = [1, 365 * DAY, 30 * DAY];

describe("an agent's token", () => {
  let world: World, contract: Contract, stranger: Contract, minted: unknown;

  withChain(async () => {
    world = await deployWorld();
    [contract, stranger] = [world.contract, await as(world.contract, STRANGER)];
    minted = await world.admit(HUMAN, agent, { minAge: 18 });
  });

  const refuses = (call: Promise<unknown>, error: string) =>
    expect(call).to.be.revertedWithCustomError(contract, error);

  it("is minted with the events of ERC-721, ERC-5192 and ERC-8004", async () => {
    await expect(minted).to.emit(contract, "Transfer").withArgs(ethers.ZeroAddress, world.owner, 1);
    await expect(minted).to.emit(contract, "Locked").withArgs(1);
    await expect(minted).to.emit(contract, "Registered").withArgs(1, "", world.owner);
    const ids = ["0x01ffc9a7", "0x80ac58cd", "0x5b5e139f", "0xb45a3c0e", "0xffffffff"];
    const supported = await Promise.all(ids.map((id) => contract.supportsInterface(id)));
    expect(supported).to.deep.equal([true, true, true, true, false]);
  });

  it("answers what Self Agent ID's and ERC-8004's clients ask", async () => {
    const { registeredAt } = (await world.standing(agent))!;
    for (const [name, args, expected] of [
      ["getAgentId", [keyOf(agent)], 1],
      ["getAgentKey", [1], keyOf(agent)],
      ["agentRegisteredAt", [1], registeredAt],
      ["getHumanNullifier", [1], HUMAN],
      ["getAgentCountForHuman", [HUMAN], 1],
      ["getProofProvider", [1], world.registry],
      ["selfProofProvider", [], world.registry],
      ["providerName", [], "passroot"],
      ["verificationStrength", [], 60],
      ["isAuthorizedOrOwner", [world.owner, 1], true],
      ["isAuthorizedOrOwner", [agent.address, 1], false],
      ["getApproved", [1], ethers.ZeroAddress],
      ["isApprovedForAll", [world.owner, agent.address], false],
      ["locked", [1], true],
    ] as const) {
      expect(await contract[name](...args), name).to.equal(expected);
    }
    await refuses(contract.balanceOf(ethers.ZeroAddress), "InvalidAddress");
  });

  it("cannot be moved, approved, or minted without a proof", async () => {
    const move = [world.owner, agent.address, 1];
    for (const [name, args, error] of [
      ["transferFrom", move, "Soulbound"],
      ["safeTransferFrom(address,address,uint256)", move, "Soulbound"],
      ["safeTransferFrom(address,address,uint256,bytes)", [...move, "0x"], "Soulbound"],
      ["approve", [agent.address, 1], "Soulbound"],
      ["setApprovalForAll", [agent.address, true], "Soulbound"],
      ["register()", [], "HumanProofRequired"],
      ["register(string)", [""], "HumanProofRequired"],
      ["register(string,(string,bytes)[])", ["", []], "HumanProofRequired"],
      ["register(string,string[],bytes[])", ["", [], []], "HumanProofRequired"],
    ] as const) {
      await refuses(contract[name](...args), error);
    }
  });

  const OWNERS_POWERS = {
    setAgentURI: ["ipfs://card"],
    setMetadata: ["colour", "0x01"],
    updateAgentMetadata: ['{"name":"Ada"}'],
    setGuardian: [wallet.address],
    unsetAgentWallet: [],
  };
  const described = () =>
    Promise.all([
      contract.getMetadata(1, "colour"),
      contract.getAgentMetadata(1),
      contract.getGuardian(1),
      contract.getMetadata(1, "agentWallet"),
    ]);
  async function describeAgent() {
    for (const [name, args] of Object.entries(OWNERS_POWERS)) await contract[name](1, ...args);
  }

  it("is described by its owner alone, and not by its agent", async () => {
    const powers = Object.entries({ ...OWNERS_POWERS, setAgentWallet: [wallet.address, 0, "0x"] });
    const asAgent = contract.connect(await signerAt(agent.address)) as Contract;
    for (const [name, args] of powers) {
      await refuses(asAgent[name](1, ...args), "NotAllowedForAgent").withArgs(1, agent.address);
      await refuses(contract[name](2, ...args), "AgentUnknown").withArgs(2);
    }
    await describeAgent();
    expect(await described()).to.deep.equal(["0x01", '{"name":"Ada"}', wallet.address, "0x"]);
    expect(await contract.tokenURI(1)).to.equal("ipfs://card");
  });

  describe("its wallet", () => {
    const sign = (deadline: number, change = {}) =>
      wallet.signTypedData({
        domain: { name: "ERC8004IdentityRegistry", version: "1", chainId: 31337, verifyingContract: world.registry },
        types: {
          AgentWalletSet: [
            { name: "agentId", type: "uint256" },
            { name: "newWallet", type: "address" },
            { name: "owner", type: "address" },
            { name: "deadline", type: "uint256" },
          ],
        },
        primaryType: "AgentWalletSet",
        message: { agentId: 1n, newWallet: wallet.address, owner: world.owner, deadline: BigInt(deadline), ...change },
      });

    it("is its owner, until another signs for this agent and owner", async () => {
      expect(await contract.getAgentWallet(1)).to.equal(world.owner);
      await refuses(contract.setMetadata(1, "agentWallet", wallet.address), "ReservedMetadataKey");
      const deadline = (await time.latest()) + 200;
      for (const change of [{ agentId: 2n }, { owner: agent.address }, { deadline: 1n }]) {
        const signature = await sign(deadline, change);
        await refuses(contract.setAgentWallet(1, wallet.address, deadline, signature), "InvalidWalletSignature");
      }
      await refuses(contract.setAgentWallet(1, ethers.ZeroAddress, deadline, "0x"), "InvalidWalletSignature");
      await contract.setAgentWallet(1, wallet.address, deadline, await sign(deadline));
      expect(await contract.getMetadata(1, "agentWallet")).to.equal(wallet.address.toLowerCase());
    });

    it("signs at most five minutes ahead", async () => {
      for (const ahead of [-1, 0, 300, 301]) {
        const now = (await time.latest()) + 10;
        await time.setNextBlockTimestamp(now);
        const sent = contract.setAgentWallet(1, wallet.address, now + ahead, await sign(now + ahead));
        if (ahead < 0 || ahead > 300) await refuses(sent, "WalletDeadlineOutOfRange");
        else await expect(sent).to.emit(contract, "MetadataSet");
      }
    });
  });

  describe("is burnt", () => {
    const BURNERS = {
      owner: () => contract.selfDeregister(1),
      agent: async () => (contract.connect(await signerAt(agent.address)) as Contract).selfDeregister(1),
      guardian: async () => {
        await contract.setGuardian(1, await addressOf(GUARDIAN));
        return (await as(contract, GUARDIAN)).guardianRevoke(1);
      },
    };
    for (const [who, burn] of Object.entries(BURNERS)) {
      it(`by its ${who}, even while the hub is paused, and leaves nothing to read`, async () => {
        await describeAgent();
        await (await ethers.getContractAt("IdentityVerificationHub", world.stack.hub)).pause();
        await expect(burn()).to.emit(contract, "Transfer").withArgs(world.owner, ethers.ZeroAddress, 1);
        expect(await described()).to.deep.equal(["0x", "", ethers.ZeroAddress, "0x"]);
        expect(await contract.isVerifiedAgent(keyOf(agent))).to.equal(false);
        expect(await contract.getProofProvider(1)).to.equal(ethers.ZeroAddress);
        expect(await contract.balanceOf(world.owner)).to.equal(0);
        for (const name of ["ownerOf", "tokenURI", "locked", "getApproved", "selfDeregister", "guardianRevoke"]) {
          await refuses(contract[name](1), "AgentUnknown");
        }
        await refuses(contract.isAuthorizedOrOwner(world.owner, 1), "AgentUnknown");
      });
    }

    it("by nobody else, whatever their role", async () => {
      await contract.grantRole(await contract.SECURITY_ROLE(), await addressOf(STRANGER));
      await refuses(stranger.guardianRevoke(1), "NotAllowedForAgent");
      const client = await localClient(world.stack.provider, STRANGER);
      await refusal(deregisterAgent(client, { registry: world.registry, agentId: 1n }), "NOT_ALLOWED_FOR_AGENT");
    });
  });

  describe("its registry", () => {
    useDeploymentsDir();

    async function implementation(name: string) {
      const at = async (library: string, libraries = {}) =>
        (await ethers.deployContract(library, { libraries })).getAddress();
      const AgentWriter = await at("AgentWriter", { Ed25519: await at("Ed25519") });
      return ethers.deployContract(name, { libraries: { AgentWriter, AgentPolicies: await at("AgentPolicies") } });
    }

    it("keeps its settings within bounds, and for the security role", async () => {
      await refuses(stranger.setAgentSettings(SETTINGS), "AccessControlUnauthorizedAccount");
      for (const settings of [
        [0, DAY, DAY],
        [65, DAY, DAY],
        [1, HOUR - 1, HOUR],
        [1, 365 * DAY + 1, DAY],
        [1, DAY, HOUR - 1],
        [1, DAY, DAY + 1],
      ]) {
        await refuses(contract.setAgentSettings(settings), "SettingOutOfRange");
      }
      await expect(contract.setAgentSettings([64, HOUR, HOUR])).to.emit(contract, "AgentSettingsSet");
      expect([...(await contract.agentSettings())]).to.deep.equal([64, HOUR, HOUR]);
    });

    it("starts once, on a hub, and takes only the documents that it was given", async () => {
      const bare = await implementation("AgentRegistry");
      async function start(hub: string, types: number) {
        const call = contract.interface.encodeFunctionData("initialize", [world.owner, hub, types, SETTINGS]);
        return contract.attach(await ethers.deployContract("PassrootProxy", [bare, call])) as Contract;
      }
      const { hub } = world.stack;
      for (const target of [contract, bare]) {
        await refuses(target.initialize(world.owner, hub, 2, SETTINGS), "InvalidInitialization");
      }
      await refuses(start(agent.address, 2), "InvalidAddress");
      for (const types of [0, 1, 32]) await refuses(start(hub, types), "InvalidDocumentTypes");

      const [chips, kyc, aadhaar] = [await start(hub, 6), await start(hub, 18), await start(hub, 8)];
      const strengths = await Promise.all([chips, kyc, aadhaar].map((each) => each.verificationStrength()));
      expect(strengths).to.deep.equal([100, 80, 60]);
      await refuses(chips.storePolicy(0, 0), "DocumentsNotAccepted");
      await refuses(aadhaar.storePolicy(0, 20990131), "DocumentsNotAccepted");
    });

    it("passes OpenZeppelin's upgrade checks, and keeps its agents through an upgrade", async () => {
      expect((await analyse(hre, await buildOf(hre, "AgentRegistry"))).unsafe).to.equal(undefined);
      await describeAgent();
      const state = async () => [await world.standing(agent), await described(), await contract.scope()];
      const [before, next] = [await state(), await implementation("NextAgentRegistry")];
      const call = next.interface.encodeFunctionData("initializeNext");
      await refuses(stranger.upgradeToAndCall(next, call), "AccessControlUnauthorizedAccount");
      await contract.upgradeToAndCall(next, call);
      expect(await state()).to.deep.equal(before);
      await expect(world.admit(HUMAN, agent)).to.emit(contract, "HumanProofAccepted");
    });

    it("is deployed by the deploy task, which sends nothing for a misspelt parameter", async () => {
      const deploy = (parameters: object) =>
        quietly(() =>
          hre.run(
            { scope: "ignition", task: "deploy" },
            {
              modulePath: "ignition/modules/AgentRegistry.ts",
              parameters: JSON.stringify({ AgentRegistry: parameters }),
            },
          ),
        );
      const [{ hub }, block] = [world.stack, await time.latestBlock()];
      const { message } = await taskRefusal(deploy({ hub, documenttypes: 2 }), "CANNOT_DEPLOY");
      expect(message).to.include("has no parameter documenttypes");
      expect(await time.latestBlock()).to.equal(block);

      const admin = await addressOf(STRANGER);
      await deploy({ hub, admin, documentTypes: 2 });
      const [{ address }] = await ethers.provider.getLogs({
        fromBlock: block + 1,
        topics: [ethers.id("Upgraded(address)")],
      });
      const deployed = contract.attach(address) as Contract;
      expect([await deployed.hub(), await deployed.documentTypes()]).to.deep.equal([hub, 2]);
      expect([...(await deployed.getRoleMembers(await deployed.SECURITY_ROLE()))]).to.deep.equal([admin]);
    });
  });
});
