// Whole transactions on a local chain under Prague rules, with real proofs.
import path from "node:path";
import { encodeFunctionData, toHex, type Abi, type Address, type Hex } from "viem";
import { deployContract, readContract, simulateContract, waitForTransactionReceipt } from "viem/actions";
import { deployDemoChain, type DemoChain } from "../../sdk/cli/demo/chain";
import * as passroot from "../../sdk/client";
import { hubAbi, registryAbi, trustStoreAbi } from "../../sdk/client/abi.generated";
import { postAttestedUpdate } from "../../sdk/client/attested";
import { readRegistry } from "../../sdk/client/hub";
import { send } from "../../sdk/client/send";
import { encodeSignerRemoval } from "../../sdk/client/signers";
import { documentSigner, identityOf, readChipFolder } from "../../sdk/documents";
import { commitmentOf } from "../../sdk/encoding/identity";
import { REVEALABLE, type Revealable } from "../../sdk/encoding/record";
import { loadArtifact } from "../../sdk/local/artifacts";
import { proveDisclosure, proveRegistration } from "../../sdk/prover";
import type { SanctionsTrees } from "../../sdk/sanctions";
import { createTestAttester } from "../../sdk/testing/attester";
import { TEST_ISSUER } from "../../sdk/testing/people";
import { readRecordedUpdate } from "../../sdk/testing/recorded-updates";
import {
  readRecording,
  RECORDING_DATE,
  RECORDING_SECRET,
  RECORDING_TIME,
  SAMPLES_DIR,
} from "../../sdk/testing/recordings";
import { readSamplePassport } from "../../sdk/testing/samples";
import { buildTrust, readItemFiles } from "../../sdk/trust";
import { serializeTrust } from "../../sdk/trust/trust-file";
import { seededRandom } from "../../test/sanctions/population";
import { plantedIdentities } from "../../test/support/tree-slots";
import { overBudget, type Measurement } from "./measurement";

const BUDGETS = { verifyHidden: 310_000, verifyFullReveal: 350_000, register: 600_000 };
const POLICY = { minAge: 18, issuer: { out: ["IRN", "PRK"] }, sanctions: true };
/** Both names spill into a second signal, and the number is as long as one can be. */
const COSTLIEST = { surname: "S".repeat(62), givenNames: "G".repeat(62), number: "N".repeat(31) };
const SAMPLED_SIZES = 64;

const documentType = "passport";
const secretHash = passroot.hashSecret(RECORDING_SECRET);

type Gas = Record<string, number>;

const gasOf = async (sent: Promise<{ gasUsed: bigint }>): Promise<number> => Number((await sent).gasUsed);

const rpc = ({ operator }: DemoChain, method: string, ...params: unknown[]): Promise<unknown> =>
  operator.request({ method, params } as never);

/** The recorded passport's registration in trees of other sizes. */
async function registrations(chain: DemoChain, registry: Address): Promise<Gas> {
  const registration = { documentType, circuit: "registerRsa2048", proof: readRecording("registerRsa2048") } as const;

  async function into(size: number): Promise<number> {
    const before = await rpc(chain, "evm_snapshot");
    for (const [slot, value] of plantedIdentities(size)) {
      await rpc(chain, "anvil_setStorageAt", registry, toHex(slot, { size: 32 }), toHex(value, { size: 32 }));
    }
    const gas = await gasOf(passroot.register(chain.holder, { hub: chain.hub, registration }));
    await rpc(chain, "evm_revert", before);
    return gas;
  }

  const random = seededRandom(1);
  let total = 0;
  for (let i = 0; i < SAMPLED_SIZES; i++) total += await into(2 ** 19 + Math.floor(random() * 2 ** 19));
  return {
    register: Math.round(total / SAMPLED_SIZES),
    registerSecond: await into(1),
    registerWorst: await into(2 ** 20 - 1),
  };
}

/** A consumer as people write them for Self: it keeps its config id in storage, and its hook emits one event. */
async function deployConsumer({ operator, hub, scopeSeed }: DemoChain, policyId: Hex): Promise<Address> {
  const artifact = await loadArtifact("SelfStyleConsumer");
  const [abi, bytecode] = [artifact.abi as Abi, artifact.bytecode as Hex];
  const hash = await deployContract(operator, { abi, bytecode, args: [hub, scopeSeed], chain: null });
  const to = (await waitForTransactionReceipt(operator, { hash })).contractAddress as Address;
  await send(operator, { to, data: encodeFunctionData({ abi, functionName: "setConfigId", args: [policyId] }) });
  return to;
}

