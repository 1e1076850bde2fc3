import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import type { Contract } from "ethers";
import hre, { ethers, network } from "hardhat";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Address } from "viem";
import * as passroot from "../../sdk/client";
import type { SendingClient } from "../../sdk/client/send";
import { identityOf } from "../../sdk/documents/document";
import { DOCUMENT_TYPE_NAMES, DOCUMENT_TYPES } from "../../sdk/encoding/document-type";
import { proveDisclosure, proveRegistration } from "../../sdk/prover";
import { keyFileName } from "../../sdk/prover/keys/file-name";
import { loadManifest, manifestEntry, saveManifest } from "../../sdk/prover/keys/manifest";
import { localClient } from "../../sdk/testing/local-client";
import { createProver } from "../../sdk/updater/prover";
import { describeDeployment } from "../../tasks/deploy/describe";
import { networkKeysDir, networkManifestFile } from "../../tasks/keys/paths";
import { findDeployment, openDeployment, saveDeployment } from "../../tasks/support/record";
import { withChain } from "../contracts/chain";
import * as scenario from "../contracts/scenario";
import { FACTORS } from "../prover/keys-fixture";
import { refusal } from "../support/refusal";
import { serveOnLoopback } from "../support/rpc";
import { deploySafe, executeBatch } from "../support/safe";
import type { Stack } from "../support/stack";
import { deployRecorded, quietly, taskRefusal, useDeploymentsDir } from "../support/tasks";
import { ALL, World } from "../updater/world";
import { filesIn, makeKeys, storeAt } from "./store";

const { ISSUER, SECRET, SEED, TREES, USER } = scenario;

const replace = (circuit: string, flags = {}) => quietly(() => hre.run("keys:replace", { circuit, ...flags }));
const hashOf = (circuit: string) => loadManifest(networkManifestFile(hre)).circuits[circuit].provingKeyHash;

/** For a circuit too large to build here: a small circuit's points under its name. No proof holds for this key. */
async function pinUnusableKey(circuit: string, folder: string) {
  const [{ entry }] = await makeKeys(storeAt(path.join(folder, "small")), { factors: FACTORS });
  const { verificationKey, provingKeyHash } = entry;
  const real = manifestEntry(circuit);
  const ic = real.verificationKey.ic.map(() => verificationKey.ic[0]);
  const circuits = { [circuit]: { ...real, provingKeyHash, verificationKey: { ...verificationKey, ic } } };
  saveManifest(networkManifestFile(hre), { version: 1, grade: "solo", warning: "", circuits });
}

