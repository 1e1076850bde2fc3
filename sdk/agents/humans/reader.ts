import { createClient, custom, http, isAddress, type Address, type Client, type Hex } from "viem";
import { getChainId, readContract } from "viem/actions";
import { withDeadline } from "../../backend/deadline";
import { positiveOption, refuseOption, RegistryContractError } from "../../backend/errors";
import { isPassrootError } from "../../encoding/errors";
import { agentRegistryAbi } from "../registry/abi.generated";
import { onRegistry } from "../registry/advice";
import { readAgent } from "../registry/read";
import type { AgentStanding } from "../registry/types";

/** How to reach the chain. There is no default. */
export interface NodeOptions {
  rpcUrl?: string;
  /** A viem client, in place of `rpcUrl`. */
  client?: Pick<Client, "request">;
  /** With this, a node on any other chain is refused. */
  chainId?: number;
  /** For one read. Default: 5 seconds. */
  timeoutMs?: number;
}

export const NODE_OPTIONS: (keyof NodeOptions)[] = ["rpcUrl", "client", "chainId", "timeoutMs"];

const NO_REGISTRY = "the address holds no passroot agent registry on the node's chain";
const CAUSES: Record<string, string> = {
  TIMED_OUT: "the node did not answer in time",
  NO_CONTRACT: NO_REGISTRY,
  CONSUMER_REVERTED: NO_REGISTRY,
};

const unreadable = (cause: string): RegistryContractError =>
  new RegistryContractError("RPC_FAILED", `Could not read the agent registry: ${cause}.`);

function connect({ client, rpcUrl }: NodeOptions, timeout: number): Client {
  // With `ccipRead`, viem fetches any URL that a revert names.
  if (client !== undefined) {
    if (rpcUrl !== undefined) refuseOption("Give a client or an rpcUrl, not both.");
    if (typeof client.request !== "function") refuseOption("A client must be a viem client.");
    return createClient({ transport: custom(client, { retryCount: 0 }), ccipRead: false });
  }
  if (rpcUrl === undefined) refuseOption("The agent registry needs an rpcUrl or a client: there is no default node.");
  if (!/^https?:\/\//i.test(rpcUrl) || !URL.canParse(rpcUrl)) refuseOption("An rpcUrl must be an HTTP or HTTPS URL.");
  return createClient({ transport: http(rpcUrl, { timeout, retryCount: 0 }), ccipRead: false });
}

/** Reads an agent registry through a node that may be down or broken. It connects on first use. */
export class RegistryReader {
  readonly registry: Address;
  readonly #client: Client;
  readonly #timeoutMs: number;
  readonly #expectedChainId: number | undefined;
  #chainId: number | undefined;

  constructor(registry: string | undefined, options: NodeOptions) {
    if (registry === undefined || !isAddress(registry)) {
      refuseOption("The agent registry's address is needed: 0x and 40 hex digits, in lower case or with its checksum.");
    }
    const { chainId, timeoutMs = 5000 } = options;
    if (chainId !== undefined && !(Number.isSafeInteger(chainId) && chainId > 0)) {
      refuseOption("The option chainId must be a whole number above 0.");
    }
    this.registry = registry;
    this.#expectedChainId = chainId;
    this.#timeoutMs = positiveOption("timeoutMs", timeoutMs);
    this.#client = connect(options, timeoutMs);
  }

  async chainId(): Promise<number> {
    const chainId = this.#chainId ?? (await this.#attempt(() => getChainId(this.#client)));
    const expected = this.#expectedChainId ?? chainId;
    if (chainId !== expected) throw unreadable(`the node is on chain ${chainId}, not ${expected}`);
    return (this.#chainId = chainId);
  }

  standing(agent: { agentKey: Hex } | { agentId: bigint }): Promise<AgentStanding | undefined> {
    return this.#read(() => readAgent(this.#client, { registry: this.registry, ...agent }));
  }

  /** Whatever text the owner stored, or none. */
  card(agentId: bigint): Promise<string> {
    const contract = { address: this.registry, abi: agentRegistryAbi } as const;
    return this.#read(() =>
      onRegistry(() => readContract(this.#client, { ...contract, functionName: "getAgentMetadata", args: [agentId] })),
    );
  }

  async #read<Result>(call: () => Promise<Result>): Promise<Result> {
    if (this.#expectedChainId !== undefined) await this.chainId();
    return this.#attempt(call);
  }

  /** Keeps no word of the failure: viem prints the node's URL, and a node may echo the key in it. */
  async #attempt<Result>(call: () => Promise<Result>): Promise<Result> {
    try {
      return await withDeadline(this.#timeoutMs, (step) => step("node", call()));
    } catch (error) {
      throw unreadable(CAUSES[isPassrootError(error) ? error.code : ""] ?? "the node failed");
    }
  }
}
