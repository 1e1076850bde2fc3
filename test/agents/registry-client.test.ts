import { expect } from "chai";
import { keccak256, pad, size, type Hex } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { signAgentConsent, type AgentConsent } from "../../sdk/agents/registry/consent";
import { agentAddressOf, agentKeyOf } from "../../sdk/agents/registry/key";
import { agentProofRequest, agentRevocationRequest } from "../../sdk/agents/registry/request";
import { createProofRequest, encodeRequestLink, parseRequestLink } from "../../sdk/holder/requests";
import { refusal } from "../support/refusal";

const PRIVATE_KEY: Hex = `0x${"a7".repeat(32)}`;
const agent = privateKeyToAccount(PRIVATE_KEY);
const CONSENT: AgentConsent = {
  chainId: 31337,
  registry: "0x5FbDB2315678afecb367f032d93F642f64180aa3",
  agentKey: agentKeyOf(agent.address),
  owner: "0x70997970C51812dc3A010C7d01b50e0d17dc79C8",
  nullifier: 0n,
  minAge: 21,
  sanctions: true,
  validUntil: "2027-01-31",
  nonce: 3n,
  deadline: 1_800_000_000,
};
const thrown = (attempt: () => unknown, code: string) => refusal(Promise.resolve().then(attempt), code);

describe("the agent registry's client", () => {
  it("knows an agent by its padded address or its public key, in any letter case", () => {
    const publicKey: Hex = `0x${"Ab".repeat(32)}`;
    expect(agentKeyOf(agent.address)).to.equal(pad(agent.address).toLowerCase());
    expect(agentKeyOf(new Uint8Array(32).fill(0xab))).to.equal(agentKeyOf(publicKey));
    expect(agentAddressOf(CONSENT.agentKey)).to.equal(agent.address);
    expect(agentAddressOf(publicKey).toLowerCase()).to.equal(`0x${keccak256(publicKey).slice(26)}`);
  });

  it("refuses any other key", async () => {
    for (const key of ["", "0x", agent.address.slice(2), `${agent.address}00`, new Uint8Array(33), undefined]) {
      await thrown(() => agentKeyOf(key as string), "INVALID_AGENT_KEY");
    }
  });

  for (const [field, value] of [
    ["registry", "registry"],
    ["owner", pad("0x", { size: 20 })],
    ["nullifier", -1n],
    ["nullifier", 2n ** 256n],
    ["minAge", 16],
    ["sanctions", "yes"],
    ["validUntil", "2027-02-30"],
    ["deadline", 1_800_000_000_000],
  ] as const) {
    it(`signs no consent whose ${field} is ${value}`, async () => {
      const error = await refusal(signAgentConsent({ ...CONSENT, [field]: value }, agent), "INVALID_CONSENT");
      expect(error.message).to.include(`${field} must be`);
    });
  }

  it("refuses a signer of the wrong kind or agent, and never quotes it", async () => {
    const keys = [PRIVATE_KEY, PRIVATE_KEY.slice(2), `${PRIVATE_KEY}00`].map((key) => ({ ed25519PrivateKey: key }));
    for (const signer of [PRIVATE_KEY, { privateKey: PRIVATE_KEY }, null, ...keys]) {
      const error = await refusal(signAgentConsent(CONSENT, signer as never), "INVALID_AGENT_KEY");
      expect(error.stack).not.to.include("a7a7");
    }
  });

  it("needs both signatures, unless the agent is its own owner", async () => {
    const signature = await signAgentConsent(CONSENT, agent);
    await thrown(() => agentProofRequest(CONSENT, { agent: signature }), "INVALID_CONSENT");
    await thrown(() => agentProofRequest(CONSENT, { agent: "0xabc", owner: signature }), "INVALID_CONSENT");
    expect(size(agentProofRequest({ ...CONSENT, owner: agent.address }, { agent: signature }).userData)).to.equal(153);
  });

  it("makes requests that fit a wallet's link", async () => {
    const signature = await signAgentConsent(CONSENT, agent);
    for (const fields of [
      agentProofRequest(CONSENT, { agent: signature, owner: signature }),
      agentRevocationRequest({ ...CONSENT, agentId: 1n }),
    ]) {
      const link = encodeRequestLink("https://wallet.example/", createProofRequest({ appName: "Agents", ...fields }));
      expect(parseRequestLink(link)).to.include(fields);
    }
  });
});
