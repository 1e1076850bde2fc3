import { readFile } from "node:fs/promises";
import type { Abi, Address, Hex } from "viem";
import { policyToStruct, type Policy } from "../../encoding/policy";
import { hashSnapshot } from "../../encoding/sanctions";
import type { WalletConfig } from "../../holder/browser/config";
import { BROWSER_CIRCUITS } from "../../holder/browser/protocol";
import { loadArtifact } from "../../local/artifacts";
import { LocalChainError } from "../../local/errors";
import type { Provider } from "../../local/provider";
import { CIRCUITS } from "../../prover/circuits";
import { pinnedDevKey, type KeyFiles } from "../../prover/keys/dev-key";
import { keyFileName } from "../../prover/keys/file-name";
import { manifestEntry } from "../../prover/keys/manifest";
import { encodeLatest, encodeTrees, LATEST_FILE, treesFileName } from "../../sanctions/trees-file";
import { toJson } from "../../testing/json";
import { localClient } from "../../testing/local-client";
import { TEST_PERSON } from "../../testing/person";
import { deployTestStack, type TestStack } from "../../testing/stack";
import { loadPage } from "../web/pages";
import { contentSecurityPolicy, LOOPBACK_SOURCES, walletSite, type BrowserCircuit } from "../web/wallet-site";
import type { DevConfig } from "./config";
import type { PageSite } from "./page-server";
import { LISTED, NOTE, PEOPLE_NAMES, peopleFiles, REGISTERED_PATH, UNREGISTERED_PATH } from "./people";
import { startDevProver, type DevProver } from "./prover";
import { readSampleAadhaarCertificate, trustSamples } from "./samples";
import { PROVER_PATH, type Site } from "./server";

const POLICY: Policy = { minAge: 18, sanctions: true };
const SCOPE_SEED = "passroot-dev";
/** The last account governs, so that a renewal never takes a nonce from under a developer's wallet. */
const OPERATOR = -1;

type Say = (line: string) => void;
type Keys = Record<BrowserCircuit, KeyFiles>;

export interface DevWorld {
  config: DevConfig;
  files: Site["files"];
  prover: DevProver;
  wallet: PageSite;
  dapp: PageSite;
  /** Posts the sanctions list again if it is about to go stale. */
  renew: () => Promise<unknown>;
}

async function deployConsumer({ client, hub }: TestStack): Promise<Address> {
  const { abi, bytecode } = (await loadArtifact("ProofOfHuman")) as { abi: Abi; bytecode: Hex };
  const hash = await client.deployContract({ abi, bytecode, args: [hub, SCOPE_SEED, policyToStruct(POLICY)] });
  const { status, contractAddress } = await client.waitForTransactionReceipt({ hash });
  if (status === "success" && contractAddress) return contractAddress;
  throw new LocalChainError("DEPLOYMENT_FAILED", "The example consumer's deployment reverted.");
}

async function buildKeys(onProgress: Say): Promise<Keys> {
  const keys: Partial<Keys> = {};
  for (const name of BROWSER_CIRCUITS) {
    keys[name] = await pinnedDevKey(name, CIRCUITS[name], manifestEntry(name), { onProgress });
  }
  return keys as Keys;
}

async function walletPage(config: DevConfig, { attestation }: DevProver, keys: Keys): Promise<PageSite> {
  const { chainId, rpcUrl, hub, keysUrl, treesUrl, proverUrl } = config;
  const network = {
    chainId,
    name: "Local test chain",
    rpcUrl,
    hub,
    keysUrl,
    treesUrl,
    aadhaarCertificates: [await readSampleAadhaarCertificate()],
    prover: { url: proverUrl, attestation: { ...attestation, images: [...attestation.images] } },
    testPeopleUrl: `${rpcUrl}${UNREGISTERED_PATH}`,
  };
  const settings: WalletConfig = { version: 1, networks: [network] };
  return {
    load: () => walletSite(settings, (circuit) => keys[circuit].wasmFile),
    headers: { "content-security-policy": `${contentSecurityPolicy(settings)}; frame-ancestors ${LOOPBACK_SOURCES}` },
  };
}

/** Fills an empty chain, and makes what will be served at the three addresses. */
export async function buildWorld(
  provider: Provider,
  urls: Pick<DevConfig, "rpcUrl" | "walletUrl" | "dappUrl">,
  say: Say,
): Promise<DevWorld> {
  say("Deploying the contracts. The first run also builds two proving keys.");
  const [{ stack, list }, keys] = await Promise.all([deployTestStack(provider, OPERATOR), buildKeys(say)]);
  const consumer = await deployConsumer(stack);
  await trustSamples(await localClient(provider, OPERATOR), stack.hub);
  await list.add({ ...TEST_PERSON, ...LISTED, number: "LISTED001" });
  const prover = await startDevProver(stack, consumer);

  const { rpcUrl } = urls;
  const config: DevConfig = {
    version: 1,
    note: NOTE,
    ...urls,
    chainId: stack.chainId,
    hub: stack.hub,
    consumer,
    scopeSeed: SCOPE_SEED,
    policy: POLICY,
    accounts: await stack.client.getAddresses(),
    treesUrl: `${rpcUrl}/trees`,
    peopleUrl: `${rpcUrl}${REGISTERED_PATH}`,
    people: PEOPLE_NAMES,
    keysUrl: `${rpcUrl}/keys`,
    proverUrl: `${rpcUrl.replace("http", "ws")}${PROVER_PATH}`,
  };
  const renew = (): ReturnType<typeof list.fresh> => list.fresh("passport");
  const trees = await renew();
  const files = new Map(peopleFiles(stack, say))
    .set("/config.json", () => toJson(config))
    .set(`/trees/${LATEST_FILE}`, () => encodeLatest(trees))
    .set(`/trees/${treesFileName(hashSnapshot(trees.roots))}`, () => encodeTrees(trees));
  for (const { entry, zkeyFile } of Object.values(keys)) {
    files.set(`/keys/${keyFileName(entry.provingKeyHash)}`, () => readFile(zkeyFile));
  }
  const dapp: PageSite = { load: async () => new Map(await loadPage("dapp")).set("config.json", toJson(config)) };
  return { config, files, prover, wallet: await walletPage(config, prover, keys), dapp, renew };
}
