import { expect } from "chai";
import { Interface, type Contract } from "ethers";
import { artifacts, ethers, ignition } from "hardhat";
import { readFileSync } from "node:fs";
import ProofOfHuman from "../../ignition/modules/ProofOfHuman";
import { renderAbis } from "../../scripts/generate-abi";
import { DOCUMENT_TYPE_NAMES, DOCUMENT_TYPES } from "../../sdk/encoding/document-type";
import { nullifierOf } from "../../sdk/encoding/identity";
import { deployStack, type Stack } from "../support/stack";
import { addressOf, as, DAY, HOUR, namespaceSlot, withChain } from "./chain";
import { disclose, postSnapshot, registerPerson, SECRET, SEED, submit, USER } from "./scenario";

const [DEPLOYER, ADMIN, OTHER] = [0, 1, 2];
const [SECURITY, OPERATIONS] = ["SECURITY_ROLE", "OPERATIONS_ROLE"].map(ethers.id);
const IMPLEMENTATION_SLOT = BigInt(ethers.id("eip1967.proxy.implementation")) - 1n;

describe("a deployment", () => {
  let stack: Stack, hub: Contract, registry: Contract, store: Contract, route: Record<string, unknown>;

  withChain(async () => {
    const times = {
      dateGrace: 1,
      identityRootLifetime: 2,
      signerRootLifetime: 3,
      snapshotGrace: 4,
      snapshotMaxAge: DAY,
    };
    stack = await deployStack({ admin: await addressOf(ADMIN), ...times });
    [hub, registry] = [await as(stack.hub, ADMIN), await as(stack.registries.passport, ADMIN)];
    store = await as(stack.trustStore, ADMIN);
    route = (await hub.getRoute(1)).toObject();
  });

  const implementationOf = async (proxy: Contract) =>
    proxy.attach(ethers.dataSlice(await ethers.provider.getStorage(proxy, IMPLEMENTATION_SLOT), 12)) as Contract;
  const rolesOf = async (contract: Contract, account: number) =>
    Promise.all([SECURITY, OPERATIONS].map(async (role) => contract.hasRole(role, await addressOf(account))));

  it("wires a registry for each type to the hub, with the given times", async () => {
    expect(await hub.dateGrace()).to.equal(1);
    for (const type of DOCUMENT_TYPE_NAMES) {
      const [id, each] = [DOCUMENT_TYPES[type], stack.registries[type]];
      expect(await hub.registry(ethers.toBeHex(id, 32))).to.equal(each.target);
      expect(await hub.discloseVerifier(ethers.toBeHex(id, 32))).to.equal(stack.discloseVerifier.target);
      expect([await each.hub(), await each.documentType()]).to.deep.equal([hub.target, id]);
      expect([...(await each.rootLifetimes()), ...(await each.snapshotWindow())]).to.deep.equal([2, 3, 4, DAY]);
      const [created] = await each.queryFilter("Initialized");
      expect(await each.creationBlock()).to.equal(created.blockNumber);
    }
  });

  it("lets the trust store add signers to the passport and ID card registries, with no role and no root", async () => {
    const registries = Object.values(stack.registries);
    const stores = await Promise.all(registries.map((each) => each.trustStore()));
    expect(stores).to.deep.equal([store.target, store.target, ethers.ZeroAddress, ethers.ZeroAddress]);
    for (const each of [hub, ...registries]) {
      for (const role of [SECURITY, OPERATIONS]) expect(await each.hasRole(role, store)).to.equal(false);
    }
    const [created] = await store.queryFilter("Initialized");
    const state = await Promise.all([store.hub(), store.creationBlock(), store.trustRoot(), store.expiryCutoff()]);
    expect(state).to.deep.equal([hub.target, created.blockNumber, ethers.ZeroHash, 0]);
  });

  it("leaves both roles with the admin and none with the deployer", async () => {
    for (const contract of [hub, store, stack.pcr0Manager, ...Object.values(stack.registries)]) {
      expect([await rolesOf(contract, ADMIN), await rolesOf(contract, DEPLOYER)]).to.deep.equal([
        [true, true],
        [false, false],
      ]);
    }
  });

  it("cannot be initialised again, nor can its bare implementations", async () => {
    const admin = await addressOf(OTHER);
    for (const [proxy, args] of [
      [hub, [admin, 0]],
      [store, [admin, hub]],
      [registry, [admin, hub, 1, [0, 0, 0, DAY]]],
    ] as const) {
      for (const target of [proxy, await implementationOf(proxy)]) {
        await expect(target.initialize(...args)).to.be.revertedWithCustomError(proxy, "InvalidInitialization");
      }
    }
  });

  describe("its powers", () => {
    const common = (): [string, string, unknown[]][] => [
      [SECURITY, "upgradeToAndCall", [USER, "0x"]],
      [SECURITY, "transferRoles", [USER]],
      [SECURITY, "grantRole", [SECURITY, USER]],
      [SECURITY, "grantRole", [OPERATIONS, USER]],
      [SECURITY, "revokeRole", [SECURITY, USER]],
    ];
    const POWERS = {
      hub: () => [
        ...common(),
        [SECURITY, "setRoute", [1, route]],
        [SECURITY, "setRegisterVerifier", [1, ethers.ZeroHash, ethers.ZeroAddress]],
        [SECURITY, "setDateGrace", [0]],
        [SECURITY, "unpause", []],
      ],
      registry: () => [
        ...common(),
        [SECURITY, "addSigner", [1, "0x000000"]],
        [SECURITY, "setTrustStore", [hub]],
        [SECURITY, "removeIdentity", [1]],
        [SECURITY, "setRootLifetimes", [0, 0]],
        [SECURITY, "setSnapshotWindow", [0, DAY]],
        [SECURITY, "correctListDate", [20250101]],
        [SECURITY, "initializeOfacProof", [hub, hub, SECURITY, USER]],
        [SECURITY, "updateGCPJWTVerifier", [hub]],
        [SECURITY, "updatePCR0Manager", [hub]],
        [SECURITY, "updateGCPRootCAPubkeyHash", [SECURITY]],
        [SECURITY, "updateTEE", [USER]],
        [OPERATIONS, "removeSigner", [1, "0x000000"]],
        [OPERATIONS, "setSnapshot", [[1, 2, 3], 20250101]],
      ],
      store: () => [
        ...common(),
        [SECURITY, "setTrustRoot", [SECURITY]],
        [SECURITY, "setExpiryCutoff", [0]],
        [SECURITY, "enrolChecked", ["0x", ["0x4e4c", "0x4e4c44", "rsa", 3, "0x"], []]],
        [OPERATIONS, "revoke", [SECURITY, []]],
      ],
    } satisfies Record<string, typeof common>;
    const OPEN = {
      // Either role may pause: see pause.test.ts.
      hub: ["initialize", "pause", "register", "renounceRole", "setPolicy", "setVerificationConfigV2", "verify"],
      registry: ["addCertifiedSigner", "addIdentity", "initialize", "renounceRole", "updateOfacRootsWithProof"],
      store: ["enrol", "initialize", "renounceRole"],
    };

    for (const name of ["hub", "registry", "store"] as const) {
      it(`on the ${name} are each refused to the holder of the other role`, async () => {
        const [contract, other] = [{ hub, registry, store }[name], await addressOf(OTHER)];
        for (const [role, power, args] of POWERS[name]()) {
          await contract.revokeRole(role, other);
          await contract.grantRole(role === SECURITY ? OPERATIONS : SECURITY, other);
          await expect((await as(contract, OTHER))[power](...args), power)
            .to.be.revertedWithCustomError(contract, "AccessControlUnauthorizedAccount")
            .withArgs(other, role);
        }
      });

      it(`on the ${name} are all in that list`, () => {
        const writers: string[] = [];
        ({ hub, registry, store })[name].interface.forEachFunction((f) => !f.constant && writers.push(f.name));
        expect(writers).to.have.members([...new Set(POWERS[name]().map(([, power]) => power)), ...OPEN[name]]);
      });
    }

    it("pass whole to a successor, and not to the zero address", async () => {
      await expect(hub.transferRoles(ethers.ZeroAddress)).to.be.revertedWithCustomError(hub, "InvalidAddress");
      await hub.transferRoles(await addressOf(OTHER));
      expect([await rolesOf(hub, OTHER), await rolesOf(hub, ADMIN)]).to.deep.equal([
        [true, true],
        [false, false],
      ]);
    });

    it("keep each time within its bounds", async () => {
      const bounds: [(value: number) => Promise<unknown>, number, number][] = [
        [(value) => hub.setDateGrace(value), 0, 6 * HOUR],
        [(value) => registry.setRootLifetimes(value, 0), 0, 7 * DAY],
        [(value) => registry.setRootLifetimes(0, value), 0, 7 * DAY],
        [(value) => registry.setSnapshotWindow(value, DAY), 0, DAY],
        [(value) => registry.setSnapshotWindow(0, value), HOUR, 90 * DAY],
      ];
      for (const [set, min, max] of bounds) {
        await set(min);
        await set(max);
        for (const value of [min - 1, max + 1].filter((value) => value >= 0)) {
          await expect(set(value)).to.be.revertedWithCustomError(hub, "SettingOutOfRange").withArgs(value, min, max);
        }
      }
    });

    it("cannot route a type to what does not fit it", async () => {
      const kyc = ethers.encodeBytes32String("registerKyc");
      const refusals: [string, () => Promise<unknown>][] = [
        ["DocumentTypeUnknown", () => hub.setRoute(0, route)],
        ["DocumentTypeUnknown", () => hub.setRoute(16, route)],
        ["RegistryMismatch", () => hub.setRoute(2, route)],
        ["InvalidAddress", () => hub.setRoute(1, { ...route, registry: USER })],
        ["InvalidAddress", () => hub.setRoute(1, { ...route, discloseVerifier: ethers.ZeroAddress })],
        [
          "WrongSignalCount",
          async () => hub.setRoute(1, { ...route, discloseVerifier: await hub.registerVerifier(1, kyc) }),
        ],
        ["WrongSignalCount", () => hub.setRegisterVerifier(1, kyc, stack.discloseVerifier)],
        ["DocumentTypeUnknown", () => hub.setRegisterVerifier(5, kyc, ethers.ZeroAddress)],
      ];
      for (const [error, send] of refusals) await expect(send()).to.be.revertedWithCustomError(hub, error);
    });
  });

  it("takes no example airdrop without a treasury, where its rest would be lost", async () => {
    const factory = await ethers.getContractFactory("MerkleAirdrop");
    const refused = factory.deploy(hub, "seed", USER, ethers.ZeroHash, 0, ethers.ZeroAddress);
    await expect(refused).to.be.revertedWithCustomError(factory, "NoTreasury");
  });

  it("runs the example consumer from its own module", async () => {
    const deployed = await ignition.deploy(ProofOfHuman, { parameters: { ProofOfHuman: { scopeSeed: SEED } } });
    const own = { ...stack, hub: deployed.hub, registries: { ...stack.registries, kyc: deployed.kycRegistry } };
    await postSnapshot(deployed.kycRegistry);
    const policy = { minAge: 18, sanctions: true };
    const disclosure = await disclose(own, await registerPerson(own, "kyc"), deployed.proofOfHuman, { policy });
    await expect(submit(deployed.proofOfHuman, disclosure))
      .to.emit(deployed.proofOfHuman, "HumanVerified")
      .withArgs(USER, nullifierOf(SECRET, await deployed.proofOfHuman.scope()));
  });
});

