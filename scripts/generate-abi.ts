// Writes the client's ABIs from the compiled contracts: `npm run generate:abi`.
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import type { Abi } from "viem";

const ROOT = path.resolve(__dirname, "..");
export const ABI_FILE = path.join(ROOT, "sdk/client/abi.generated.ts");
/** Apart from the client's, so that browsers do not download it. */
export const AGENT_ABI_FILE = path.join(ROOT, "sdk/agents/registry/abi.generated.ts");

const NOTICE = "// Generated from the contracts by `npm run generate:abi`. Do not edit.";

/** Each contract, and those whose reverts pass through it. */
const CONTRACTS = [
  { name: "verifier", source: "verifiers/Groth16Verifier", bubbles: [] },
  { name: "pcr0Manager", source: "attestation/PCR0Manager", bubbles: [] },
  { name: "attestationVerifier", source: "attestation/AttestationVerifier", bubbles: ["verifier"] },
  { name: "registry", source: "registry/IdentityRegistry", bubbles: ["attestationVerifier", "verifier"] },
  { name: "trustStore", source: "trust/TrustStore", bubbles: ["registry", "attestationVerifier", "verifier"] },
  { name: "hub", source: "hub/IdentityVerificationHub", bubbles: ["registry", "attestationVerifier", "verifier"] },
  {
    name: "consumer",
    source: "abstract/SelfVerificationRoot",
    bubbles: ["hub", "registry", "attestationVerifier", "verifier"],
  },
];

async function readAbi(source: string): Promise<Abi> {
  const file = path.join(ROOT, "artifacts/contracts", `${source}.sol`, `${path.basename(source)}.json`);
  const artifact = await readFile(file, "utf8");
  // Solidity's own names of the types would only add to a browser's download.
  return (JSON.parse(artifact, (key, value: unknown) => (key === "internalType" ? undefined : value)) as { abi: Abi })
    .abi;
}

async function render(file: string, parts: string[]): Promise<string> {
  return format(parts.join("\n\n"), { ...(await resolveConfig(file)), filepath: file });
}

/** The text that the generated file should have. */
export async function renderAbis(): Promise<string> {
  const parts = [NOTICE];
  // An error is written once, by the first contract that has it, and spread into the ABIs of all that have it too.
  const owners = new Map<string, string>();
  for (const { name, source, bubbles } of CONTRACTS) {
    const abi = await readAbi(source);
    const inherited = (error: string): boolean => bubbles.includes(owners.get(error) ?? "");
    const errors = abi.filter((item) => item.type === "error").filter((error) => !inherited(error.name));
    for (const error of errors) owners.set(error.name, name);
    const items = abi.filter((item) => item.type !== "error").map((item) => JSON.stringify(item));
    const spreads = [name, ...bubbles].map((owner) => `...${owner}Errors`);
    parts.push(
      `const ${name}Errors = ${JSON.stringify(errors)} as const;`,
      `export const ${name}Abi = [${[...items, ...spreads].join(",")}] as const;`,
    );
  }
  return render(ABI_FILE, parts);
}

/** The text that the agent registry's generated file should have. */
export async function renderAgentAbi(): Promise<string> {
  const abi = JSON.stringify(await readAbi("agents/AgentRegistry"));
  return render(AGENT_ABI_FILE, [NOTICE, `export const agentRegistryAbi = ${abi} as const;`]);
}

async function main(): Promise<void> {
  await writeFile(ABI_FILE, await renderAbis());
  await writeFile(AGENT_ABI_FILE, await renderAgentAbi());
}

if (require.main === module) void main();
