// What the proving machine needs from the device and from other machines.
import type { Address, Client, Hex } from "viem";
import type { SendingClient } from "../client/send";
import type { IdentityDocument } from "../documents/document";
import type { IsoDate } from "../encoding/date";
import type { Identity } from "../encoding/identity";
import type { Disclosure, DisclosureRequest, Registration, TreePath } from "../encoding/statement";
import type { SanctionsTrees } from "../sanctions/trees";

/** A deployment that the holder trusts. It is the wallet's own setting: no request can name a hub or a node. */
export interface HolderNetwork {
  client: Client;
  hub: Address;
  /** Where the sanctions trees are published. */
  treesUrl?: string;
  /** Where a trust file is published, from which a chip's new signer is submitted. */
  trustUrl?: string;
  /** For each document type that has one, the address of a tree snapshot. */
  snapshotUrls?: Partial<Record<Identity["documentType"], string>>;
  /** Sends transactions where no relay does. */
  sender?: SendingClient;
}

export interface WorkOptions {
  /** Stops the work, which then rejects. */
  signal?: AbortSignal;
  onProgress?: (message: string) => void;
}

/** All that a register proof needs. It holds the document, and of the secret only its hash. */
export interface RegistrationJob {
  document: IdentityDocument;
  secretHash: bigint;
  signerPath: TreePath;
  date: IsoDate;
}

export interface DisclosureJob {
  identity: Identity;
  secret: bigint;
  identityPath: TreePath;
  request: DisclosureRequest;
  sanctions?: SanctionsTrees;
}

export interface DeviceProofOptions extends WorkOptions {
  /** The SHA-256 of the proving key that the chain's verifier names. */
  keyHash: Hex;
}

/** Proves on the holder's own device. */
export interface DeviceProver {
  /** Tells whether this device has the memory for a register circuit. */
  canProve: (circuit: string) => boolean;
  proveRegistration: (job: RegistrationJob, options: DeviceProofOptions) => Promise<Registration>;
  proveDisclosure: (job: DisclosureJob, options: DeviceProofOptions) => Promise<Disclosure>;
}

export interface ConnectionStatus {
  connected: boolean;
  /** Failed attempts since the last handshake that succeeded. */
  reconnectAttempts: number;
}

/**
 * A channel to a prover whose attestation has been checked. When the connection is cut it reconnects by itself, with a
 * new handshake, and each call below goes on where it was.
 */
export interface ProverChannel {
  /** Tells whether the server offers to send transactions. */
  relays: boolean;
  /** The same job is proved once, however often it is given. */
  proveRegistration: (job: RegistrationJob, options?: WorkOptions) => Promise<Registration>;
  /** Resolves to the hash of the mined transaction. The same proof is sent once, however often it is given. */
  relay: (proof: Registration | Disclosure, options?: WorkOptions) => Promise<Hex>;
  close: () => void;
}

/** A `passroot prover`. */
export interface RemoteProver {
  /** Sends nothing of the holder's. Rejects if the server's attestation does not hold. */
  connect: (options?: WorkOptions & { onStatus?: (status: ConnectionStatus) => void }) => Promise<ProverChannel>;
}
