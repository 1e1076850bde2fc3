import {
  createClient,
  custom,
  encodeFunctionData,
  keccak256,
  parseAbi,
  toEventSelector,
  toHex,
  type Abi,
  type Address,
  type Hex,
} from "viem";
import { hubAbi } from "../../sdk/client/abi.generated";
import { readDate, readRegistry } from "../../sdk/client/hub";
import { send } from "../../sdk/client/send";
import type { IdentityDocument } from "../../sdk/documents/document";
import { policyToStruct, type Policy } from "../../sdk/encoding/policy";
import { startProving } from "../../sdk/holder/machine/flow";
import type { ProvingFlow } from "../../sdk/holder/machine/snapshot";
import type { ProvingOptions } from "../../sdk/holder/machine/work";
import { createNodeProver } from "../../sdk/holder/node/prover";
import type { DeviceProver } from "../../sdk/holder/ports";
import { createProofRequest } from "../../sdk/holder/requests/parse";
import { memoryStorage } from "../../sdk/holder/store/memory";
import { restoreWallet } from "../../sdk/holder/store/open";
import { loadArtifact } from "../../sdk/local/artifacts";
import { startLocalChain } from "../../sdk/local/chain";
import { encodeTrees } from "../../sdk/sanctions/trees-file";
import { localClient } from "../../sdk/testing/local-client";
import { issuePerson, type PersonOptions } from "../../sdk/testing/people";
import { deployTestStack } from "../../sdk/testing/stack";
import { serveOnLoopback, type RpcCall } from "../support/rpc";

export const PHRASE = `${"abandon ".repeat(11)}about`;
export const OTHER_PHRASE = `${"zoo ".repeat(11)}wrong`;
export const POLICY: Policy = { minAge: 18, reveal: ["nationality"], sanctions: true };
export const SEED = "machine";
const USER = "0x00000000000000000000000000000000000a11ce";
const QUICK = { firstDelayMs: 2, maxDelayMs: 20, maxAttempts: 1000 };

export async function walletWith(document?: IdentityDocument, phrase = PHRASE) {
  const wallet = await restoreWallet(memoryStorage(), { phrase });
  if (document) await wallet.saveDocument(document);
  return wallet;
}

/** Real proofs, each made once for the whole file: the chain is put back between tests, so the same jobs come again. */
function rememberingProver(asked: string[]): DeviceProver {
  const prover = createNodeProver();
  const proofs = new Map<Hex, Promise<never>>();
  const remembering =
    (kind: "proveRegistration" | "proveDisclosure") =>
    (job, { keyHash }) => {
      asked.push(kind);
      const text = JSON.stringify({ ...job, sanctions: job.sanctions?.roots }, (_, part) =>
        typeof part === "bigint" ? String(part) : part,
      );
      const key = keccak256(toHex(text));
      if (!proofs.has(key)) proofs.set(key, prover[kind](job, { keyHash }) as Promise<never>);
      return proofs.get(key)!;
    };
  return {
    ...prover,
    proveRegistration: remembering("proveRegistration"),
    proveDisclosure: remembering("proveDisclosure"),
  };
}

