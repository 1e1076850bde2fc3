import { ed25519 } from "@noble/curves/ed25519";
import { bytesToHex, encodeFunctionData, hashTypedData, hexToBytes, isAddress, isAddressEqual, isHex } from "viem";
import type { Address, Client, Hex, TypedDataDefinition } from "viem";
import { getChainId, readContract } from "viem/actions";
import { readTime } from "../../client/hub";
import { withoutLookups } from "../../client/lookups";
import { send, type SendingClient } from "../../client/send";
import { dateToNumber, dayOf, isDate, type IsoDate } from "../../encoding/date";
import { agentRegistryAbi } from "./abi.generated";
import { agentRevert, onRegistry } from "./advice";
import { AgentRegistryError } from "./errors";
import { agentKeyOf } from "./key";
import { readAgent } from "./read";
import type { AgentStanding } from "./types";

const AGES = [0, 18, 21] as const;
const HOUR = 3600;
/** The year 5138. A time in milliseconds is later, and would make a consent that never ends. */
const MAX_SECONDS = 1e11;

/** What an agent and its owner sign, to let one proof register or renew the agent. */
export interface AgentConsent {
  chainId: number;
  registry: Address;
  agentKey: Hex;
  /** Who holds the agent's token. It may be the agent's own address. */
  owner: Address;
  /** The one human who may use the consent, or 0 for whoever proves with it first. */
  nullifier: bigint;
  minAge: (typeof AGES)[number];
  sanctions: boolean;
  /** A day on which the document is still valid, and after which the agent is not. `null` for an Aadhaar. */
  validUntil: IsoDate | null;
  nonce: bigint;
  /** The last second in which the proof can be sent, in Unix time. */
  deadline: number;
}

/**
 * By default: no age, no sanctions check, any human, a deadline in an hour, and a document that is valid to the end of
 * the month in which the proof would expire. A renewal asks again for the age and the check that the agent has.
 */
export type PrepareAgentConsentParameters = Pick<AgentConsent, "registry" | "agentKey" | "owner"> &
  Partial<Pick<AgentConsent, "nullifier" | "minAge" | "sanctions" | "validUntil" | "deadline">>;

/** A viem account or wallet client, or the 32 bytes of an Ed25519 private key. */
export type ConsentSigner =
  | { signTypedData: (typedData: ReturnType<typeof typedDataOf>) => Promise<Hex> }
  | { ed25519PrivateKey: Hex | Uint8Array };

const TYPES = {
  AgentConsent: [
    { name: "agentKey", type: "bytes32" },
    { name: "owner", type: "address" },
    { name: "nullifier", type: "uint256" },
    { name: "minAge", type: "uint8" },
    { name: "sanctions", type: "bool" },
    { name: "validUntil", type: "uint32" },
    { name: "nonce", type: "uint64" },
    { name: "deadline", type: "uint64" },
  ],
} as const;

function typedDataOf(consent: AgentConsent): TypedDataDefinition<typeof TYPES, "AgentConsent"> {
  const { chainId, registry, validUntil, deadline, ...terms } = consent;
  return {
    domain: { name: "ERC8004IdentityRegistry", version: "1", chainId, verifyingContract: registry },
    types: TYPES,
    primaryType: "AgentConsent",
    message: { ...terms, validUntil: dateToNumber(validUntil), deadline: BigInt(deadline) },
  };
}

/** The registry's number for a consent's policy: 0 to 2 by age, and 3 more with sanctions. */
export const policyNumberOf = ({ minAge, sanctions }: Pick<AgentConsent, "minAge" | "sanctions">): number =>
  AGES.indexOf(minAge) + (sanctions ? AGES.length : 0);

function assertTerms(terms: PrepareAgentConsentParameters): void {
  const { registry, owner, nullifier = 0n, minAge = 0, sanctions = false, validUntil = null, deadline = 0 } = terms;
  const rules = [
    [isAddress(registry), "registry must be an address"],
    [isAddress(owner) && BigInt(owner) !== 0n, "owner must be an address other than zero"],
    [typeof nullifier === "bigint" && nullifier >> 256n === 0n, "nullifier must be a bigint of up to 32 bytes"],
    [AGES.includes(minAge), "minAge must be 0, 18 or 21"],
    [typeof sanctions === "boolean", "sanctions must be true or false"],
    [validUntil === null || isDate(validUntil), "validUntil must be a day as YYYY-MM-DD, or null for an Aadhaar"],
    [Number.isInteger(deadline) && deadline >= 0 && deadline < MAX_SECONDS, "deadline must be in whole Unix seconds"],
  ] as const;
  const broken = rules.find(([holds]) => !holds);
  if (broken) throw new AgentRegistryError("INVALID_CONSENT", `A consent's ${broken[1]}.`);
}

