import { httpUrl, startGateway } from "../../agents/gateway/gateway";
import { createPipeline } from "../../agents/pipeline/pipeline";
import { notify } from "../../agents/pipeline/settings";
import { schemeOfActor } from "../../agents/policy/actors";
import { parsePolicyFile } from "../../agents/policy/parse";
import { defaultPolicyPath, readPolicyBytes } from "../../agents/policy/source";
import type { Output } from "../output";
import { takeSecret } from "../secret";
import { numberOf, type GatewayFlags } from "./flags";
import { hooksOf } from "./hooks";
import { schemesOf } from "./schemes";
import { connectStores } from "./stores";
import { vouchersOf } from "./vouchers";

const EVICTS = "Redis may evict keys, which would let a replay through: set its maxmemory-policy to noeviction.";

/** Such actors are treated as anonymous, which their owners would be slow to understand. */
function uncheckedActors(policy: string | undefined, schemes: string[]): string[] {
  const { actors } = parsePolicyFile(readPolicyBytes(policy ?? defaultPolicyPath()), {
    schemes,
    humans: true,
    approvals: true,
  });
  return [...new Set([...actors.keys()].map(schemeOfActor))]
    .filter((scheme) => !schemes.includes(scheme))
    .map((scheme) => `The policy names actors of ${scheme}, which is not checked: see "Signatures" in --help.`);
}

export async function runGateway(flags: GatewayFlags, output: Output): Promise<void> {
  ["PASSROOT_RPC_URL", "PASSROOT_REDIS_URL", "PASSROOT_RATE_LIMIT_WEBHOOK"].forEach(takeSecret);
  const { host, metricsPort } = flags;
  const originsAt = (port: number): string[] =>
    flags.origin ?? [...new Set([httpUrl(host, port), httpUrl("localhost", port)])];

  const schemes = schemesOf(flags);
  const names = schemes.map(({ name }) => name);
  const vouchers = await vouchersOf(flags);
  const redis = flags.redis === undefined ? undefined : await connectStores(flags.redis, flags.redisPrefix);
  try {
    const warnings = [...uncheckedActors(flags.policy, names), ...(redis?.evicts ? [EVICTS] : [])];
    const gateway = await startGateway({
      pipeline: (port) =>
        createPipeline({
          policy: flags.policy,
          watch: flags.watch,
          origin: originsAt(port),
          schemes,
          trustedProxies: flags.trustProxy,
          maxBodyBytes: numberOf(flags.maxBodyBytes),
          ...vouchers,
          ...redis?.stores,
          ...hooksOf(flags.rateLimitWebhook, output.progress),
        }),
      upstream: flags.upstream,
      upstreamTimeoutMs: numberOf(flags.upstreamTimeout, 1000),
      host,
      port: Number(flags.port),
      metrics: metricsPort === undefined ? undefined : { port: Number(metricsPort), host: flags.metricsHost },
    });
    const { url, port, metricsUrl = null, pipeline } = gateway;
    // The hook has said why a reload failed.
    process.on("SIGHUP", () => notify(() => pipeline.reload(), undefined));
    const stopped = new Promise((resolve) => process.once("SIGTERM", resolve).once("SIGINT", resolve));

    const origins = originsAt(port);
    const lines = [
      `Serving ${flags.upstream} at ${url}.`,
      `Checking ${names.join(", ")}, for requests to ${origins.join(" or ")}.`,
      `Nonces and counters are in ${redis ? "Redis" : "this process's memory"}.`,
      ...(metricsUrl === null ? [] : [`Metrics are at ${metricsUrl}.`]),
    ];
    for (const warning of warnings) output.progress(warning);
    output.result({ url, origins, schemes: names, store: redis ? "redis" : "memory", metricsUrl }, lines.join("\n"));

    await stopped;
    pipeline.close();
    await gateway.close();
  } finally {
    redis?.close();
  }
  output.progress("Stopped.");
}
