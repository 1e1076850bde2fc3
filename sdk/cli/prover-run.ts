import { mkdir } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { createClient, parseEther, parseGwei, type Address, type Client } from "viem";
import { getChainId } from "viem/actions";
import { GOOGLE_ROOT_KEY_HASH } from "../attestation/chain";
import { requestToken } from "../attestation/launcher";
import { onChain } from "../client/errors";
import { readRegistry } from "../client/hub";
import { ServiceError } from "../prover-service/errors";
import { loadQueueKey } from "../prover-service/jobs/cipher";
import { createInProcessJobs } from "../prover-service/jobs/in-process";
import { createQueuedJobs } from "../prover-service/jobs/queue";
import { startWorker } from "../prover-service/jobs/worker";
import { createRelay, type Relay } from "../prover-service/relay/relay";
import { checkOwnAttestation } from "../prover-service/self-check";
import { startProverServer } from "../prover-service/server";
import type { ProverServiceOptions } from "../prover-service/service";
import { loadAccount } from "../updater/account";
import { discreetTransport } from "../updater/rpc";
import { writingState } from "../updater/state-folder";
import type { Output } from "./output";
import type { ProverFlags } from "./prover";
import { takeSecret } from "./secret";

type Redis = Parameters<typeof startWorker>[0]["redis"];

/** Takes a part that has started, to be closed before those that started earlier. */
type Keep = <Part extends { close: () => Promise<void> }>(part: Part) => Part;

/** What is cut off after this is safe to cut: a holder sends it again. */
const STOP_GRACE_MS = 5_000;

const mapped = <Value>(text: string | undefined, read: (text: string) => Value): Value | undefined =>
  text === undefined ? undefined : read(text);

async function attesterOf({ testAttester, launcher }: ProverFlags): Promise<ProverServiceOptions["attest"]> {
  if (!testAttester) return (request) => requestToken({ socketPath: launcher, ...request });
  const { attestWith, createTestAttester } = await import("../testing/attester");
  return attestWith(createTestAttester());
}

async function startRelay(
  flags: ProverFlags,
  parts: { client: Client; hub: Address; redis?: Redis; key?: string; budget: string },
): Promise<Relay & { account: Address }> {
  const { key, budget, ...shared } = parts;
  const { relayKeyFile: keyFile, state: stateFolder } = flags;
  if (key === undefined && keyFile === undefined && stateFolder === undefined) {
    throw new ServiceError("INVALID_OPTION", "The relay needs PASSROOT_RELAY_KEY, --relay-key-file or --state.");
  }
  if (stateFolder !== undefined)
    await writingState(stateFolder, () => mkdir(stateFolder, { recursive: true, mode: 0o700 }));
  const account = await loadAccount({ key, keyFile, stateFolder: stateFolder ?? "" });
  const relay = await createRelay({
    ...shared,
    account,
    stateFolder,
    maxSpendPerDay: parseEther(budget),
    consumers: flags.relayConsumer as Address[] | undefined,
    maxGas: mapped(flags.relayMaxGas, BigInt),
    maxFeePerGas: mapped(flags.relayMaxFee, parseGwei),
    maxBytes: mapped(flags.relayMaxBytes, Number),
    maxPerHour: mapped(flags.relayPerHour, Number),
  });
  return { ...relay, account: account.address };
}

/** Starts the parts that the flags ask for, and gives what to print. */
async function start(flags: ProverFlags, log: Output["progress"], keep: Keep): Promise<[json: object, text: string]> {
  const [queueKey, relayKey] = [
    "PASSROOT_QUEUE_KEY",
    "PASSROOT_RELAY_KEY",
    "PASSROOT_REDIS_URL",
    "PASSROOT_RPC_URL",
  ].map(takeSecret);
  const { keys, host, relayBudget: budget } = flags;
  const [concurrency, maxJobs] = [mapped(flags.concurrency, Number), mapped(flags.maxJobs, Number)];
  const redis = await mapped(flags.redis, async (url) => ({
    url,
    prefix: flags.redisPrefix,
    key: await loadQueueKey({ key: queueKey, keyFile: flags.queueKeyFile }),
  }));
  if (flags.worker && redis) {
    keep(await startWorker({ redis, keys, concurrency, log }));
    return [{ worker: true }, "Waiting for jobs."];
  }

  const [client, hub] = [
    createClient({ transport: discreetTransport(flags.rpc ?? ""), pollingInterval: 1_000 }),
    flags.hub as Address,
  ];
  const [chainId, attest] = [await onChain(() => getChainId(client)), await attesterOf(flags)];
  const attestation = await checkOwnAttestation({ attest, chainId });
  // A wrong hub shows now, and not in the first holder's job.
  await onChain(() => readRegistry(client, { hub, documentType: "passport" }));

  const jobs = keep(
    redis
      ? await createQueuedJobs({ client, hub, redis, maxJobs })
      : createInProcessJobs({ client, hub, keys, concurrency, maxJobs }),
  );
  const relay =
    budget === undefined ? undefined : keep(await startRelay(flags, { client, hub, redis, key: relayKey, budget }));
  const limits = {
    connections: mapped(flags.maxConnections, Number),
    handshakesPerSecond: mapped(flags.handshakesPerSecond, Number),
    callsPerMinute: mapped(flags.callsPerMinute, Number),
  };
  const options = { chainId, attest, jobs, relay, limits, trustedProxies: flags.trustProxy, log };
  const { port } = keep(await startProverServer({ ...options, host, port: Number(flags.port) }));

  const url = `ws://${host.includes(":") ? `[${host}]` : host}:${port}`;
  const standIn = attestation.rootKeyHash !== GOOGLE_ROOT_KEY_HASH;
  const lines = [
    `Proving for chain ${chainId} at ${url}, as the image ${attestation.images.join()}.`,
    standIn &&
      `The attester is a stand-in and no TEE: send it no real document. Its root is ${attestation.rootKeyHash}.`,
    redis && "Whoever has the queue's key can read the documents in Redis, whatever the attestation says.",
    relay && `The relay pays from ${relay.account}.`,
  ];
  return [
    { url, attestation, chainId, standIn, relayAccount: relay?.account ?? null },
    lines.filter(Boolean).join("\n"),
  ];
}

export async function runProver(flags: ProverFlags, output: Output): Promise<void> {
  const parts: { close: () => Promise<void> }[] = [];
  const stopped = new Promise<undefined>((resolve) => {
    for (const name of ["SIGTERM", "SIGINT"]) process.on(name, () => resolve(undefined));
  });
  const keep: Keep = (part) => {
    parts.unshift(part);
    return part;
  };
  const closeAll = async (): Promise<void> => {
    for (const part of parts) await part.close();
  };
  try {
    const started = await Promise.race([start(flags, output.progress, keep), stopped]);
    if (started) output.result(...started);
    await stopped;
  } finally {
    await Promise.race([closeAll(), sleep(STOP_GRACE_MS)]);
  }
  output.progress("Stopped.");
}
