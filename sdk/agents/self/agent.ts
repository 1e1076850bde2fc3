import { zeroAddress, type Address, type Hex } from "viem";
import { assertKnownOptions, refuseOption } from "../../backend/errors";
import { clockOf } from "../cache";
import { NODE_OPTIONS, RegistryReader, type NodeOptions } from "../humans/reader";
import { credentialsOf, freshnessOf, STRENGTHS, type AgentCredentials, type Freshness } from "../humans/standing";
import { notify } from "../pipeline/settings";
import { agentAddressOf, isAddressKey } from "../registry/key";
import { bytesOf, draftOf, refuseRequest, type Body } from "../signatures/request";
import { signedFetch, type SignedFetch } from "../signatures/signed-fetch";
import { signerOf, type DigestSigner, type KeyType } from "./keys";
import { digestOf, HEADERS, isSignable, targetOf, type Signable } from "./wire";

export interface SelfAgentOptions extends NodeOptions {
  /** 32 bytes, or their hex. */
  privateKey: string | Uint8Array;
  /** Default: `ecdsa`. */
  keyType?: KeyType;
  /** Signing needs no registry and no node. */
  registryAddress?: string;
  /** Called at most once a day, from 30 days before the proof expires. Default: a warning of the process. */
  onExpiring?: (info: SelfAgentInfo) => unknown;
  now?: () => number;
}

/** For a key that is not registered, the id, the provider and the times are zero. */
export interface SelfAgentInfo extends Freshness {
  agentId: bigint;
  address: Address;
  agentKey: Hex;
  chainId: number;
  registry: Address;
  proofProvider: Address;
  verificationStrength: number;
  credentials?: AgentCredentials;
}

const KNOWN = ["privateKey", "keyType", "registryAddress", "onExpiring", "now", ...NODE_OPTIONS];
const DAY_MS = 86_400_000;
const RETRY_MS = 600_000;
const MAX_LEAD_MS = 10_000;

const UNREGISTERED = {
  agentId: 0n,
  proofProvider: zeroAddress,
  verificationStrength: 0,
  isVerified: false,
  proofExpiresAt: 0,
  daysUntilExpiry: 0,
  isExpiringSoon: false,
};

function warn({ agentId, proofExpiresAt, isVerified }: SelfAgentInfo): void {
  const when = `${isVerified ? "expires" : "expired"} at ${new Date(proofExpiresAt * 1000).toISOString()}`;
  const message = `The proof of agent ${agentId.toString()} ${when}: have its human renew it.`;
  process.emitWarning(message, { code: "PASSROOT_AGENT_EXPIRING" });
}

/** An agent that signs its requests as Self Agent ID's clients do. */
export class SelfAgent {
  /** That of an Ed25519 agent is only a name. */
  readonly address: Address;
  /** What the registry knows it by. */
  readonly agentKey: Hex;
  readonly #signer: DigestSigner;
  readonly #reader: RegistryReader | undefined;
  readonly #onExpiring: (info: SelfAgentInfo) => unknown;
  readonly #now: () => number;
  #signedAtMs = 0;
  #nextCheckMs = 0;
  #nextWarningMs = 0;

  constructor(options: SelfAgentOptions) {
    assertKnownOptions("SelfAgent", options, KNOWN);
    const { privateKey, keyType = "ecdsa", registryAddress, rpcUrl, client, onExpiring = warn } = options;
    this.#signer = signerOf(privateKey, keyType);
    this.agentKey = this.#signer.agentKey;
    this.address = agentAddressOf(this.agentKey);
    const hasRegistry = (registryAddress ?? rpcUrl ?? client) !== undefined;
    this.#reader = hasRegistry ? new RegistryReader(registryAddress, options) : undefined;
    this.#onExpiring = onExpiring;
    this.#now = clockOf(options);
  }

  /** The headers for one request. `url` is a whole URL, or a path and query exactly as they will be sent. */
  signRequest(method: string, url: string | URL, body?: Body): Promise<Record<string, string>> {
    return new Promise((resolve) => resolve(this.#sign({ method, target: targetOf(url), body: bytesOf(body) })));
  }

  /** `fetch`, signed, and bound to this agent. It follows no redirect, which would show the signature to another host. */
  readonly fetch: SignedFetch = signedFetch((given) => {
    const { request, sending } = draftOf(given);
    for (const name of Object.values(HEADERS)) sending.headers.delete(name);
    for (const [name, value] of Object.entries(this.#sign(request))) sending.headers.set(name, value);
    return sending;
  });

  /** Whether a human stands behind this agent now. It is false once the proof has expired. */
  async isRegistered(): Promise<boolean> {
    return (await this.getInfo()).isVerified;
  }

  /** Reads the registry, with no cache. */
  async getInfo(): Promise<SelfAgentInfo> {
    const reader =
      this.#reader ?? refuseOption("To read the registry, give SelfAgent a registryAddress and an rpcUrl.");
    const { address, agentKey } = this;
    const [chainId, standing] = await Promise.all([reader.chainId(), reader.standing({ agentKey })]);
    const identity = { address, agentKey, chainId, registry: reader.registry };
    if (!standing) return { ...identity, ...UNREGISTERED };

    const nowMs = this.#now();
    const freshness = freshnessOf(standing, nowMs);
    const info = {
      ...identity,
      ...freshness,
      agentId: standing.agentId,
      proofProvider: standing.provider,
      verificationStrength: freshness.isVerified ? STRENGTHS[standing.documentType].verificationStrength : 0,
      credentials: credentialsOf(standing, nowMs),
    };
    if ((info.isExpiringSoon || !info.isVerified) && nowMs >= this.#nextWarningMs) {
      this.#nextWarningMs = nowMs + DAY_MS;
      notify(this.#onExpiring, info);
    }
    return info;
  }

  #sign(request: Omit<Signable, "timestamp">): Record<string, string> {
    if (!isSignable(request)) refuseRequest("A request to sign needs a method, and a URL or a path from /.");
    const timestamp = String(this.#nextTimestamp());
    this.#watchExpiry();
    return {
      [HEADERS.address]: this.address,
      [HEADERS.timestamp]: timestamp,
      [HEADERS.signature]: this.#signer.sign(digestOf({ ...request, timestamp })),
      ...(!isAddressKey(this.agentKey) && { [HEADERS.keytype]: "ed25519", [HEADERS.key]: this.agentKey }),
    };
  }

  /** There is no nonce, so two like requests need two timestamps. A clock that was set far back is followed. */
  #nextTimestamp(): number {
    const nowMs = Math.floor(this.#now());
    const leadMs = this.#signedAtMs - nowMs;
    return (this.#signedAtMs = leadMs >= 0 && leadMs < MAX_LEAD_MS ? this.#signedAtMs + 1 : nowMs);
  }

  /** An agent that only makes requests must hear of its expiry too. No request waits for this, or fails with it. */
  #watchExpiry(): void {
    const nowMs = this.#now();
    if (!this.#reader || nowMs < this.#nextCheckMs) return;
    this.#nextCheckMs = nowMs + DAY_MS;
    this.getInfo().catch(() => (this.#nextCheckMs = nowMs + RETRY_MS));
  }
}
