import { impersonateAccount, setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import type { Contract } from "ethers";
import { artifacts, ethers, network } from "hardhat";
import { getAddress, toHex, type Hex } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { readAgent } from "../../sdk/agents/registry/read";
import type { AgentProofRequest } from "../../sdk/agents/registry/request";
import { deployPassroot } from "../../sdk/testing";
import { deployAgentRegistry, keyOf, type Terms, type TestAgent } from "../support/agent-registry";

export const accountAgent = (n: number) => privateKeyToAccount(toHex(1000 + n, { size: 32 }));
export const ED25519_AGENT = { ed25519PrivateKey: new Uint8Array(32).fill(9) };

const GAS = { register: 620_000, renew: 400_000, registerEd25519: 1_000_000, revoke: 350_000, deregister: 75_000 };

/** Holds a transaction to its budget of gas. */
export async function within(budget: keyof typeof GAS, sent: Promise<{ gasUsed: bigint }>) {
  const { gasUsed } = await sent;
  console.log(`      ${budget}: ${gasUsed} gas`);
  expect(gasUsed).to.be.at.most(GAS[budget]);
}

/** Sends as any address. */
export async function signerAt(address: string) {
  await impersonateAccount(address);
  await setBalance(address, 10n ** 20n);
  return ethers.getSigner(address);
}

/** The hub's output for a passport that reveals nothing. `registry.ci.ts` has the same from real proofs. */
const HIDDEN = {
  attestationId: toHex(1, { size: 32 }),
  forbiddenCountriesListPacked: [0, 0, 0, 0],
  issuingState: "\0\0\0",
  name: ["", "\0".repeat(39)],
  idNumber: "\0".repeat(9),
  nationality: "\0\0\0",
  dateOfBirth: "\0\0-\0\0-\0\0",
  gender: "\0",
  expiryDate: "\0\0-\0\0-\0\0",
  ofac: [false, false, false],
};
const OUTPUT =
  "(bytes32 attestationId, uint256 userIdentifier, uint256 nullifier, uint256[4] forbiddenCountriesListPacked, " +
  "string issuingState, string[] name, string idNumber, string nationality, string dateOfBirth, string gender, " +
  "string expiryDate, uint256 olderThan, bool[3] ofac)";

export type Shown = Partial<typeof HIDDEN & { userIdentifier: bigint }>;

/** The stack and an agent registry on Hardhat's chain, with an ethers contract for the registry. */
export async function deployWorld() {
  const stack = await deployPassroot({ provider: network.provider });
  const agents = await deployAgentRegistry(stack);
  const abis = await Promise.all(["AgentRegistry", "Bindings"].map((name) => artifacts.readArtifact(name)));
  const contract = await ethers.getContractAt(
    abis.flatMap(({ abi }) => abi),
    agents.registry,
  );
  const asHub = contract.connect(await signerAt(stack.hub)) as Contract;

  /**
   * Calls the registry's hook from the hub's address, with no proof, as the hub does once one has passed. A proof
   * binds its user data, so each case of a rule would otherwise cost seconds.
   */
  function hook(human: bigint, { user, userData }: Pick<AgentProofRequest, "user" | "userData">, shown: Shown = {}) {
    const olderThan = [0, 18, 21][Number.parseInt(userData[5] ?? "0", 16) % 3];
    const output = { ...HIDDEN, userIdentifier: BigInt(user), nullifier: human, olderThan, ...shown };
    return asHub.onVerificationSuccess(ethers.AbiCoder.defaultAbiCoder().encode([OUTPUT], [output]), userData);
  }
  const request = async (agent: TestAgent, terms?: Terms) => agents.signed(await agents.consentOf(agent, terms), agent);

  return {
    ...agents,
    stack,
    contract,
    owner: getAddress(stack.client.account.address),
    hook,
    request,
    admit: async (human: bigint, agent: TestAgent, terms?: Terms, shown?: Shown) =>
      hook(human, await request(agent, terms), shown),
    standing: (agent: TestAgent | Hex) =>
      readAgent(stack.client, {
        registry: agents.registry,
        agentKey: typeof agent === "string" ? agent : keyOf(agent),
      }),
  };
}

export type World = Awaited<ReturnType<typeof deployWorld>>;