/** What the registry is sure to refuse, found before anyone signs, proves or pays for a policy. */
function assertUsable(consent: AgentConsent, now: number, agent: AgentStanding | undefined): void {
  const { owner, nullifier, validUntil, deadline } = consent;
  if (deadline < now) throw agentRevert("ConsentExpired", [BigInt(deadline)]);
  if (validUntil !== null && validUntil < dayOf(now)) throw agentRevert("ValidityOver", [dateToNumber(validUntil)]);
  if (agent === undefined) return;
  if (nullifier !== 0n && nullifier !== agent.nullifier)
    throw agentRevert("AnotherHuman", [nullifier, agent.nullifier]);
  if (!isAddressEqual(owner, agent.owner)) throw agentRevert("AnotherOwner", [owner, agent.owner]);
}

/** Everyone who proves in one month names the same day, which so says nothing of their document. */
function endOfMonth(seconds: number): IsoDate {
  const day = new Date(seconds * 1000);
  return dayOf(Date.UTC(day.getUTCFullYear(), day.getUTCMonth() + 1, 0) / 1000);
}

/** A holder reads the policy from the hub, so it must be there before anyone proves. */
async function ensurePolicy(client: Client, consent: AgentConsent): Promise<void> {
  const [to, abi] = [consent.registry, agentRegistryAbi];
  const args = [policyNumberOf(consent), dateToNumber(consent.validUntil)] as const;
  if (await readContract(client, { address: to, abi, functionName: "isPolicyStored", args })) return;
  if (client.account === undefined) {
    const advice = `pass a client with an account, or have anyone call the registry's storePolicy(${args.join(", ")})`;
    throw new AgentRegistryError("AGENT_POLICY_NOT_STORED", `The hub lacks this consent's policy: ${advice}.`);
  }
  await send(
    client as SendingClient,
    { to, data: encodeFunctionData({ abi, functionName: "storePolicy", args }) },
    abi,
  );
}

/**
 * Fills in a consent from the chain, to register an agent or to renew it. If nobody has used its policy yet, which
 * by default happens once a month, this sends a transaction that stores the policy on the hub.
 */
export function prepareAgentConsent(anyClient: Client, terms: PrepareAgentConsentParameters): Promise<AgentConsent> {
  const client = withoutLookups(anyClient);
  return onRegistry(async () => {
    assertTerms(terms);
    const { registry, owner, nullifier = 0n } = terms;
    const agentKey = agentKeyOf(terms.agentKey);
    const contract = { address: registry, abi: agentRegistryAbi } as const;
    const [chainId, now, nonce, { proofLifetime }, agent] = await Promise.all([
      getChainId(client),
      readTime(client),
      readContract(client, { ...contract, functionName: "consentNonce", args: [agentKey] }),
      readContract(client, { ...contract, functionName: "agentSettings" }),
      readAgent(client, { registry, agentKey }),
    ]);
    const {
      minAge = AGES.find((age) => age === agent?.olderThan) ?? 0,
      sanctions = agent !== undefined && agent.sanctionsClearUntil !== 0,
      validUntil = agent?.documentType === "aadhaar" ? null : endOfMonth(now + proofLifetime),
      deadline = now + HOUR,
    } = terms;
    const consent = { chainId, registry, agentKey, owner, nullifier, minAge, sanctions, validUntil, nonce, deadline };
    assertUsable(consent, now, agent);
    await ensurePolicy(client, consent);
    return consent;
  });
}

/** Signs a consent as its agent or as its owner: EIP-712, whose digest an Ed25519 key signs too. */
export async function signAgentConsent(consent: AgentConsent, signer: ConsentSigner): Promise<Hex> {
  assertTerms(consent);
  // On a bare private key, `in` would throw an error that quotes it.
  if (typeof signer !== "object" || (signer as unknown) === null) {
    const forms = "a viem account, a wallet client or { ed25519PrivateKey }";
    throw new AgentRegistryError("INVALID_AGENT_KEY", `A consent's signer must be ${forms}.`);
  }
  if ("signTypedData" in signer) return signer.signTypedData(typedDataOf(consent));

  const given = signer.ed25519PrivateKey;
  const seed = isHex(given) ? hexToBytes(given) : given;
  if (!(seed instanceof Uint8Array) || seed.length !== 32) {
    throw new AgentRegistryError(
      "INVALID_AGENT_KEY",
      "An Ed25519 private key must be 32 bytes, or their hex after 0x.",
    );
  }
  if (bytesToHex(ed25519.getPublicKey(seed)) !== consent.agentKey) {
    throw new AgentRegistryError("INVALID_AGENT_KEY", "This Ed25519 private key is not that of the consent's agent.");
  }
  return bytesToHex(ed25519.sign(hexToBytes(hashTypedData(typedDataOf(consent))), seed));
}
