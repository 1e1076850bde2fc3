import { randomBytes } from "node:crypto";
import { decodeFunctionData, encodeFunctionResult, toHex, zeroAddress, zeroHash, type Address, type Hex } from "viem";
import { agentRegistryAbi as abi } from "../../sdk/agents/registry/abi.generated";
import { SelfAgent, type SelfAgentOptions } from "../../sdk/agents/self/agent";

export const REGISTRY: Address = "0x1111111111111111111111111111111111111111";
export const START = 1_800_000_000_000;
export const DAY = 86_400_000;

const NOBODY = {
  agentId: 0n,
  owner: zeroAddress as Address,
  fresh: false,
  expiresAt: 0,
  provenAt: 0,
  registeredAt: 0,
  provider: zeroAddress as Address,
  nullifier: 0n,
  agentCount: 0,
  documentType: 0,
  olderThan: 0,
  sanctionsClear: false,
  sanctionsClearUntil: 0,
  nationality: "0x000000" as Hex,
  issuer: "0x000000" as Hex,
};
export type Row = typeof NOBODY;

const ADULT: Row = {
  ...NOBODY,
  owner: "0x2222222222222222222222222222222222222222",
  fresh: true,
  expiresAt: (START + 100 * DAY) / 1000,
  provenAt: START / 1000,
  registeredAt: START / 1000,
  provider: REGISTRY,
  nullifier: 7n,
  agentCount: 1,
  documentType: 1,
  olderThan: 18,
  sanctionsClear: true,
  sanctionsClearUntil: (START + 10 * DAY) / 1000,
  nationality: toHex("FRA"),
};

/** A node that answers the registry's views from a table, for the cases of time and failure. journey.ci.ts has the contract. */
export function scriptedNode() {
  const clock = { now: START };
  const rows = new Map<Hex, Row>();
  const cards = new Map<bigint, string>();
  const calls: string[] = [];
  let lastId = 0n;

  function view(data: Hex) {
    const { functionName, args } = decodeFunctionData({ abi, data });
    calls.push(functionName);
    switch (functionName) {
      case "getAgentStanding":
        return encodeFunctionResult({ abi, functionName, result: rows.get(args[0]) ?? NOBODY });
      case "getAgentKey":
        return [...rows].find(([, { agentId }]) => agentId === args[0])?.[0] ?? zeroHash;
      case "getAgentMetadata":
        return encodeFunctionResult({ abi, functionName, result: cards.get(args[0]) ?? "" });
      default:
        throw new Error(`unexpected ${functionName}`);
    }
  }

  const node = {
    clock,
    rows,
    cards,
    calls,
    now: () => clock.now,
    /** Runs between reading an answer and giving it. */
    delay: undefined as (() => unknown) | undefined,
    client: {
      request: (async ({ method, params }: { method: string; params: [{ data: Hex; to: Address }] }) => {
        const answer =
          method === "eth_chainId" ? toHex(31337) : params[0].to === REGISTRY ? view(params[0].data) : "0x";
        await node.delay?.();
        return answer;
      }) as never,
    },
    goDown() {
      node.delay = () => Promise.reject(new Error("down"));
    },
    register(key: Hex, changes: Partial<Row> = {}) {
      rows.set(key, { ...ADULT, agentId: rows.get(key)?.agentId ?? ++lastId, ...changes });
    },
    agent: (options: Partial<SelfAgentOptions> = {}) =>
      new SelfAgent({ privateKey: randomBytes(32), now: () => clock.now, ...options }),
    /** An agent that reads this node, and is registered there. */
    registered(changes: Partial<Row> = {}, options: Partial<SelfAgentOptions> = {}): SelfAgent {
      const agent = node.agent({ registryAddress: REGISTRY, client: node.client, ...options });
      node.register(agent.agentKey, changes);
      return agent;
    },
  };
  return node;
}

export const settle = () => new Promise((resolve) => setImmediate(resolve));
