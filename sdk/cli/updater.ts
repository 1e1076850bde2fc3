import { Option, type Command } from "commander";
import type { Address } from "viem";
import { parseWebAddress } from "../sanctions/http";
import type { Output } from "./output";

export interface UpdaterOptions {
  hub: Address;
  rpc: string;
  state: string;
  /** Absent for a single run. */
  everySeconds?: number;
  keys?: string;
  listUrl?: string;
  mirror?: string;
  upload?: string;
  maxLossPercent: number;
  keyFile?: string;
  launcher: string;
  host: string;
  port: number;
}

type Flags = Omit<UpdaterOptions, "hub" | "everySeconds" | "maxLossPercent" | "port"> &
  Record<"hub" | "maxLoss" | "port", string> & { once?: true; every?: string };

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };
const MAX_EVERY_SECONDS = 7 * 86_400;

function secondsOf(duration: string): number {
  const [, count, unit = ""] = /^(\d+)([smhd])$/.exec(duration) ?? [];
  return Number(count) * (UNIT_SECONDS[unit] ?? NaN);
}

/** Whoever runs the network around a TEE could change what plain HTTP carries. */
export function isSafeUrl(text: string | undefined): boolean {
  if (text === undefined) return true;
  const url = parseWebAddress(text);
  return url?.protocol === "https:" || ["localhost", "127.0.0.1", "[::1]"].includes(url?.hostname ?? "");
}

/** Commander's own checks quote the value, which for an address may hold a key. */
function optionsOf({ once, every, maxLoss, port, hub, ...flags }: Flags, command: Command): UpdaterOptions {
  const everySeconds = every === undefined ? undefined : secondsOf(every);
  const keys = flags.keys?.includes("://") ? flags.keys : undefined;
  const urls = { rpc: flags.rpc, keys, "list-url": flags.listUrl, mirror: flags.mirror, upload: flags.upload };
  const rules: [holds: boolean, fault: string][] = [
    [(once === undefined) !== (every === undefined), "give either --once or --every"],
    [
      everySeconds === undefined || (everySeconds > 0 && everySeconds <= MAX_EVERY_SECONDS),
      "--every takes a time such as 30m or 6h, up to 7d",
    ],
    [/^0x[\da-fA-F]{40}$/.test(hub), "--hub takes an address of 40 hex digits after 0x"],
    [/^\d+(\.\d+)?$/.test(maxLoss) && Number(maxLoss) <= 100, "--max-loss takes a percentage from 0 to 100"],
    [/^\d+$/.test(port) && Number(port) < 2 ** 16, "--port takes a number up to 65535"],
    [flags.upload === undefined || flags.mirror !== undefined, "--upload needs --mirror, to read the files back"],
    ...Object.entries(urls).map(([name, url]): [boolean, string] => [
      isSafeUrl(url),
      `--${name} takes an https address, or an http one on this machine, with no user or password`,
    ]),
  ];
  const broken = rules.find(([holds]) => !holds);
  if (broken) command.error(broken[1]);
  return { ...flags, hub: hub as Address, everySeconds, maxLossPercent: Number(maxLoss), port: Number(port) };
}

export function addUpdaterCommand(program: Command, output: Output): void {
  program
    .command("updater")
    .description("keep the registries' sanctions roots up to date, from inside a TEE")
    .option("--once", "run one update and exit")
    .option("--every <time>", "run at this interval, such as 1h, and serve /health and /trees/")
    .requiredOption("--hub <address>", "the hub, which names the registries")
    .addOption(new Option("--rpc <url>", "the chain's JSON-RPC address").env("PASSROOT_RPC_URL").makeOptionMandatory())
    .requiredOption("--state <dir>", "the folder for the trees, the journal and the account's key")
    .option("--keys <url or dir>", "the folder of proving keys; needed unless the chain names the dev key")
    .option("--list-url <url>", "the list as XML (default: Treasury's SDN list)")
    .option("--mirror <url>", "a static host's folder of trees, from which a new disk recovers them")
    .option("--upload <url>", "where to PUT the mirror's files, with PASSROOT_UPLOAD_TOKEN as bearer token if set")
    .option("--max-loss <percent>", "refuse a list that has lost more than this", "10")
    .option("--key-file <file>", "the account's key, unless PASSROOT_UPDATER_KEY holds it (default: made in --state)")
    .option("--launcher <socket>", "the launcher's Unix socket", "/run/container_launcher/teeserver.sock")
    .option("--host <host>", "the interface to serve on", "127.0.0.1")
    .option("--port <port>", "the port to serve on", "8080")
    .action(async (flags: Flags, command: Command) => {
      const options = optionsOf(flags, command);
      const { runUpdater } = await import("./updater-run");
      await runUpdater(options, output);
    });
}
