// Writes the client's ABIs from the compiled contracts: `npm run generate:abi`.
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import type { Abi } from "viem";

const ROOT = path.resolve(__dirname, "..");

/** These are apart from the client's, so that browsers do not download them. */
const LONE_CONTRACTS = [
  { name: "agentRegistry", source: "agents/AgentRegistry", folder: "sdk/agents/registry" },
  { name: "claimAnchors", source: "anchors/ClaimAnchors", folder: "sdk/service/anchors" },
];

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

async function render(folder: string, parts: string[]): Promise<[file: string, text: string]> {
  const file = path.join(ROOT, folder, "abi.generated.ts");
  return [file, await format([NOTICE, ...parts].join("\n\n"), { ...(await resolveConfig(file)), filepath: file })];
}

async function clientParts(): Promise<string[]> {
  const parts: string[] = [];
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
  return parts;
}

/** The text that each generated file should have, by its path. */
export async function renderAbis(): Promise<Map<string, string>> {
  const files = [await render("sdk/client", await clientParts())];
  for (const { name, source, folder } of LONE_CONTRACTS) {
    files.push(await render(folder, [`export const ${name}Abi = ${JSON.stringify(await readAbi(source))} as const;`]));
  }
  return new Map(files);
}

if (require.main === module) {
  void renderAbis().then((files) => Promise.all([...files].map(([file, text]) => writeFile(file, text))));
}
