import { mine, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers, ignition, network } from "hardhat";
import { createPublicClient, custom, encodeErrorResult, parseAbi, size, stringToHex, toHex, type Address } from "viem";
import ProofOfHuman from "../../ignition/modules/ProofOfHuman";
import * as passroot from "../../sdk/client";
import { onChain } from "../../sdk/client/errors";
import type { SendingClient } from "../../sdk/client/send";
import { documentSigner, identityOf } from "../../sdk/documents/document";
import { policyToStruct } from "../../sdk/encoding/policy";
import { contractScope } from "../../sdk/encoding/scope";
import { proveDisclosure } from "../../sdk/prover";
import { localClient } from "../../sdk/testing/local-client";
import { readSamplePassport } from "../../sdk/testing/samples";
import { readRecording, RECORDING_DATE, RECORDING_SECRET, RECORDING_TIME } from "../../sdk/testing/recordings";
import { DAY, withChain } from "../contracts/chain";
import { TREES } from "../contracts/scenario";
import { refusal } from "../support/refusal";
import { serveOnLoopback } from "../support/rpc";

describe("the client, from a passport to a consumer", () => {
  const policy = { minAge: 18, nationality: { out: ["PRK"] }, reveal: ["issuer"], sanctions: true } as const;
  const scopeSeed = "client-test";
  const secretHash = passroot.hashSecret(RECORDING_SECRET);
  const registration = {
    documentType: "passport",
    circuit: "registerRsa2048",
    proof: readRecording("registerRsa2048"),
  } as const;
  let hub: Address, consumer: Address, user: Address, operator: SendingClient, holder: SendingClient;
  let identity: passroot.Identity, signer: passroot.Signer, disclosure: passroot.Disclosure;
  let deployed;

  const target = () => ({ hub, documentType: "passport" }) as const;
  const readRequest = (changes = {}) => passroot.readRequest(holder, { hub, consumer, scopeSeed, user, ...changes });

  /** A client whose node answers `eth_getLogs` through `getLogs`. */
  const clientWith = (getLogs: (filter, answer: () => Promise<unknown[]>) => Promise<unknown>) => {
    const request = (call) => {
      const answer = () => network.provider.request(call) as Promise<unknown[]>;
      return call.method === "eth_getLogs" ? getLogs(call.params[0], answer) : answer();
    };
    return createPublicClient({ transport: custom({ request }, { retryCount: 0 }) });
  };

  withChain(async () => {
    await time.increaseTo(RECORDING_TIME);
    const parameters = { ProofOfHuman: { scopeSeed, policy: policyToStruct(policy) as never } };
    deployed = await ignition.deploy(ProofOfHuman, { parameters });
    [hub, consumer] = [deployed.hub.target, deployed.proofOfHuman.target];
    [operator, holder] = [await localClient(network.provider, 0), await localClient(network.provider, 1)];
    user = holder.account.address;

    const passport = await readSamplePassport();
    [identity, signer] = [identityOf(passport), documentSigner(passport)];
    await passroot.addSigner(operator, { ...target(), signer });
    await passroot.setSnapshot(operator, { ...target(), roots: TREES.roots, listDate: RECORDING_DATE });
    await passroot.register(holder, { hub, registration });

    const request = await readRequest({ userData: "0xc0ffee", reveal: ["name"] });
    const identityPath = await passroot.readIdentityPath(holder, { hub, identity, secretHash });
    disclosure = await proveDisclosure({ identity, secret: RECORDING_SECRET, identityPath, request, sanctions: TREES });
  });

  describe("readRequest", () => {
    it("takes the policy from the consumer and the date from the chain, and derives the scope", async () => {
      expect(await readRequest()).to.deep.equal({
        policy,
        scope: contractScope(consumer, scopeSeed),
        context: { chainId: 31337, consumer, user, userData: "0x" },
        date: RECORDING_DATE,
        reveal: [],
      });
    });

    it("gives the day of the next block on a chain that has been idle", async () => {
      await network.provider.send("evm_increaseTime", [2 * DAY]);
      expect((await readRequest()).date).to.equal("2026-12-03");
    });

    it("refuses a consumer whose scope is not that of its address and the seed", async () => {
      await refusal(readRequest({ scopeSeed: "another-app" }), "SCOPE_MISMATCH");
    });

    it("says when the consumer or the hub is no contract", async () => {
      await refusal(readRequest({ consumer: user }), "NO_CONTRACT");
      await refusal(readRequest({ hub: user }), "NO_CONTRACT");
    });
  });

  describe("verify", () => {
    it("reaches the hook, and reports what was revealed and no more", async () => {
      const { receipt, nullifier, disclosed } = await passroot.verify(holder, { disclosure });
      expect(disclosed).to.deep.equal({ issuer: "UTO", surname: "SPECIMEN", givenNames: "ALEX SAMPLE" });
      await expect(ethers.provider.getTransaction(receipt.transactionHash))
        .to.emit(deployed.proofOfHuman, "HumanVerified")
        .withArgs(ethers.getAddress(user), nullifier);
    });

    it("has the node run the call once before it is sent", async () => {
      const methods: string[] = [];
      const request = (call) => (methods.push(call.method), network.provider.request(call));
      await passroot.verify(await localClient({ request } as never, 1), { disclosure });
      expect(methods.filter((method) => /call|estimate|fill/i.test(method))).to.deep.equal(["eth_estimateGas"]);
    });

    it("sends nothing when the simulation fails, and says what to do", async () => {
      await time.increase(2 * DAY);
      const block = await time.latestBlock();
      const error = await refusal<passroot.RevertError>(passroot.verify(holder, { disclosure }), "PROOF_DATE_STALE");
      expect(error).to.deep.include({ errorName: "ProofDateStale", args: [20261201n, 20261203n] });
      expect(error.message).to.include("make a new proof");
      expect(error.cause).to.equal(undefined);
      expect(await time.latestBlock()).to.equal(block);
    });

    const changes = [
      [{ chainId: 42220 }, "CHAIN_MISMATCH"],
      [{ user: "0x01" }, "USER_MISMATCH"],
      [{ userData: "0x" }, "USER_DATA_MISMATCH"],
    ] as const;
    for (const [change, code] of changes) {
      it(`types the revert ${code}`, async () => {
        const context = { ...disclosure.context, ...change };
        await refusal(passroot.verify(holder, { disclosure: { ...disclosure, context } }), code);
      });
    }

    it("does not take a call to an empty account for a verification", async () => {
      const context = { ...disclosure.context, consumer: user };
      await refusal(passroot.verify(holder, { disclosure: { ...disclosure, context } }), "NO_CONTRACT");
    });

    it("names a consumer's own error when given its ABI, and its selector when not", async () => {
      const errorsAbi = [{ type: "error", name: "AlreadyClaimed", inputs: [] }] as const;
      const selector = ethers.id("AlreadyClaimed()").slice(0, 10);
      // PUSH4 selector, PUSH0, MSTORE, PUSH1 4, PUSH1 28, REVERT.
      await network.provider.send("hardhat_setCode", [consumer, `0x63${selector.slice(2)}5f526004601cfd`]);
      const named = await refusal(passroot.verify(holder, { disclosure, errorsAbi }), "CONSUMER_REVERTED");
      expect(named).to.include({ errorName: "AlreadyClaimed" });
      expect((await refusal(passroot.verify(holder, { disclosure }), "CONSUMER_REVERTED")).message).to.include(
        selector,
      );
    });

    it("leaves a fault that is not the chain's as it is", async () => {
      await expect(onChain(() => Promise.reject(new RangeError("a bug")))).to.be.rejectedWith(RangeError);
    });
  });

  describe("a consumer that reverts with an address to fetch", () => {
    let gateway, fetched: number;

    beforeEach(async () => {
      fetched = 0;
      gateway = await serveOnLoopback((_request, response) => response.writeHead(500).end(String(++fetched)));
      const abi = parseAbi(["error OffchainLookup(address, string[], bytes, bytes4, bytes)"]);
      const data = encodeErrorResult({ abi, args: [consumer, [gateway.url], "0x", "0x00000000", "0x"] });
      const length = toHex(size(data), { size: 2 }).slice(2);
      // Copies what follows its own 12 bytes, and reverts with it.
      await network.provider.send("hardhat_setCode", [
        consumer,
        `0x61${length}600c5f3961${length}5ffd${data.slice(2)}`,
      ]);
    });
    afterEach(() => gateway.close());

    it("is not followed by readRequest, whether or not the client has actions of its own", async () => {
      for (const client of [holder, clientWith((_, answer) => answer())]) {
        await refusal(passroot.readRequest(client, { hub, consumer, scopeSeed, user }), "CONSUMER_REVERTED");
      }
      expect(fetched).to.equal(0);
    });

    it("is not followed in explaining a transaction that passed its simulation", async () => {
      const request = async (call) => {
        if (call.method === "eth_estimateGas") return toHex(500_000);
        // Unlike a real node, Hardhat's throws when it mines a failure.
        return network.provider.request(call).catch((error) => error.transactionHash ?? Promise.reject(error));
      };
      await refusal(passroot.verify(await localClient({ request } as never, 1), { disclosure }), "CONSUMER_REVERTED");
      expect(fetched).to.equal(0);
    });
  });

  describe("registering", () => {
    it("refuses a document that has registered, before proving and on chain", async () => {
      await refusal(passroot.prepareRegistration(holder, { hub, identity, signer }), "DOCUMENT_ALREADY_REGISTERED");
      await refusal(passroot.register(holder, { hub, registration }), "DOCUMENT_ALREADY_REGISTERED");
    });

    it("refuses a signer that the registry trusts for another country only", async () => {
      const other = { ...identity, record: { ...identity.record, issuer: "NLD" } };
      const attempt = passroot.prepareRegistration(holder, {
        hub,
        identity: other,
        signer: { ...signer, country: "NLD" },
      });
      await refusal(attempt, "SIGNER_UNKNOWN");
    });

    it("refuses the passport's proof in another registry", async () => {
      const asIdCard = { ...registration, documentType: "idCard" } as const;
      await refusal(passroot.register(holder, { hub, registration: asIdCard }), "DOCUMENT_TYPE_MISMATCH");
      const asAadhaar = { ...registration, documentType: "aadhaar" } as const;
      await refusal(passroot.register(holder, { hub, registration: asAadhaar }), "CIRCUIT_UNKNOWN");
    });

    it("types a missing role", async () => {
      const attempt = passroot.addSigner(holder, { ...target(), signer: { keyHash: 5n, country: null } });
      await refusal(attempt, "ACCESS_CONTROL_UNAUTHORIZED_ACCOUNT");
    });
  });

  describe("checkSanctionsRoots", () => {
    it("accepts the registry's roots until they are too old, and no others", async () => {
      await passroot.checkSanctionsRoots(holder, { ...target(), roots: TREES.roots });
      const roots = { ...TREES.roots, number: 1n };
      await refusal(passroot.checkSanctionsRoots(holder, { ...target(), roots }), "SNAPSHOT_UNKNOWN");
      await time.increase(8 * DAY);
      await refusal(passroot.checkSanctionsRoots(holder, { ...target(), roots: TREES.roots }), "SNAPSHOT_TOO_OLD");
    });
  });

  describe("trees from events", () => {
    const unregistered = () => ({ ...identity, record: { ...identity.record, number: "OTHER" } });
    const addSigners = async () => {
      for (const keyHash of [1n, 2n, 3n, 4n]) {
        await mine(40);
        await passroot.addSigner(operator, { ...target(), signer: { keyHash, country: "UTO" } });
      }
    };

    it("does not find an identity under another secret, or a removed one", async () => {
      await refusal(passroot.readIdentityPath(holder, { hub, identity, secretHash: 1n }), "NOT_REGISTERED");
      await deployed.passportRegistry.removeIdentity(registration.proof.pubSignals[0]);
      await refusal(passroot.readIdentityPath(holder, { hub, identity, secretHash }), "NOT_REGISTERED");
    });

    it("pages within a node's limit, and asks for no leaf in particular", async () => {
      await addSigners();
      const limited = clientWith((filter, answer) => {
        expect(filter.topics).to.have.length(1);
        return filter.toBlock - filter.fromBlock < 25 ? answer() : Promise.reject(new Error("query exceeds range"));
      });
      const { signerPath } = await passroot.prepareRegistration(limited, { hub, identity: unregistered(), signer });
      expect(signerPath.root).to.equal(await deployed.passportRegistry.signerRoot());
      expect(signerPath.siblings).to.have.length(3);
    });

    it("keeps a removed leaf as a zero that is still hashed", async () => {
      await addSigners();
      const pathOf = async (keyHash: bigint) => {
        const wanted = { hub, identity: unregistered(), signer: { keyHash, country: "UTO" } };
        return (await passroot.prepareRegistration(holder, wanted)).signerPath;
      };
      await deployed.passportRegistry.removeSigner(1n, stringToHex("UTO"));
      await refusal(pathOf(1n), "SIGNER_UNKNOWN");
      const { signerPath } = await passroot.prepareRegistration(holder, { hub, identity: unregistered(), signer });
      expect(signerPath.root).to.equal(await deployed.passportRegistry.signerRoot());
      expect(signerPath.siblings[0]).to.equal(0n);
    });

    it("refuses a node that leaves an event out", async () => {
      await addSigners();
      for (const dropped of [1, 4]) {
        const forgetful = clientWith(async (_, answer) => (await answer()).toSpliced(dropped, 1));
        await refusal(
          passroot.prepareRegistration(forgetful, { hub, identity: unregistered(), signer }),
          "TREE_MISMATCH",
        );
      }
    });

    it("gives up on a node that serves no events", async () => {
      const broken = clientWith(() => Promise.reject(new Error("out of service")));
      const error = await refusal(passroot.readIdentityPath(broken, { hub, identity, secretHash }), "RPC_FAILED");
      expect(error.message).to.include("out of service");
    });
  });
});
