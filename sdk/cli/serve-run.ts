import { isIP } from "node:net";
import path from "node:path";
import { createClient, type Address } from "viem";
import { connectAnchorer } from "../service/anchors/anchorer";
import type { Chore } from "../service/chores";
import { addDashboard } from "../service/dashboard";
import { openDatabase } from "../service/database/open";
import type { Limits } from "../service/limits";
import { startService } from "../service/start";
import { loadAccount } from "../updater/account";
import { discreetTransport } from "../updater/rpc";
import type { Output } from "./output";
import { takeSecret } from "./secret";
import type { ServeFlags } from "./serve";
import { loadPage } from "./web/pages";

const limitsOf = (settings: string[] = []): Partial<Limits> =>
  Object.fromEntries(settings.map((setting) => setting.split("=")).map(([name = "", count]) => [name, Number(count)]));

function allowsPasskeys(origin: string): boolean {
  const { protocol, hostname } = new URL(origin);
  if (protocol === "http:") return /(^|\.)localhost$/.test(hostname);
  return !isIP(hostname) && !hostname.startsWith("[");
}

async function anchorerOf({ anchors, rpc = "", anchorKeyFile: keyFile }: ServeFlags): Promise<Chore | undefined> {
  const [key] = ["PASSROOT_ANCHOR_KEY", "PASSROOT_RPC_URL"].map(takeSecret);
  if (anchors === undefined) return undefined;
  const account = await loadAccount({ key, keyFile, stateFolder: "" });
  const client = createClient({ account, transport: discreetTransport(rpc), pollingInterval: 1_000 });
  return connectAnchorer(client, anchors as Address);
}

export async function runServe(flags: ServeFlags, output: Output): Promise<void> {
  const { host, origin, allowPrivateWebhooks, trustProxy: trustedProxies } = flags;
  const [url, folder] = [takeSecret("DATABASE_URL"), path.resolve(flags.data ?? "")];
  const onLost = (): never => {
    output.progress(`The lock on ${folder} was lost.`);
    process.exit(1);
  };
  if (url && flags.data) output.progress("DATABASE_URL is set, so --data is not used.");
  const anchorer = await anchorerOf(flags);
  const db = await openDatabase(url ? { url } : { folder, onLost });
  try {
    const service = await startService({
      ...{ db, host, origin, allowPrivateWebhooks, trustedProxies, anchorer },
      port: Number(flags.port),
      limits: limitsOf(flags.limit),
      log: output.progress,
      extend: (app) => addDashboard(app, () => loadPage("dashboard")),
    });
    const stopped = new Promise((resolve) => process.once("SIGTERM", resolve).once("SIGINT", resolve));
    const { port, parts } = service;
    if (!allowsPasskeys(parts.origin)) output.progress("No owner can sign in: passkeys need https and a host name.");
    output.result(
      { url: parts.origin, port, database: url ? "postgres" : "embedded" },
      `Serving the API and the dashboard at ${parts.origin}, with its data in ${url ? "Postgres" : folder}.`,
    );
    await stopped;
    await service.close();
  } finally {
    await db.close();
  }
  output.progress("Stopped.");
}