describe("keys:replace", () => {
  const folder = useDeploymentsDir();
  const secretHash = passroot.hashSecret(SECRET);
  let stack: Stack, hub: Address, consumer: Contract, client: SendingClient, identity: passroot.Identity;
  let host: Awaited<ReturnType<typeof serveOnLoopback>>;
  let files: [string, Buffer][];

  const hashes = (circuit) =>
    Promise.all(
      DOCUMENT_TYPE_NAMES.map((documentType) => passroot.readKeyHash(client, { hub, documentType, circuit })),
    );
  const keyOf = async (circuit) => ({
    hash: await passroot.readKeyHash(client, { hub, documentType: "kyc", circuit }),
    from: host.url,
  });

  async function disclose(holder = identity) {
    const request = await passroot.readRequest(client, {
      hub,
      consumer: consumer.target as Address,
      scopeSeed: SEED,
      user: USER,
    });
    const identityPath = await passroot.readIdentityPath(client, { hub, identity: holder, secretHash });
    const key = await keyOf("disclose");
    return proveDisclosure({ identity: holder, secret: SECRET, identityPath, request, sanctions: TREES, key });
  }

  withChain(async () => {
    stack = await deployRecorded();
    [hub, client] = [stack.hub.target as Address, await localClient(network.provider, 1)];
    consumer = await scenario.deployConsumer(stack.hub);
    await scenario.postSnapshot(stack.registries.kyc);
    identity = await scenario.registerPerson(stack, "kyc");
    await quietly(() => hre.run("keys:setup", { circuits: "disclose, registerKyc" }));
    host = await serveOnLoopback(({ url }, response) => response.end(readFileSync(networkKeysDir(hre) + url)));
    files = [path.join(folder(), "registry.json"), networkManifestFile(hre)].map((file) => [file, readFileSync(file)]);
  });
  beforeEach(() => files.forEach(([file, bytes]) => writeFileSync(file, bytes)));
  after(() => host.close());

  it("leaves a registered holder their nullifier, and refuses a proof by the old disclose key", async () => {
    const old = await disclose();
    const { nullifier } = await passroot.verify(client, { disclosure: old });
    const formats = async () =>
      Promise.all(
        Object.values(DOCUMENT_TYPES).map(async (type) => [...(await stack.hub.getRoute(type))].slice(0, -1)),
      );
    const before = await formats();

    await replace("disclose");
    expect(await hashes("disclose")).to.deep.equal(Array(4).fill(hashOf("disclose")));
    expect(await formats()).to.deep.equal(before);
    await refusal(passroot.verify(client, { disclosure: old }), "INVALID_PROOF");
    expect((await passroot.verify(client, { disclosure: await disclose() })).nullifier).to.equal(nullifier);

    const { keys, history } = await openDeployment(hre);
    const verifier = (await stack.hub.getRoute(1)).discloseVerifier;
    expect(keys.disclose).to.deep.equal({ verifier, grade: "solo", provingKeyHash: hashOf("disclose") });
    expect(history.at(-1)).to.include({ kind: "key", from: stack.discloseVerifier.target, to: verifier });
  });

  it("registers by the new register key only, and still knows who has registered", async () => {
    const stale = await scenario.proveCredential(stack, "kyc", { number: "N2" });
    await replace("registerKyc");
    expect(await hashes("registerKyc")).to.deep.equal(Array(4).fill(hashOf("registerKyc")));
    await refusal(passroot.register(client, { hub, registration: stale }), "INVALID_PROOF");

    const prepare = (holder) => passroot.prepareRegistration(client, { hub, identity: holder, signer: ISSUER.signer });
    await refusal(prepare(identity), "DOCUMENT_ALREADY_REGISTERED");
    const document = ISSUER.issue("kyc", { number: "N2" });
    const input = { document, secretHash, ...(await prepare(identityOf(document))) };
    await refusal(
      proveRegistration({ ...input, key: { hash: hashOf("disclose"), from: host.url } }),
      "KEY_WRONG_CIRCUIT",
    );
    const registration = await proveRegistration({ ...input, key: await keyOf("registerKyc") });
    expect((await passroot.register(client, { hub, registration })).status).to.equal("success");
  });

  it("sends and writes nothing in a dry run, nor when there is nothing left to do", async () => {
    const state = async () => [await time.latestBlock(), await findDeployment(hre), filesIn(folder())];
    const before = await state();
    expect(await replace("disclose", { dryRun: true })).to.match(/Would deploy[^]*check kyc disclosures/);
    expect(await state()).to.deep.equal(before);
    await replace("disclose");
    const after = await state();
    expect(await replace("disclose")).to.include("already");
    expect(await state()).to.deep.equal(after);
  });

  it("finishes a run that was cut off, with the verifier that it deployed", async () => {
    await replace("disclose");
    const route = (await stack.hub.getRoute(4)).toObject();
    await stack.hub.setRoute(4, { ...route, discloseVerifier: stack.discloseVerifier });
    writeFileSync(...files[0]);

    const block = await time.latestBlock();
    await replace("disclose");
    expect(await time.latestBlock()).to.equal(block + 1);
    expect((await stack.hub.getRoute(4)).discloseVerifier).to.equal(route.discloseVerifier);
    expect((await openDeployment(hre)).keys.disclose.verifier).to.equal(route.discloseVerifier);
  });

  it("writes a batch for a Safe, and records the key only once that has run", async () => {
    const safe = await deploySafe((await ethers.getSigners())[0]);
    await quietly(() => hre.run("governance:handover", { safe: safe.address }));
    const [, batch] = /Writing (.*\.json),/.exec(await replace("disclose"))!;
    expect((await openDeployment(hre)).keys.disclose.grade).to.equal("dev");

    await executeBatch(safe, batch);
    const block = await time.latestBlock();
    await replace("disclose");
    expect(await time.latestBlock()).to.equal(block);
    expect((await openDeployment(hre)).keys.disclose.provingKeyHash).to.equal(hashOf("disclose"));
    expect(await hashes("disclose")).to.deep.equal(Array(4).fill(hashOf("disclose")));
  });

  it("enrols a register circuit that the deployment left out, for its own document types alone", async () => {
    for (const type of [1, 2]) {
      await stack.hub.setRegisterVerifier(type, ethers.encodeBytes32String("registerRsa2048"), ethers.ZeroAddress);
    }
    const { contracts, governance } = await openDeployment(hre);
    await saveDeployment(
      hre,
      await describeDeployment(hre, { hub, pcr0Manager: contracts.pcr0Manager, ...governance }),
    );
    await pinUnusableKey("registerRsa2048", folder());
    const read = (documentType) => passroot.readKeyHash(client, { hub, documentType, circuit: "registerRsa2048" });
    await refusal(read("passport"), "CIRCUIT_UNKNOWN");

    await replace("registerRsa2048");
    for (const type of ["passport", "idCard"]) expect(await read(type)).to.equal(hashOf("registerRsa2048"));
    await refusal(read("kyc"), "CIRCUIT_UNKNOWN");
    expect((await openDeployment(hre)).history.at(-1))
      .to.include({ kind: "key" })
      .and.not.to.have.property("from");
  });

  it("only records an attestation key while no registry takes attested updates", async () => {
    await pinUnusableKey("attestation", folder());
    await replace("attestation");
    const { contracts, keys } = await openDeployment(hre);
    const verifier = await ethers.getContractAt("AttestationVerifier", contracts.attestationVerifier!);
    expect(await verifier.groth16Verifier()).to.equal(keys.attestation.verifier);
    expect(keys.attestation.provingKeyHash).to.equal(hashOf("attestation"));
    await refusal(hashes("attestation"), "OFAC_PROOF_NOT_CONFIGURED");
  });

  it("refuses a key that is missing, stale, or a dev key under another grade, before sending anything", async () => {
    const block = await time.latestBlock();
    await taskRefusal(replace("attestation"), "NO_KEYS");
    const pin = (disclose) =>
      saveManifest(networkManifestFile(hre), { ...loadManifest(), grade: "solo", circuits: { disclose } });
    pin({ ...manifestEntry("disclose"), sourceHash: ethers.ZeroHash });
    await taskRefusal(replace("disclose"), "STALE_MANIFEST");
    pin(manifestEntry("disclose"));
    await taskRefusal(replace("disclose"), "DEV_KEY_MISGRADED");
    expect(await time.latestBlock()).to.equal(block);
  });

  it("is not what keys:setup does: that changes the manifest only when told to, and keeps the old file", async () => {
    const [disclose, old] = [hashOf("disclose"), hashOf("registerKyc")];
    expect(await quietly(() => hre.run("keys:setup", { circuits: "registerKyc" }))).to.include("kept");
    expect(hashOf("registerKyc")).to.equal(old);
    await quietly(() => hre.run("keys:setup", { circuits: "registerKyc", replace: true }));
    expect(filesIn(networkKeysDir(hre))).to.have.members([disclose, old, hashOf("registerKyc")].map(keyFileName));
  });
});

describe("the updater, once the attestation key is replaced", () => {
  const folder = useDeploymentsDir();
  const world = new World();

  it("asks its folder of keys for the one that the chain names, and the old key's proofs are refused", async () => {
    const { hub } = world.settings;
    const roots = { hub, pcr0Manager: world.stack.pcr0Manager.target as Address, admin: world.admin.account.address };
    await saveDeployment(
      hre,
      await describeDeployment(hre, { ...roots, admin: ethers.getAddress(roots.admin) as Address }),
    );
    await pinUnusableKey("attestation", folder());
    await replace("attestation");
    const { attestationVerifier } = (await openDeployment(hre)).contracts;
    expect((await world.states()).map(({ config }) => config?.verifier === attestationVerifier)).to.deep.equal(ALL);

    const prover = { ...world.updater().prover, prepare: createProver({ keys: folder() }).prepare };
    const { message } = await refusal(world.run({ prover }), "KEY_NOT_FOUND");
    expect(message).to.include(`${keyFileName(hashOf("attestation"))} from the folder ${folder()}`);
    await refusal(world.run(), "INVALID_ATTESTATION_PROOF");
    expect(await world.holders("firstUpdate")).not.to.include(true);
  });
});
