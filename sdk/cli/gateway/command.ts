import { Option, type Command } from "commander";
import { parseWebAddress } from "../../sanctions/http";
import { isProxy } from "../../server/address";
import { isRedisAddress } from "../../server/redis";
import {
  countRule,
  enforce,
  flagOf,
  givenFlags,
  isAddress,
  isOrigin,
  isPort,
  needsRules,
  type FlagRule,
} from "../flags";
import type { Output } from "../output";
import { chosenSchemes, COUNTS, hasKeys, isLoopback, SCHEME_NAMES, type GatewayFlags, type SchemeName } from "./flags";

const NEEDS: Partial<Record<keyof GatewayFlags, keyof GatewayFlags>> = {
  agentRegistry: "rpc",
  rpc: "agentRegistry",
  chainId: "agentRegistry",
  approvals: "service",
  service: "approvals",
  namespace: "approvals",
  requestApprovals: "approvals",
  redisPrefix: "redis",
  metricsHost: "metricsPort",
};

function schemeRules(flags: GatewayFlags, given: string[]): FlagRule[] {
  const chosen = chosenSchemes(flags);
  const servedBy = (prefix: string, scheme: SchemeName): FlagRule[] =>
    given
      .filter((name) => name.startsWith(prefix))
      .map((name) => [chosen.includes(scheme), `${flagOf(name)} needs the scheme ${scheme}`]);
  const wantsBots = chosen.includes("web-bot-auth") || flags.botCoverage !== undefined;
  return [
    [!wantsBots || hasKeys("web-bot-auth", flags), "the scheme web-bot-auth needs --bot-keys or --bot-directory"],
    ...servedBy("bot", "web-bot-auth"),
    ...servedBy("supelock", "supelock"),
  ];
}

function approvalRules(flags: GatewayFlags): FlagRule[] {
  if (flags.approvals === undefined) return [];
  return [
    [isOrigin(flags.approvals), "--approvals takes an http or https address with no path"],
    [Boolean(process.env.SIGILUM_API_KEY), "--approvals needs the service's key in SIGILUM_API_KEY"],
    [chosenSchemes(flags).includes("sigilum"), "--approvals needs the scheme sigilum"],
  ];
}

function rulesOf(flags: GatewayFlags, given: string[]): FlagRule[] {
  const { origin, redis, agentRegistry, rateLimitWebhook: webhook } = flags;
  const originRule = "takes an http or https address with no path, such as";
  return [
    [isOrigin(flags.upstream), `--upstream ${originRule} http://127.0.0.1:3000`],
    [(origin ?? []).every(isOrigin), `--origin ${originRule} https://api.example`],
    [origin !== undefined || isLoopback(flags.host), "with this --host, give the --origin that callers sign"],
    [isPort(flags.port), "--port takes a number up to 65535"],
    [isPort(flags.metricsPort ?? "0"), "--metrics-port takes a number up to 65535"],
    [agentRegistry === undefined || isAddress(agentRegistry), "--agent-registry takes 40 hex digits after 0x"],
    [redis === undefined || isRedisAddress(redis), "--redis takes redis://, rediss://, or a socket's absolute path"],
    [
      !given.includes("redis") || !/[@?]/.test(redis ?? ""),
      "a Redis address with a password goes in PASSROOT_REDIS_URL",
    ],
    [/^[\w.-]{1,64}$/.test(flags.redisPrefix ?? "_"), "--redis-prefix takes 1 to 64 letters, digits, dots or dashes"],
    [
      webhook === undefined || parseWebAddress(webhook) !== undefined,
      "--rate-limit-webhook takes an http or https address with no user or password",
    ],
    [(flags.trustProxy ?? []).every(isProxy), "--trust-proxy takes IP addresses, or ranges such as 10.0.0.0/8"],
    ...schemeRules(flags, given),
    ...approvalRules(flags),
    ...COUNTS.map((name) => countRule(name, flags[name])),
    ...needsRules(flags, given, NEEDS),
  ];
}

export function addGatewayCommand(program: Command, output: Output): void {
  program
    .command("gateway")
    .description("put the policy for agents in front of any HTTP service")
    .option("--policy <file>", "the policy file (default: SUPELOCK_POLICY_PATH, or supelock.yaml)")
    .requiredOption("--upstream <url>", "the service behind the gateway")
    .option("--port <port>", "the port to serve on", "8080")
    .option("--host <host>", "the interface to serve on", "127.0.0.1")
    .option("--origin <url...>", "where callers reach the gateway, which they sign (default: its loopback address)")
    .option("--trust-proxy <range...>", "the proxies whose X-Forwarded-For is believed, as addresses or CIDR ranges")
    .option("--no-watch", "reload the policy on SIGHUP only, and not whenever the file changes")
    .optionsGroup("Signatures:")
    .addOption(new Option("--scheme <name...>", "check only these (default: all that have keys)").choices(SCHEME_NAMES))
    .option("--bot-keys <file>", "Web Bot Auth's keys, as a JWKS")
    .option("--bot-directory <url...>", "the key directories that a Signature-Agent may name")
    .addOption(
      new Option("--bot-coverage <what>", "what its signatures must cover (default: request)").choices([
        "request",
        "authority",
      ]),
    )
    .option("--supelock-keys <file>", 'Supelock\'s keys, as lines of "actor: key"')
    .addOption(new Option("--supelock-registry <url>", "its registry, for other actors").env("SUPELOCK_REGISTRY_URL"))
    .optionsGroup("Humans:")
    .option("--agent-registry <address>", "the contract that says who stands behind an agent")
    .addOption(new Option("--rpc <url>", "the chain's JSON-RPC address").env("PASSROOT_RPC_URL"))
    .option("--chain-id <id>", "refuse a node on any other chain")
    .optionsGroup("Approvals:")
    .option("--approvals <url>", "the passroot serve in which owners approve agents; its key is in SIGILUM_API_KEY")
    .option("--service <slug>", "the service that they are approved for")
    .option("--namespace <name...>", "the owners whose approvals count (default: anyone who has signed up)")
    .option("--request-approvals", "ask the owner about an agent that has no approval")
    .optionsGroup("Several instances:")
    .addOption(new Option("--redis <url>", "keep nonces and counters here").env("PASSROOT_REDIS_URL"))
    .option("--redis-prefix <name>", "what the keys in Redis begin with (default: passroot)")
    .optionsGroup("Limits:")
    .option(
      "--cache-seconds <count>",
      "how long an approval, or a registry's or directory's answer, is used (default: 60)",
    )
    .option("--max-body-bytes <count>", "of a request's body (default: 1048576)")
    .option("--upstream-timeout <seconds>", "how long the upstream may be silent (default: 60)")
    .optionsGroup("Monitoring:")
    .option("--metrics-port <port>", "serve /metrics and /health on this port")
    .option("--metrics-host <host>", "and on this interface (default: 127.0.0.1)")
    .addOption(
      new Option("--rate-limit-webhook <url>", "post here when a caller first goes over its limit").env(
        "PASSROOT_RATE_LIMIT_WEBHOOK",
      ),
    )
    .action(async (flags: GatewayFlags, command: Command) => {
      enforce(rulesOf(flags, givenFlags(command)), command);
      const { runGateway } = await import("./run");
      await runGateway(flags, output);
    });
}
