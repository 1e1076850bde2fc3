// Finds the hub and the wallet for passroot(), and refuses a chain on which proofs can be forged.
import type { Address } from "viem";
import { z } from "zod";
import type { ChainReader } from "../../backend/chain";
import { DefaultConfigStore } from "../../backend/stores/memory";
import { AllIds } from "../../backend/types";
import { SelfBackendVerifier } from "../../backend/verifier";
import { hubAbi, verifierAbi } from "../../client/abi.generated";
import { deployedAddresses } from "../../deployments/addresses";
import { GRADES } from "../../deployments/networks";
import { DOCUMENT_TYPES } from "../../encoding/document-type";
import { LOCAL_CHAIN_IDS } from "../../local/provider";
import { download } from "../../sanctions/http";
import { asOption, refuseOption } from "../errors";
import type { ProvenVisitor, ProviderContext } from "../provider";
import { readerOf, verifyBody } from "./backend";
import type { PassrootOptions } from "./passroot";

export interface Connection {
  chainId: number;
  isLocal: boolean;
  walletUrl: string;
  verify: (body: unknown) => Promise<ProvenVisitor>;
}

type Places = Required<Pick<PassrootOptions, "hub" | "walletUrl">>;

const devConfigSchema = z.object({
  version: z.literal(1),
  hub: z.templateLiteral(["0x", z.string().regex(/^[\da-fA-F]{40}$/)]),
  walletUrl: z.string(),
});

async function placesOfDev({ rpcUrl, hub, walletUrl }: PassrootOptions): Promise<Places> {
  if (hub !== undefined && walletUrl !== undefined) return { hub, walletUrl };
  const file = await download(new URL("/config.json", rpcUrl), { timeoutMs: 5000, maxBytes: 65_536 });
  try {
    const config = devConfigSchema.parse(file instanceof Uint8Array && JSON.parse(new TextDecoder().decode(file)));
    return { hub: hub ?? config.hub, walletUrl: walletUrl ?? config.walletUrl };
  } catch {
    refuseOption("passroot() needs the options hub and walletUrl on a local chain that is not `passroot dev`.");
  }
}

function placesOnChain(chainId: number, { hub, walletUrl }: PassrootOptions): Places {
  const needsHub = (cause: string): string => `passroot() needs the option hub. ${cause}`;
  return {
    hub: hub ?? asOption(() => deployedAddresses(chainId).hub, needsHub),
    walletUrl: walletUrl ?? refuseOption(`passroot() needs the option walletUrl on chain ${chainId}.`),
  };
}

/** The contracts take dev keys only under a local chain's id, but a local node can be given any id afterwards. */
async function hasDevKeys(chain: ChainReader, hub: Address): Promise<boolean> {
  const grades = Object.values(DOCUMENT_TYPES).map(async (type) => {
    const call = { address: hub, abi: hubAbi, functionName: "getRoute", args: [type] } as const;
    const { discloseVerifier: address } = await chain.read(call);
    return GRADES[await chain.read({ address, abi: verifierAbi, functionName: "grade" })];
  });
  return (await Promise.all(grades)).includes("dev");
}

export async function connect(options: PassrootOptions, gate: ProviderContext): Promise<Connection> {
  const { scope, rpcUrl } = options;
  const chain = readerOf(rpcUrl);
  const chainId = await chain.chainId();
  const isLocal = LOCAL_CHAIN_IDS.includes(chainId);
  if (isLocal && !gate.dev) {
    refuseOption("The rpcUrl of passroot() is a local chain, where anyone can forge a proof: it needs dev: true.");
  }
  const { hub, walletUrl } = isLocal ? await placesOfDev(options) : placesOnChain(chainId, options);
  if (!gate.dev && (await hasDevKeys(chain, hub))) {
    refuseOption("The hub of passroot() has dev keys, with which anyone can forge a proof: it needs dev: true.");
  }
  const configs = new DefaultConfigStore(gate.policy);
  const sources = { passroot: { rpcUrl, hub } };
  const verifier = new SelfBackendVerifier(scope, gate.callbackUrl, false, AllIds, configs, "hex", sources);
  return { chainId, isLocal, walletUrl, verify: async (body) => (await verifyBody(verifier, body)).visitor };
}
