import { buildModule, type CallableContractFuture, type IgnitionModule } from "@nomicfoundation/ignition-core";
import { DOCUMENT_TYPE_NAMES } from "../sdk/encoding/document-type";
import { policyToStruct } from "../sdk/encoding/policy";

const DAY = 24 * 3600;

export const AGENT_DEFAULTS = { maxAgentsPerHuman: 1, proofLifetime: 365 * DAY, sanctionsLifetime: 30 * DAY };

type AgentRegistryModule = IgnitionModule<string, string, { agentRegistry: CallableContractFuture<string> }>;

/**
 * Deploys an agent registry on the hub that the parameter `hub` names. `documentTypes` is a mask, with bit n for the
 * type n, and the two lifetimes are in seconds.
 */
export const agentRegistryModule: AgentRegistryModule = buildModule("AgentRegistry", (m) => {
  const Ed25519 = m.library("Ed25519");
  const AgentWriter = m.library("AgentWriter", { libraries: { Ed25519 } });
  const libraries = { AgentWriter, AgentPolicies: m.library("AgentPolicies") };
  const implementation = m.contract("AgentRegistry", [], { id: "implementation", libraries });

  const initializer = m.encodeFunctionCall(implementation, "initialize", [
    m.getParameter("admin", m.getAccount(0)),
    m.getParameter("hub"),
    m.getParameter("documentTypes", policyToStruct({ documentTypes: DOCUMENT_TYPE_NAMES }).documentTypes),
    {
      maxAgentsPerHuman: m.getParameter("maxAgentsPerHuman", AGENT_DEFAULTS.maxAgentsPerHuman),
      proofLifetime: m.getParameter("proofLifetime", AGENT_DEFAULTS.proofLifetime),
      sanctionsLifetime: m.getParameter("sanctionsLifetime", AGENT_DEFAULTS.sanctionsLifetime),
    },
  ]);
  const proxy = m.contract("PassrootProxy", [implementation, initializer], { id: "proxy" });
  return { agentRegistry: m.contractAt("AgentRegistry", proxy, { id: "agentRegistry" }) };
});