async function holding(chain: DemoChain, registry: Address, sanctions: SanctionsTrees): Promise<Gas> {
  const { hub, operator, holder, scopeSeed } = chain;
  const document = TEST_ISSUER.issue(documentType, COSTLIEST);
  const [identity, { signer }] = [identityOf(document), TEST_ISSUER];
  const addSigner = await gasOf(passroot.addSigner(operator, { hub, documentType, signer }));
  const prepared = await passroot.prepareRegistration(holder, { hub, identity, signer });
  await passroot.register(holder, {
    hub,
    registration: await proveRegistration({ document, secretHash, ...prepared }),
  });

  const call = { abi: hubAbi, functionName: "setPolicy", args: [passroot.policyToStruct(POLICY)] } as const;
  const { result: policyId } = await simulateContract(operator, { ...call, address: hub });
  const setPolicy = await gasOf(send(operator, { to: hub, data: encodeFunctionData(call) }));
  const consumer = await deployConsumer(chain, policyId);
  const identityPath = await passroot.readIdentityPath(holder, { hub, identity, secretHash });

  async function verify(reveal: readonly Revealable[]): Promise<number> {
    const request = await passroot.readRequest(holder, {
      hub,
      consumer,
      scopeSeed,
      user: holder.account.address,
      reveal,
    });
    const disclosure = await proveDisclosure({ identity, secret: RECORDING_SECRET, identityPath, request, sanctions });
    return Number((await passroot.verify(holder, { disclosure })).receipt.gasUsed);
  }

  const gas = {
    verifyHidden: await verify([]),
    verifyFullReveal: await verify(REVEALABLE),
    ...(await registrations(chain, registry)),
  };
  const removal = encodeFunctionData({
    abi: registryAbi,
    functionName: "removeIdentity",
    args: [commitmentOf(identity, secretHash)],
  });
  return {
    ...gas,
    setPolicy,
    addSigner,
    removeIdentity: await gasOf(send(operator, { to: registry, data: removal })),
    removeSigner: await gasOf(send(operator, { to: registry, data: encodeSignerRemoval(signer) })),
  };
}

async function enrolment({ hub, operator, holder }: DemoChain, registry: Address): Promise<number> {
  const folder = path.join(SAMPLES_DIR, "trust");
  const { trust } = buildTrust(await readItemFiles([path.join(folder, "utopia.ml")]));
  const to = await readContract(operator, { address: registry, abi: registryAbi, functionName: "trustStore" });
  await send(operator, {
    to,
    data: encodeFunctionData({ abi: trustStoreAbi, functionName: "setTrustRoot", args: [trust.root] }),
  });
  const { signerCertificate: certificate, record } = await readChipFolder(folder, { today: RECORDING_DATE });
  return gasOf(
    passroot.submitSigner(holder, { hub, certificate, issuer: record.issuer, trustFile: serializeTrust(trust) }),
  );
}

export const gas: Measurement = {
  name: "gas",
  async run() {
    const attester = createTestAttester();
    const chain = await deployDemoChain(RECORDING_TIME, {}, attester.rootKeyHash);
    const { hub, operator, tee } = chain;
    const registry = await readRegistry(operator, { hub, documentType });
    // The recorded registration is against a tree of its signer alone.
    await passroot.addSigner(operator, { hub, documentType, signer: documentSigner(await readSamplePassport()) });
    const { trees, update } = await readRecordedUpdate("firstUpdate", attester);
    const { roots, listDate } = trees;
    const figures = {
      attestedUpdate: await gasOf(postAttestedUpdate(tee, { hub, documentType, update })),
      ...(await holding(chain, registry, trees)),
      setSnapshot: await gasOf(passroot.setSnapshot(operator, { hub, documentType: "kyc", roots, listDate })),
      enrolSigner: await enrolment(chain, registry),
    };
    return { figures: { gas: figures }, misses: overBudget("gas", figures, BUDGETS) };
  },
};
