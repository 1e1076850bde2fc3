import type { Address, Hex } from "viem";
import { CELO, CELO_SEPOLIA } from "../../backend/chain";
import { cached, clockOf, type CacheOptions } from "../cache";
import type { RegistryReader } from "../humans/reader";
import { credentialsOf, freshnessOf, isFresh, STRENGTHS } from "../humans/standing";
import type { AgentCredentials, Freshness } from "../humans/standing";
import { refusal, type Refusal } from "../pipeline/scheme";
import { agentAddressOf } from "../registry/key";
import type { AgentStanding } from "../registry/types";
import { AgentCardError, cardOf, parseCard, type AgentCard, type OwnersFields } from "./card";

/** The registry's word on an agent, as JSON. It leaves out the owner and the nullifier, which link a person's agents. */
export interface AgentInfo extends Freshness {
  agentId: number;
  chainId: number;
  network: "mainnet" | "testnet" | "other";
  registry: Address;
  agentAddress: Address;
  agentKey: Hex;
  proofProvider: Address;
  verificationStrength: number;
  strengthLabel: string;
  credentials: AgentCredentials;
  registeredAt: number;
}

/** As a caller wrote them. With no chain, the registry's is meant. */
export interface AgentName {
  agentId: string;
  chainId?: string;
}

export const NETWORK_CHAINS = { mainnet: CELO.chainId, testnet: CELO_SEPOLIA.chainId };
const MAX_CARDS = 1000;
const NO_PROOF = { verificationStrength: 0, strengthLabel: "none" };

const BAD_NAME = refusal(400, "MALFORMED_REQUEST", "An agent's id and a chain's must be 1 to 15 decimal digits.");
const NO_AGENT = refusal(404, "AGENT_UNKNOWN", "No agent has this id: it was never registered, or was deregistered.");
const NO_CARD = refusal(404, "CARD_NOT_FOUND", "This agent's owner has stored no card.");

function ownersFields(stored: string): OwnersFields | Refusal | undefined {
  try {
    return stored === "" ? undefined : parseCard(stored);
  } catch (error) {
    if (error instanceof AgentCardError) return refusal(422, error.code, error.message);
    throw error;
  }
}

/** Looks agents up by their ids. Its methods throw when the registry cannot be read. */
export class Directory {
  readonly #now: () => number;
  readonly #standingOf: (agentId: bigint) => Promise<AgentStanding | undefined>;
  readonly #fieldsOf: (agentId: bigint) => Promise<OwnersFields | Refusal | undefined>;

  constructor(
    private readonly reader: RegistryReader,
    options: CacheOptions,
  ) {
    this.#now = clockOf(options);
    this.#standingOf = cached((agentId: bigint) => reader.standing({ agentId }), options, isFresh);
    this.#fieldsOf = cached(
      async (agentId: bigint) => ownersFields(await reader.card(agentId)),
      { ...options, maxKeys: MAX_CARDS },
      (fields) => !("ok" in fields),
    );
  }

  async locate({ agentId, chainId: asked }: AgentName): Promise<{ agentId: bigint; chainId: number } | Refusal> {
    if (![agentId, asked ?? "0"].every((id) => /^\d{1,15}$/.test(id))) return BAD_NAME;
    const chainId = await this.reader.chainId();
    if (asked === undefined || Number(asked) === chainId) return { agentId: BigInt(agentId), chainId };
    return refusal(404, "CHAIN_UNKNOWN", `Only the agents of chain ${chainId} are known here.`);
  }

  async info(name: AgentName): Promise<AgentInfo | Refusal> {
    const place = await this.locate(name);
    if ("ok" in place) return place;
    const standing = await this.#standingOf(place.agentId);
    if (!standing) return NO_AGENT;
    const { chainId } = place;
    const nowMs = this.#now();
    return {
      agentId: Number(standing.agentId),
      chainId,
      network: (["mainnet", "testnet"] as const).find((network) => NETWORK_CHAINS[network] === chainId) ?? "other",
      registry: this.reader.registry,
      agentAddress: agentAddressOf(standing.agentKey),
      agentKey: standing.agentKey,
      ...freshnessOf(standing, nowMs),
      proofProvider: standing.provider,
      ...(isFresh(standing, nowMs) ? STRENGTHS[standing.documentType] : NO_PROOF),
      credentials: credentialsOf(standing, nowMs),
      registeredAt: standing.registeredAt,
    };
  }

  /** The owner's card, in which all that speaks of trust is the registry's. */
  async card(name: AgentName): Promise<(AgentCard & { proofOfHuman: AgentInfo }) | Refusal> {
    const info = await this.info(name);
    if ("ok" in info) return info;
    const agentId = BigInt(info.agentId);
    const fields = (await this.#fieldsOf(agentId)) ?? NO_CARD;
    if ("ok" in fields) return fields;
    return { ...cardOf(fields, { ...info, agentId }), active: fields.active && info.isVerified, proofOfHuman: info };
  }
}
