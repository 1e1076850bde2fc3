import type { Command } from "commander";
import { isProxy } from "../server/address";
import { DEFAULT_LIMITS } from "../service/limits";
import { countRule, enforce, isOrigin, isPort, type FlagRule } from "./flags";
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
    .action(async (flags: ServeFlags, command: Command) => {
      enforce(rulesOf(flags, process.env.DATABASE_URL), command);
      const { runServe } = await import("./serve-run");
      await runServe(flags, output);
    });
}
