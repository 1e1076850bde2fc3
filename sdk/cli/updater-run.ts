import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { createWalletClient } from "viem";
import { requestToken } from "../attestation/launcher";
import { fetchSanctionsList } from "../sanctions/fetch";
import { loadAccount } from "../updater/account";
import { UpdaterError, type Fault } from "../updater/errors";
import { createProver } from "../updater/prover";
import { discreetTransport } from "../updater/rpc";
import { runUpdate, type RunReport, type Updater } from "../updater/run";
import { serve } from "../updater/service";
import { withStateFolder } from "../updater/state-folder";
import type { Output } from "./output";
import { takeSecret } from "./secret";
import type { UpdaterOptions } from "./updater";

/** How long a step gets to end after a signal to stop. Cutting one off is safe. */
const STOP_GRACE_MS = 5_000;

function describe(outcome: RunReport | { error: Fault }): string {
  if ("error" in outcome) return outcome.error.message;
  const { listDate, posted } = outcome;
  return posted.length > 0
    ? `Posted the list of ${listDate} to these registries: ${posted.join(", ")}.`
    : `Every registry already holds the list of ${listDate}, attested and young.`;
}

async function work(options: UpdaterOptions, output: Output, signal: AbortSignal): Promise<void> {
  const { hub, state: stateFolder, everySeconds, host, port, maxLossPercent, mirror, upload } = options;
  const onProgress = output.progress;
  const account = await loadAccount({ key: takeSecret("PASSROOT_UPDATER_KEY"), keyFile: options.keyFile, stateFolder });
  const token = takeSecret("PASSROOT_UPLOAD_TOKEN");
  onProgress(`The updater's account is ${account.address}`);

  const updater = {
    client: createWalletClient({ account, transport: discreetTransport(options.rpc), pollingInterval: 1_000 }),
    hub,
    stateFolder,
    mirror: mirror === undefined ? undefined : { url: mirror, upload: upload ? { url: upload, token } : undefined },
    maxLossPercent,
    now: () => Math.floor(Date.now() / 1000),
    fetchList: () => fetchSanctionsList({ url: options.listUrl, signal }),
    requestToken: (nonce) => requestToken({ socketPath: options.launcher, audience: "passroot", nonces: [nonce] }),
    prover: createProver({ keys: options.keys, signal, onProgress }),
    signal,
    onProgress,
  } satisfies Updater;
  const onRun = (outcome: RunReport | { error: Fault }): void => output.result(outcome, describe(outcome));
  const onListening = (bound: number): void => onProgress(`Serving /health and /trees/ on port ${bound} of ${host}`);

  if (everySeconds === undefined) onRun(await runUpdate(updater));
  else await serve(updater, { everySeconds, host, port, onListening, onRun });
}

export async function runUpdater(options: UpdaterOptions, output: Output): Promise<void> {
  const stop = new AbortController();
  const stopped = new UpdaterError("STOPPED", "The updater was stopped, and its next run will do what is left.");
  for (const name of ["SIGTERM", "SIGINT"]) process.on(name, () => stop.abort(stopped));
  const overdue = once(stop.signal, "abort").then(() => sleep(STOP_GRACE_MS).then(() => Promise.reject(stopped)));

  try {
    await Promise.race([
      withStateFolder(options.state, (lost) => work(options, output, AbortSignal.any([stop.signal, lost]))),
      overdue,
    ]);
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    // A service is meant to end this way. A single run that did not finish is no success.
    if (options.everySeconds === undefined) throw stopped;
    output.progress("Stopped.");
  }
}
