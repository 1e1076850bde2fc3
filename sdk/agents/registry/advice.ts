import type { ContractErrorName } from "viem";
import type { RevertName } from "../../client/advice";
import { onChain, revertCode, RevertError } from "../../client/errors";
import { agentRegistryAbi } from "./abi.generated";

type AgentRevertName = Exclude<ContractErrorName<typeof agentRegistryAbi>, RevertName | "Error" | "Panic">;

const CONSENT_AGAIN = "prepare and sign a new consent, and prove with that";

/** The cause of each of the registry's own reverts, then what to do about it. The type keeps the table whole. */
const ADVICE: Record<AgentRevertName, string> = {
  // Proving.
  MalformedAgentRequest: "The user data is not the request that this call takes: make it with the client",
  AgentPolicyUnknown: "The registry has no such policy: choose no age, 18 or 21, with or without sanctions",
  DocumentsNotAccepted: "The registry takes no such document: validUntil is null for an Aadhaar, and a day for others",
  PersonalDataRevealed: "The proof reveals more than the issuer and the nationality: prove again without the rest",
  ValidityOver: `The consent's validUntil has passed: ${CONSENT_AGAIN}`,
  ConsentExpired: `The consent's deadline has passed: ${CONSENT_AGAIN}`,
  ConsentNonceMismatch: `The consent was used, or its agent has since been renewed or deregistered: ${CONSENT_AGAIN}`,
  InvalidAgentConsent: "The agent's key did not sign this consent: sign it unchanged, with the key that it names",
  InvalidOwnerConsent: "The owner did not sign this consent: have the account that it names sign it too",
  AnotherHuman: "The agent or its consent is another human's: prove with their wallet, or deregister the agent first",
  AnotherOwner: "The agent has another owner: name that owner, or deregister the agent first",
  TooManyAgents: "This human has as many agents as the registry allows: deregister one first",
  ProviderNotApproved: "The registry is its own only provider: pass its address",

  // Managing an agent.
  AgentUnknown: "No agent has this id: it was never registered, or it was deregistered",
  NotAllowedForAgent: "This account may not do that to the agent: send it from the owner, or revoke as its guardian",
  Soulbound: "An agent's token cannot move: deregister the agent, and register it for the new owner",
  HumanProofRequired: "No agent is registered without a proof: have a person prove with the agent's consent",
  ReservedMetadataKey: "The key agentWallet is reserved: call setAgentWallet",
  WalletDeadlineOutOfRange: "The wallet's deadline must be within the next five minutes: sign again",
  InvalidWalletSignature: "The wallet did not sign for this agent, owner and deadline: have it sign AgentWalletSet",

  // Deploying.
  InvalidDocumentTypes: "The mask names no document type, or an unknown one: set bit n for the type n, from 1 to 4",
};

const isAgentRevert = (name: string): name is AgentRevertName => Object.hasOwn(ADVICE, name);

/** The error for a refusal by the registry, whether it happened or is sure to. */
export const agentRevert = (name: AgentRevertName, args: readonly unknown[]): RevertError =>
  new RevertError(revertCode(name), `${ADVICE[name]}.`, name, args);

/** Runs calls to an agent registry, and turns whatever they throw into a typed error that names the cause. */
export async function onRegistry<Result>(calls: () => Promise<Result>): Promise<Result> {
  try {
    return await onChain(calls, agentRegistryAbi);
  } catch (error) {
    if (!(error instanceof RevertError) || error.errorName === undefined) throw error;
    const { errorName, args } = error;
    throw isAgentRevert(errorName) ? agentRevert(errorName, args) : error;
  }
}
