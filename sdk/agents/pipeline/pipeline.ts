import { Counter, Registry } from "prom-client";
import { PolicyFileError } from "../policy/errors";
import { parsePolicyFile, type Means } from "../policy/parse";
import type { PolicyFile } from "../policy/rules";
import { readPolicyBytes, watchPolicy } from "../policy/source";
import { Passage } from "./passage";
import { notify, settingsOf } from "./settings";
import type { Pipeline, PipelineOptions } from "./types";

/** Every label's values come from the code or the policy file, and none from a request. */
function createMetrics(): { registry: Registry; requests: Counter; reloads: Counter } {
  const registry = new Registry();
  const counter = (name: string, help: string, labelNames: string[]): Counter =>
    new Counter({ name: `passroot_agent_${name}_total`, help, labelNames, registers: [registry] });
  return {
    registry,
    requests: counter("requests", "Requests that were judged.", ["scheme", "trust", "policy", "outcome"]),
    reloads: counter("policy_reloads", "Attempts to reload the policy.", ["outcome"]),
  };
}

/**
 * Authenticates requests and holds them to a policy file. Give it to `honoAgents`, `expressAgents` or `fetchAgents`.
 * @throws PolicyFileError, which names the line; or a `PassrootError` with the code `INVALID_OPTION`.
 */
export function createPipeline(options: PipelineOptions): Pipeline {
  const settings = settingsOf(options);
  const { policy, schemes, humans, approve, watch, onReload } = settings;
  const means: Means = { schemes: schemes.map(({ name }) => name), humans: !!humans, approvals: !!approve };
  const { registry, requests, reloads } = createMetrics();
  const load = (source: typeof policy): PolicyFile =>
    parsePolicyFile(typeof source === "string" ? readPolicyBytes(source) : Buffer.from(source.text), means);

  let source = policy;
  let file: PolicyFile;

  function reload(replacement?: { text: string }): void {
    try {
      file = load(replacement ?? source);
    } catch (error) {
      reloads.inc({ outcome: "refused" });
      if (error instanceof PolicyFileError) notify(onReload, error);
      throw error;
    }
    if (replacement && typeof source !== "string") source = replacement;
    reloads.inc({ outcome: "loaded" });
    notify(onReload, undefined);
  }

  // The watch starts first, so that it misses no change.
  const close = watch && typeof policy === "string" ? watchPolicy(policy, () => notify(reload, undefined)) : undefined;
  try {
    file = load(source);
  } catch (error) {
    close?.();
    throw error;
  }

  return {
    async decide(request) {
      const passage = new Passage(request, file, settings);
      const decision = await passage.decide();
      const { scheme, facts } = passage;
      const outcome = decision.ok ? "ALLOWED" : decision.code;
      requests.inc({ scheme, trust: facts.trust, policy: facts.policy, outcome });
      return decision;
    },
    reload,
    metrics: () => registry.metrics(),
    close: () => close?.(),
  };
}
