import type { BackendProofRequest, ContractProofRequest, ProofResult } from "../../sdk/holder/request";

const id = "AAAAAAAAAAAAAAAAAAAAAA";
const common = { version: 1, id, appName: "Night Market", chainId: 42220, scopeSeed: "night-market" } as const;

export const FOR_CONTRACT: ContractProofRequest = {
  ...common,
  user: `0x${"11".repeat(20)}`,
  consumer: `0x${"22".repeat(20)}`,
};

export const FOR_BACKEND: BackendProofRequest = {
  ...common,
  user: "123e4567-e89b-12d3-a456-426614174000",
  userData: "0x1234",
  reveal: ["nationality"],
  expiresAt: 2_000_000_000,
  endpoint: "https://market.example/verify?session=1",
  policy: { minAge: 18, nationality: { out: ["PRK"] }, sanctions: true },
};

/** It has the form of a proof, which is all that a result's reader looks at. */
export const SUCCESS = {
  id,
  success: true,
  disclosure: {
    documentType: "passport",
    context: { chainId: 42220, consumer: FOR_CONTRACT.consumer, user: "0x11", userData: "0x" },
    proof: {
      a: [1n, 2n ** 253n],
      b: [
        [3n, 4n],
        [5n, 6n],
      ],
      c: [7n, 8n],
      pubSignals: Array.from({ length: 12 }, (_, i) => BigInt(i)),
    },
  },
  transactionHash: `0x${"33".repeat(32)}`,
} satisfies ProofResult;

export const DECLINED: ProofResult = { id, success: false, code: "DECLINED" };

export const NETWORK = {
  chainId: 42220,
  name: "Celo",
  rpcUrl: "https://rpc.example",
  hub: `0x${"44".repeat(20)}`,
  keysUrl: "https://files.example/keys",
  treesUrl: "https://files.example/trees",
  snapshotUrls: { passport: "https://files.example/passport.tree" },
  prover: { url: "wss://prover.example/channel", attestation: { images: [`0x${"55".repeat(32)}`] } },
};
