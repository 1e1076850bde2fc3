import type { Address } from "viem";
import type { BackendProofRequest } from "../../holder/request";
import { encodeRequestLink } from "../../holder/requests/link";
import { asOption, refuseOption } from "../errors";
import type { Challenge, Provider, ProviderContext, StartedProvider } from "../provider";
import { challengeOf, whenNeeded } from "./callback";
import { hostOfNode, readOptions } from "./options";

export interface PassrootOptions {
  /** Your app's scope seed: 1 to 31 ASCII characters. With the gate's host, it decides each visitor's id. */
  scope: string;
  /** The name that the wallet shows. */
  appName: string;
  /** A node of the hub's chain. It is believed, and never shown to visitors. */
  rpcUrl: string;
  /** By default the recorded deployment on the node's chain, or the hub of `passroot dev`. */
  hub?: Address;
  /** Where the web wallet is served. It may be left out only with `passroot dev`. */
  walletUrl?: string;
}

/** As long as any that a gate makes. */
const SAMPLE_CHALLENGE = { id: "00000000-0000-4000-8000-000000000000", expiresAt: 9_999_999_999 };

const inGateTerms = (message: string): string =>
  `passroot() cannot ask a wallet: ${message}`
    .replace("The request's endpoint", "the option domain")
    .replace("The request's", "the option")
    .replace("The wallet's address", "the option walletUrl")
    .replace("The request is", "with these disclosures and this basePath, the request is");

function start(options: PassrootOptions, gate: ProviderContext): StartedProvider {
  const { scope, appName, rpcUrl, hub, walletUrl } = options;
  if (walletUrl === undefined && !gate.dev) {
    refuseOption("passroot() needs the option walletUrl, or dev: true to use the wallet of `passroot dev`.");
  }
  const requestOf = ({ id, expiresAt }: Challenge, chainId: number): BackendProofRequest => {
    const { callbackUrl: endpoint, policy } = gate;
    return { version: 1, id, appName, chainId, scopeSeed: scope, user: id, expiresAt, endpoint, policy };
  };
  const longest = requestOf(SAMPLE_CHALLENGE, Number.MAX_SAFE_INTEGER);
  asOption(() => encodeRequestLink(walletUrl ?? "http://localhost", longest), inGateTerms);

  const connection = whenNeeded(async () => (await import("./passroot-chain")).connect(options, gate));
  return {
    terms: JSON.stringify([scope, hostOfNode(rpcUrl), hub?.toLowerCase(), gate.dev]),
    async offer(challenge) {
      const chain = await connection();
      const link = encodeRequestLink(chain.walletUrl, requestOf(challenge, chain.chainId));
      return { label: "passroot wallet", link, ...(chain.isLocal && { note: "A local test chain: anyone can pass." }) };
    },
    challengeOf,
    verify: async (body) => (await connection()).verify(body),
  };
}

/**
 * Takes proofs from passroot's wallet.
 * @example passroot({ scope: "my-app", appName: "My app", rpcUrl: "http://127.0.0.1:8545" })
 */
export function passroot(options: PassrootOptions): Provider {
  const checked = readOptions("passroot()", options, {
    required: ["scope", "appName", "rpcUrl"],
    optional: ["hub", "walletUrl"],
  });
  return { name: "passroot", start: (gate) => start(checked, gate) };
}