describe("the compiled contracts", () => {
  const interfaceOf = async (name: string) => new Interface((await artifacts.readArtifact(name)).abi);

  it("leave each upgradeable one 4,000 bytes to grow, and all fit any EVM chain", async () => {
    for (const name of await artifacts.getAllFullyQualifiedNames()) {
      const { contractName, deployedBytecode } = await artifacts.readArtifact(name);
      const upgradeable = ["IdentityVerificationHub", "IdentityRegistry", "TrustStore", "AgentRegistry"];
      const room = upgradeable.includes(contractName) ? 4_000 : 0;
      expect(deployedBytecode.length / 2 - 1, name).to.be.at.most(24_576 - room);
    }
  });

  it("need nothing linked into a consumer", async () => {
    expect((await artifacts.readArtifact("ProofOfHuman")).linkReferences).to.deep.equal({});
  });

  it("give the consumer base Self's ABI and no more", async () => {
    expect(
      (await interfaceOf("contracts/abstract/SelfVerificationRoot.sol:SelfVerificationRoot")).fragments.map((f) =>
        f.format(),
      ),
    ).to.have.members([
      "InvalidDataFormat()",
      "UnauthorizedCaller()",
      "getConfigId(bytes32,bytes32,bytes)",
      "onVerificationSuccess(bytes,bytes)",
      "scope()",
      "verifySelfProof(bytes,bytes)",
    ]);
  });

  it("answer all of Self's hub interface but what operates Self's circuits", async () => {
    const hub = await interfaceOf("IdentityVerificationHub");
    (await interfaceOf("IIdentityVerificationHubV2")).forEachFunction(({ name, selector }) => {
      expect(hub.hasFunction(selector), name).to.equal(!/^(update|batch|register[A-Z]|dsc)/.test(name));
    });
  });

  it("keep each storage namespace at its ERC-7201 slot", () => {
    for (const file of [
      "agents/AgentRegistry",
      "agents/AgentToken",
      "hub/IdentityVerificationHub",
      "hub/PolicyStore",
      "registry/AttestedUpdates",
      "registry/IdentityRegistry",
      "registry/SanctionsWindow",
      "trust/TrustStore",
    ]) {
      const [, namespace, slot] = /erc7201:(\S+)[^]*?_STORAGE =\s+(0x\w+)/.exec(
        readFileSync(`contracts/${file}.sol`, "utf8"),
      )!;
      expect(BigInt(slot), file).to.equal(namespaceSlot(namespace));
    }
  });

  it("match the client's ABIs", async () => {
    for (const [file, text] of await renderAbis()) {
      expect(readFileSync(file, "utf8") === text, `run \`npm run generate:abi\` for ${file}`).to.equal(true);
    }
  });
});