/** A local chain with the real contracts, a consumer that takes a proof any number of times, and a web host. */
export async function startWorld() {
  const chain = await startLocalChain();
  const { provider } = chain;
  const { stack, list } = await deployTestStack(provider);
  const { client: operator, hub, chainId } = stack;
  const today = await readDate(operator);
  let serial = 0;
  const person = (options: PersonOptions = {}) => issuePerson(options, ++serial, today);
  const [alice, listed] = [person({ nationality: "FRA" }), person({ sanctioned: true })];
  await list.add(listed.record);
  const trees = await encodeTrees(await list.fresh("passport"));
  const registry = await readRegistry(operator, { hub, documentType: "passport" });

  const { abi, bytecode } = (await loadArtifact("RecordingConsumer")) as { abi: Abi; bytecode: Hex };
  const hash = await operator.deployContract({ abi, bytecode, args: [hub, SEED] });
  const consumer = (await operator.waitForTransactionReceipt({ hash })).contractAddress!;
  const call = (to: Address, signature: string, ...args: unknown[]) =>
    send(operator, { to, data: encodeFunctionData({ abi: parseAbi([`function ${signature}`] as string[]), args }) });
  async function setPolicy(policy: Policy) {
    const setting = { abi: hubAbi, functionName: "setPolicy", args: [policyToStruct(policy)] } as const;
    const { result: id } = await operator.simulateContract({ address: hub, ...setting });
    await send(operator, { to: hub, data: encodeFunctionData(setting) });
    await call(consumer, "setConfigId(bytes32)", id);
  }
  await setPolicy(POLICY);

  /** All that a test may look at or set. It is made anew for each. */
  const fresh = () => ({
    calls: [] as RpcCall[],
    gets: [] as string[],
    posts: [] as { path: string; body: string }[],
    files: {} as Record<string, string | Uint8Array>,
    intercept: undefined as ((call: RpcCall, carryOut: () => Promise<unknown>) => Promise<unknown>) | undefined,
    /** A status of 0 drops the connection. */
    answer: async () => ({ status: 200, body: "{}" }),
  });
  const seen = fresh();
  const host = await serveOnLoopback(async ({ method, url: path = "" }, response, text) => {
    if (method === "GET") return seen.gets.push(path) && response.end(seen.files[path] ?? trees);
    seen.posts.push({ path, body: text });
    const { status, body } = await seen.answer();
    return status === 0 ? response.destroy() : response.writeHead(status).end(body);
  });

  const { account, chain: chainInfo } = await localClient(provider, 1);
  async function request(rpc: RpcCall) {
    seen.calls.push({ method: rpc.method, params: rpc.params });
    const carryOut = () => provider.request(rpc);
    return seen.intercept?.(rpc, carryOut) ?? carryOut();
  }
  const settings = { chain: chainInfo, pollingInterval: 10, transport: custom({ request }, { retryCount: 0 }) };
  const network = {
    client: createClient(settings),
    sender: createClient({ ...settings, account }),
    hub,
    treesUrl: host.url,
  };
  const proved: string[] = [];
  const deviceProver = rememberingProver(proved);
  const flows: ProvingFlow[] = [];
  const countEvents = async (address: Address, event: string) => {
    const filter = { address, topics: [toEventSelector(event)], fromBlock: "0x0" };
    return ((await provider.request({ method: "eth_getLogs", params: [filter] })) as unknown[]).length;
  };
  let saved = await provider.request({ method: "evm_snapshot" });

  return {
    ...{ chain, operator, hub, chainId, registry, consumer, network, deviceProver, proved, seen },
    ...{ alice, listed, person, call, setPolicy, countEvents, today, hostUrl: host.url },
    request: (fields: object = {}) =>
      createProofRequest({
        appName: "Club",
        chainId,
        consumer,
        scopeSeed: SEED,
        user: USER,
        reveal: ["name"],
        ...fields,
      }),
    start(options: Partial<ProvingOptions> & Pick<ProvingOptions, "wallet">) {
      flows.push(startProving({ network, deviceProver, submit: true, timing: QUICK, ...options }));
      return flows.at(-1)!;
    },
    /** How many registrations and verifications the chain holds. */
    mined: async () => [
      await countEvents(registry, "IdentityAdded(uint256,uint256,uint256)"),
      await countEvents(hub, "ProofVerified(address,bytes32,uint256)"),
    ],
    sends: () => seen.calls.filter(({ method }) => method === "eth_sendTransaction").length,
    async reset() {
      for (const flow of flows.splice(0)) flow.stop();
      Object.assign(seen, fresh());
      proved.length = 0;
      await provider.request({ method: "evm_setAutomine", params: [true] });
      await provider.request({ method: "evm_revert", params: [saved] });
      saved = await provider.request({ method: "evm_snapshot" });
    },
    close: () => (host.close(), chain.stop()),
  };
}

export type World = Awaited<ReturnType<typeof startWorld>>;
