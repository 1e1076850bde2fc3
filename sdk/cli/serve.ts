import { Option, type Command } from "commander";
import { isProxy } from "../server/address";
import { DEFAULT_LIMITS } from "../service/limits";
import { countRule, enforce, givenFlags, isAddress, isOrigin, isPort, needsRules, type FlagRule } from "./flags";
import { isLoopback } from "./gateway/flags";
import type { Output } from "./output";

/** The flags, checked. */
export interface ServeFlags {
  port: string;
  host: string;
  data?: string;
  origin?: string;
  trustProxy?: string[];
  allowPrivateWebhooks?: true;
  /** Each is `name=count`. */
  limit?: string[];
  anchors?: string;
  rpc?: string;
  anchorKeyFile?: string;
}

const LIMIT_NAMES = Object.keys(DEFAULT_LIMITS);

function limitRule(setting: string): FlagRule {
  const [, name = "", count = ""] = /^(\w+)=(.*)$/.exec(setting) ?? [];
  if (LIMIT_NAMES.includes(name)) return countRule("limit", count);
  return [false, `--limit takes NAME=COUNT, for one of ${LIMIT_NAMES.join(", ")}`];
}

function rulesOf({ port, host, data, origin, trustProxy = [], limit = [] }: ServeFlags, databaseUrl = ""): FlagRule[] {
  return [
    [isPort(port), "--port takes a number up to 65535"],
    [Boolean(data) || databaseUrl !== "", "give --data or DATABASE_URL"],
    [/^(postgres(ql)?:\/\/|$)/.test(databaseUrl), "DATABASE_URL must begin with postgres://"],
    [origin === undefined || isOrigin(origin), "--origin takes an address with no path, such as https://auth.example"],
    [origin !== undefined || isLoopback(host), "with this --host, give the --origin that callers reach"],
    [trustProxy.every(isProxy), "--trust-proxy takes IP addresses, or ranges such as 10.0.0.0/8"],
    ...limit.map(limitRule),
  ];
}

function anchorRules(flags: ServeFlags, given: string[]): FlagRule[] {
  const { anchors, rpc = "", anchorKeyFile } = flags;
  const needs = needsRules(flags, given, { anchors: "rpc", rpc: "anchors", anchorKeyFile: "anchors" });
  if (anchors === undefined) return needs;
  return [
    ...needs,
    [isAddress(anchors), "--anchors takes 40 hex digits after 0x"],
    [/^https?:\/\//.test(rpc) && URL.canParse(rpc), "--rpc takes an http or https address"],
    [
      Boolean(process.env.PASSROOT_ANCHOR_KEY || anchorKeyFile),
      "--anchors needs PASSROOT_ANCHOR_KEY or --anchor-key-file",
    ],
  ];
}

export function addServeCommand(program: Command, output: Output): void {
  program
    .command("serve")
    .description("run the service in which owners approve and revoke agents")
    .option("--port <port>", "the port to serve on", "8787")
    .option("--data <dir>", "the embedded database's folder, unless DATABASE_URL names a Postgres server")
    .option("--host <host>", "the interface to serve on", "127.0.0.1")
    .option("--origin <url>", "where callers reach it: signatures and passkeys are bound to it (default: localhost)")
    .option("--trust-proxy <range...>", "the proxies whose X-Forwarded-For is believed, as addresses or CIDR ranges")
    .option("--allow-private-webhooks", "let any owner send webhooks to private addresses, and over plain http")
    .option("--limit <name=count...>", `change any of ${LIMIT_NAMES.join(", ")}`)
    .optionsGroup("Anchoring:")
    .option("--anchors <address>", "record approvals and revocations in this ClaimAnchors contract")
    .addOption(new Option("--rpc <url>", "the chain's JSON-RPC address").env("PASSROOT_RPC_URL"))
    .option("--anchor-key-file <file>", "the key of the account that sends, unless PASSROOT_ANCHOR_KEY holds it")
    .action(async (flags: ServeFlags, command: Command) => {
      enforce([...rulesOf(flags, process.env.DATABASE_URL), ...anchorRules(flags, givenFlags(command))], command);
      const { runServe } = await import("./serve-run");
      await runServe(flags, output);
    });
}
