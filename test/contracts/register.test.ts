import { setBalance, setStorageAt, time } from "@nomicfoundation/hardhat-network-helpers";
import { LeanIMT } from "@zk-kit/lean-imt";
import { expect } from "chai";
import type { Contract } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { poseidon2 } from "poseidon-lite/poseidon2";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import {
  commitmentOf,
  documentNullifierOf,
  hashSecret,
  IDENTITY_TREE_DEPTH,
  SIGNER_TREE_DEPTH,
} from "../../sdk/encoding/identity";
import { REGISTER_SIGNALS } from "../../sdk/encoding/proof";
import { signerLeaf } from "../../sdk/encoding/signer";
import { deployStack, type Stack } from "../support/stack";
import { treeSlots } from "../support/tree-slots";
import { addressOf, as, chainDate, DAY, HOUR, minedAt, treeFromEvents, withChain } from "./chain";
import { ISSUER, proveCredential, register, SECRET, withSignal } from "./scenario";

const NLD = ethers.hexlify(ethers.toUtf8Bytes("NLD"));
const ANY = "0x000000";

describe("a registry", () => {
  let stack: Stack, hub: Contract, registry: Contract;
  let good: Awaited<ReturnType<typeof proveCredential>>, commitment: bigint;

  withChain(async () => {
    stack = await deployStack();
    ({ hub } = stack);
    registry = stack.registries.kyc;
    good = await proveCredential(stack, "kyc");
    commitment = commitmentOf(good.identity, hashSecret(SECRET));
  });

  describe("registering a document", () => {
    it("adds its commitment, whoever sends the proof", async () => {
      await expect(register(await as(hub, 5), good))
        .to.emit(registry, "IdentityAdded")
        .withArgs(0, commitment, commitment);
      expect(await registry.identityTreeSize()).to.equal(1);
      expect(await registry.isDocumentRegistered(documentNullifierOf(good.identity))).to.equal(true);
      expect(await registry.checkIdentityCommitmentRoot(commitment)).to.equal(true);
      expect(await hub.getIdentityCommitmentMerkleRoot(ethers.toBeHex(4, 32))).to.equal(commitment);
      expect(await hub.rootTimestamp(ethers.toBeHex(4, 32), commitment)).to.equal(await time.latest());
    });

    it("refuses it a second time, with the same secret or another, and after its removal", async () => {
      const again = await proveCredential(stack, "kyc", {}, { secret: 42n });
      const refused = (registration: typeof good) =>
        expect(register(hub, registration))
          .to.be.revertedWithCustomError(registry, "DocumentAlreadyRegistered")
          .withArgs(documentNullifierOf(good.identity));
      await register(hub, good);
      await refused(good);
      await refused(again);
      await expect(registry.removeIdentity(commitment)).to.emit(registry, "IdentityRemoved").withArgs(0, commitment, 0);
      await refused(again);
    });

    it("refuses it as another document type", async () => {
      await expect(register(hub, { ...good, documentType: "passport" }))
        .to.be.revertedWithCustomError(hub, "DocumentTypeMismatch")
        .withArgs(4, 1);
    });

    it("refuses a circuit that is not enrolled for its type, or is withdrawn", async () => {
      const [rsa, kyc] = ["registerRsa2048", "registerKyc"].map(ethers.encodeBytes32String);
      await expect(hub.register(4, rsa, good.proof))
        .to.be.revertedWithCustomError(hub, "CircuitUnknown")
        .withArgs(4, rsa);
      await hub.setRegisterVerifier(4, kyc, ethers.ZeroAddress);
      await expect(register(hub, good)).to.be.revertedWithCustomError(hub, "CircuitUnknown").withArgs(4, kyc);
    });

    it("refuses it under another circuit's key", async () => {
      const verifier = await hub.registerVerifier(1, ethers.encodeBytes32String("registerRsa2048"));
      await hub.setRegisterVerifier(4, ethers.encodeBytes32String("registerKyc"), verifier);
      await expect(register(hub, good)).to.be.revertedWithCustomError(hub, "InvalidProof").withArgs(verifier);
    });

    it("refuses a stale date", async () => {
      const date = await chainDate();
      await time.increase(DAY);
      await expect(register(hub, good))
        .to.be.revertedWithCustomError(hub, "ProofDateStale")
        .withArgs(date, await chainDate());
    });

    it("refuses a future date", async () => {
      await expect(register(hub, await proveCredential(stack, "kyc", {}, { daysAhead: 1 })))
        .to.be.revertedWithCustomError(hub, "ProofDateInFuture")
        .withArgs(await chainDate(1), await chainDate());
    });

    REGISTER_SIGNALS.forEach((name, index) => {
      it(`refuses ${name} changed, or raised by the field's order`, async () => {
        const sent = (by: bigint) => register(hub, { ...good, proof: withSignal(good.proof, index, (s) => s + by) });
        const cause = { documentType: "DocumentTypeMismatch", date: "ProofDateInFuture" }[name] ?? "InvalidProof";
        await expect(sent(1n)).to.be.revertedWithCustomError(hub, cause);
        await expect(sent(FIELD_ORDER)).to.be.revertedWithCustomError(hub, "SignalOutOfField");
      });
    });

    it("refuses a signer root that only another registry has", async () => {
      const fresh = await deployStack();
      await expect(register(fresh.hub, good))
        .to.be.revertedWithCustomError(registry, "SignerRootUnknown")
        .withArgs(signerLeaf(ISSUER.signer));
    });

    it("takes a replaced signer root to the end of its hour, however long it stood", async () => {
      await time.increase(3 * HOUR);
      await time.setNextBlockTimestamp((await minedAt(registry.addSigner(1, NLD))) + HOUR - 1);
      await expect(register(hub, good)).to.emit(registry, "IdentityAdded");
    });

    it("refuses a removed signer after that hour", async () => {
      const expiry = (await minedAt(registry.removeSigner(ISSUER.signer.keyHash, ANY))) + HOUR;
      await time.setNextBlockTimestamp(expiry);
      await expect(register(hub, good))
        .to.be.revertedWithCustomError(registry, "SignerRootExpired")
        .withArgs(signerLeaf(ISSUER.signer), expiry);
    });

    it("lets nobody but the hub add an identity, governance included", async () => {
      await expect(registry.addIdentity(1, 2, await registry.signerRoot()))
        .to.be.revertedWithCustomError(registry, "CallerNotHub")
        .withArgs(await addressOf(0));
    });
  });

  describe("its trees", () => {
    it("have zk-kit's root through any additions and removals, and can be rebuilt from events", async () => {
      // A key that is there is removed: first the last leaf, a left one, a right one and a whole pair.
      const chosen = [1, 2, 2, 3, 4, 5, 4, 6, 1, 3, 7, 8, 8, 9, 2];
      const random = fc.sample(fc.integer({ min: 1, max: 40 }), { seed: 7, numRuns: 70 });
      const reference = new LeanIMT<bigint>((left, right) => poseidon2([left, right]), [signerLeaf(ISSUER.signer)]);
      for (const keyHash of [...chosen, ...random].map(BigInt)) {
        const leaf = signerLeaf({ keyHash, country: "NLD" });
        const adds = !reference.has(leaf);
        if (adds) reference.insert(leaf);
        else reference.update(reference.indexOf(leaf), 0n);
        await registry[adds ? "addSigner" : "removeSigner"](keyHash, NLD);
        const state = [
          await registry.signerRoot(),
          await registry.signerTreeSize(),
          await registry.isSigner(keyHash, NLD),
        ];
        expect(state).to.deep.equal([reference.root, reference.size, adds]);
      }
      expect(reference.size).to.be.above(32);
      expect((await treeFromEvents(registry, "Signer")).leaves).to.deep.equal(reference.leaves);
    });

    it("take a removal that was written before other leaves were added", async () => {
      await register(hub, good);
      const removal = await registry.removeIdentity.populateTransaction(commitment);
      await register(hub, await proveCredential(stack, "kyc", { number: "N2" }, { secret: 42n }));
      await expect((await ethers.getSigners())[0].sendTransaction(removal)).to.emit(registry, "IdentityRemoved");
      expect(await registry.identityRoot()).to.equal((await treeFromEvents(registry, "Identity")).root);
    });

    it("never accept the root 0", async () => {
      const empty = stack.registries.idCard;
      expect([await empty.identityRoot(), await empty.signerRoot()]).to.deep.equal([0, 0]);
      await empty.addSigner(1, NLD);
      expect([await empty.checkIdentityCommitmentRoot(0), await empty.checkSignerRoot(0)]).to.deep.equal([
        false,
        false,
      ]);
    });

    it("keep each its own lifetime, and apply a new one at once", async () => {
      const signerRoot = await registry.signerRoot();
      await register(hub, good);
      await registry.addSigner(1, NLD);
      await registry.removeIdentity(commitment);
      const accepted = async () => [
        await registry.checkIdentityCommitmentRoot(commitment),
        await registry.checkSignerRoot(signerRoot),
      ];
      await registry.setRootLifetimes(HOUR, 0);
      expect(await accepted()).to.deep.equal([true, false]);
      await registry.setRootLifetimes(0, HOUR);
      expect(await accepted()).to.deep.equal([false, true]);
    });

    it("do not bring back a root with a longer lifetime than it was replaced under", async () => {
      const expiry = (await minedAt(registry.removeSigner(ISSUER.signer.keyHash, ANY))) + HOUR;
      await time.increase(2 * HOUR);
      await registry.setRootLifetimes(7 * DAY, 7 * DAY);
      await expect(register(hub, good))
        .to.be.revertedWithCustomError(registry, "SignerRootExpired")
        .withArgs(signerLeaf(ISSUER.signer), expiry);
    });

    it("refuse a duplicate and an absent identity", async () => {
      await registry.addSigner(1, NLD);
      await expect(registry.addSigner(1, NLD))
        .to.be.revertedWithCustomError(registry, "LeafAlreadyExists")
        .withArgs(signerLeaf({ keyHash: 1n, country: "NLD" }));
      await expect(registry.removeIdentity(1)).to.be.revertedWithCustomError(registry, "LeafDoesNotExist").withArgs(1);
    });

    it("refuse a commitment that is zero or outside the field, even from the hub", async () => {
      const asHub = registry.connect(await ethers.getImpersonatedSigner(hub.target as string)) as Contract;
      await setBalance(hub.target as string, 10n ** 18n);
      for (const leaf of [0n, FIELD_ORDER]) {
        await expect(asHub.addIdentity(leaf, 2, await registry.signerRoot()))
          .to.be.revertedWithCustomError(registry, "InvalidLeaf")
          .withArgs(leaf);
      }
    });

    it("bar a signer that is not enrolled, and change no root", async () => {
      const root = await registry.signerRoot();
      await expect(registry.removeSigner(1, NLD)).to.emit(registry, "SignerBarred").withArgs(1, NLD);
      expect([await registry.wasSignerRemoved(1, NLD), await registry.signerRoot()]).to.deep.equal([true, root]);
    });

    it("refuse a key hash that is zero or outside the field, and a country that is no code", async () => {
      for (const signer of [
        [0, NLD],
        [FIELD_ORDER, NLD],
        [1, "0x443c3c"],
        [1, "0x6e6c64"],
        [1, "0x4e4c00"],
      ]) {
        await expect(registry.addSigner(...signer))
          .to.be.revertedWithCustomError(registry, "InvalidSigner")
          .withArgs(...signer);
      }
    });

    it("stop at the depths that the circuits can prove", async () => {
      const [identities, signers] = [treeSlots("identities").size, treeSlots("signers").size];
      const [maxIdentities, maxSigners] = [2 ** IDENTITY_TREE_DEPTH, 2 ** SIGNER_TREE_DEPTH];
      await setStorageAt(registry.target as string, identities, maxIdentities);
      await expect(register(hub, good)).to.be.revertedWithCustomError(registry, "TreeFull").withArgs(maxIdentities);

      await setStorageAt(registry.target as string, signers, maxSigners - 1);
      await registry.addSigner(1, NLD);
      await expect(registry.addSigner(2, NLD)).to.be.revertedWithCustomError(registry, "TreeFull").withArgs(maxSigners);
    });
  });
});
