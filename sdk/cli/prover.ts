import { Option, type Command } from "commander";
import { countRule, enforce, flagOf, givenFlags, isAddress, isPort, type FlagRule } from "./flags";
import type { Output } from "./output";
import { isSafeUrl } from "./updater";

/** The flags, checked. Numbers stay text, and what is absent takes the default of the part that it is for. */
export interface ProverFlags extends Partial<Record<(typeof COUNTS)[number], string>> {
  hub?: string;
  rpc?: string;
  keys?: string;
  host: string;
  port: string;
  launcher: string;
  testAttester?: true;
  trustProxy?: string[];
  redis?: string;
  redisPrefix?: string;
  queueKeyFile?: string;
  worker?: true;
  relayBudget?: string;
  relayKeyFile?: string;
  relayConsumer?: string[];
  relayMaxFee?: string;
  state?: string;
}

const COUNTS = [
  "concurrency",
  "maxJobs",
  "maxConnections",
  "handshakesPerSecond",
  "callsPerMinute",
  "relayMaxGas",
  "relayMaxBytes",
  "relayPerHour",
] as const;

const isAmount = (text = "1"): boolean => /^\d{1,9}(\.\d{1,9})?$/.test(text) && Number(text) > 0;

function checkFlags(flags: ProverFlags, command: Command): void {
  const { worker, redis, relayBudget } = flags;
  const given = givenFlags(command);
  const ofWorker = ["worker", "keys", "concurrency", "redis", "redisPrefix", "queueKeyFile"];
  const keysUrl = flags.keys?.includes("://") ? flags.keys : undefined;
  const urlRule = "takes an https address, or an http one on this machine, with no user or password";
  const rules: FlagRule[] = [
    [!worker || redis !== undefined, "--worker needs --redis"],
    [Boolean(worker) || isAddress(flags.hub), "--hub takes an address of 40 hex digits after 0x"],
    [Boolean(worker) || flags.rpc !== undefined, "give --rpc or PASSROOT_RPC_URL"],
    [isSafeUrl(flags.rpc), `--rpc ${urlRule}`],
    [isSafeUrl(keysUrl), `--keys ${urlRule}`],
    [isPort(flags.port), "--port takes a number up to 65535"],
    [
      !given.includes("redis") || !/[@?]/.test(redis ?? ""),
      "a Redis address with a password goes in PASSROOT_REDIS_URL",
    ],
    [isAmount(relayBudget), "--relay-budget takes an amount of the chain's coin, such as 0.5"],
    [isAmount(flags.relayMaxFee), "--relay-max-fee takes an amount of gwei, such as 100"],
    [(flags.relayConsumer ?? []).every(isAddress), "--relay-consumer takes addresses of 40 hex digits after 0x"],
    ...COUNTS.map((name) => countRule(name, flags[name])),
    // A flag that would do nothing is a mistake, and one about a limit is a dear one.
    ...given.flatMap((name): FlagRule[] => [
      [!worker || ofWorker.includes(name), `${flagOf(name)} is not for a worker`],
      [relayBudget !== undefined || !/^(relay|state)/.test(name), `${flagOf(name)} needs --relay-budget`],
      [redis !== undefined || !["redisPrefix", "queueKeyFile"].includes(name), `${flagOf(name)} needs --redis`],
      [
        redis === undefined || Boolean(worker) || !["keys", "concurrency"].includes(name),
        `with --redis, ${flagOf(name)} is for the workers`,
      ],
    ]),
  ];
  enforce(rules, command);
}

export function addProverCommand(program: Command, output: Output): void {
  program
    .command("prover")
    .description("prove registrations for small devices, from inside a TEE, and relay their transactions")
    .option("--hub <address>", "the hub whose registrations are proved")
    .addOption(new Option("--rpc <url>", "the chain's JSON-RPC address").env("PASSROOT_RPC_URL"))
    .option("--keys <url or dir>", "the folder of proving keys; needed unless the chain names dev keys")
    .option("--host <host>", "the interface to serve on", "127.0.0.1")
    .option("--port <port>", "the port for WebSockets and /health", "8080")
    .option("--launcher <socket>", "the launcher's Unix socket", "/run/container_launcher/teeserver.sock")
    .addOption(
      new Option("--test-attester", "use a stand-in that is no TEE, on a local chain only").conflicts("launcher"),
    )
    .optionsGroup("Limits:")
    .option("--concurrency <count>", "proofs at a time (default: 1)")
    .option("--max-jobs <count>", "jobs waiting and running (default: 16)")
    .option("--max-connections <count>", "open channels (default: 512)")
    .option("--handshakes-per-second <count>", "for all clients together; each takes a token (default: 4)")
    .option("--calls-per-minute <count>", "jobs and relays from one address (default: 20)")
    .option("--trust-proxy <range...>", "the proxies whose X-Forwarded-For is believed, as addresses or CIDR ranges")
    .optionsGroup("Queue:")
    .addOption(new Option("--redis <url>", "queue the jobs here, for workers to prove").env("PASSROOT_REDIS_URL"))
    .option("--worker", "prove the queue's jobs, and serve nothing")
    .option("--redis-prefix <name>", "what the keys in Redis begin with (default: passroot)")
    .option("--queue-key-file <file>", "the key that encrypts the queue, unless PASSROOT_QUEUE_KEY holds it")
    .optionsGroup("Relay:")
    .option("--relay-budget <coins>", "send holders' transactions, and spend at most this much a day")
    .option(
      "--relay-key-file <file>",
      "the account's key, unless PASSROOT_RELAY_KEY holds it (default: made in --state)",
    )
    .option("--relay-consumer <address...>", "the contracts to which disclosures are relayed too")
    .option("--relay-max-gas <gas>", "for one transaction (default: 2000000)")
    .option("--relay-max-fee <gwei>", "for one unit of gas (default: 100)")
    .option("--relay-max-bytes <count>", "of one transaction's data (default: 4096)")
    .option("--relay-per-hour <count>", "transactions for one address (default: 10)")
    .option("--state <dir>", "the folder for the relay's books, where there is no Redis")
    .action(async (flags: ProverFlags, command: Command) => {
      checkFlags(flags, command);
      const { runProver } = await import("./prover-run");
      await runProver(flags, output);
    });
}
