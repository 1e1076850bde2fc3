import { setTimeout as sleep } from "node:timers/promises";
import { startLocalChain, type LocalChain } from "../../local/chain";
import { LocalChainError } from "../../local/errors";
import type { Output } from "../output";
import type { DevConfig } from "./config";
import { startPageServer, type PageServer } from "./page-server";
import { startDevServer, type DevServer } from "./server";

/** Short, because a front end may move the clock at any moment. */
const RENEWAL_CHECK_MS = 2000;
/** Ctrl-C reaches the node too, which may end before this process hears of the signal. */
const SIGNAL_LAG_MS = 200;

function describe(config: DevConfig): string {
  const rows = {
    "Try it": `${config.dappUrl} (an example dApp)`,
    Wallet: config.walletUrl,
    "JSON-RPC": `${config.rpcUrl} (chain ${config.chainId}; also as ws://)`,
    Hub: config.hub,
    Consumer: `${config.consumer} (ProofOfHuman: over 18, not sanctioned; scope seed "${config.scopeSeed}")`,
    Account: `${config.accounts[0] ?? ""} (funded and unlocked, like Hardhat's and Anvil's other test accounts)`,
    Sanctions: config.treesUrl,
    People: `${config.peopleUrl} (${config.people.join(", ")})`,
    Prover: `${config.proverUrl} (with a relay, and a test attestation: it is no TEE)`,
    "All this": `${config.rpcUrl}/config.json`,
  };
  const lines = Object.entries(rows).map(([name, value]) => `${name.padEnd(11)}${value}`);
  return ["", ...lines, "", config.note, "Press Ctrl-C to stop. Nothing is saved."].join("\n");
}

interface Servers {
  main: DevServer;
  wallet: PageServer;
  dapp: PageServer;
}

async function keepListFresh(renew: () => Promise<unknown>, output: Output, signal: AbortSignal): Promise<never> {
  let lastFault: string | undefined;
  for (;;) {
    await sleep(RENEWAL_CHECK_MS, undefined, { signal });
    // Whoever uses the chain may reset it or post a list of their own, which is no reason to take it away.
    const fault = await renew().then(
      () => undefined,
      (error: unknown) => (error as Error).message,
    );
    signal.throwIfAborted();
    if (fault !== undefined && fault !== lastFault)
      output.progress(`The sanctions list is not being renewed. ${fault}`);
    lastFault = fault;
  }
}

async function serve(chain: LocalChain, servers: Servers, output: Output, signal: AbortSignal): Promise<never> {
  const { main, wallet, dapp } = servers;
  const { buildWorld } = await import("./world");
  const urls = { rpcUrl: main.url, walletUrl: `${wallet.url}/`, dappUrl: `${dapp.url}/` };
  const world = await buildWorld(chain.provider, urls, output.progress);
  main.open({ nodePort: chain.port, files: world.files, upgradeToProver: world.prover.handleUpgrade });
  wallet.open(world.wallet);
  dapp.open(world.dapp);
  output.result(world.config, describe(world.config));
  return keepListFresh(world.renew, output, signal);
}

/** Runs until it is told to stop. */
export async function runDev(port: number, output: Output): Promise<void> {
  const stop = new AbortController();
  const stopped = new Promise<void>((resolve) => stop.signal.addEventListener("abort", () => resolve()));
  for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => stop.abort());

  // The ports come first, so that a taken one is refused at once. Each page has its own, and so an origin of its own.
  const servers = {
    main: await startDevServer(port),
    wallet: await startPageServer(port === 0 ? 0 : port + 1),
    dapp: await startPageServer(port === 0 ? 0 : port + 2),
  };
  const chain = await startLocalChain();
  const lost = chain.ended.then(() => {
    throw new LocalChainError("CHAIN_UNAVAILABLE", "The local chain has stopped.");
  });
  try {
    await Promise.race([serve(chain, servers, output, stop.signal), lost, stopped]);
  } catch (error) {
    await sleep(SIGNAL_LAG_MS);
    if (!stop.signal.aborted) throw error;
  } finally {
    for (const server of Object.values(servers)) server.close();
    await chain.stop();
  }
  output.progress("Stopped.");
}
