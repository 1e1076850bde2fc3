// What every step of a flow is given.
import { createClient, custom, type Client, type EIP1193RequestFn } from "viem";
import { onChain } from "../../client/errors";
import type { IdentityDocument } from "../../documents/document";
import type { Identity } from "../../encoding/identity";
import type { DeviceProver, HolderNetwork, ProverChannel, RemoteProver } from "../ports";
import type { ProofRequest } from "../request";
import type { Wallet } from "../store/types";
import { pause } from "./abort";
import { isTransient } from "./faults";
import type { Journal } from "./journal";
import type { ProvingSnapshot } from "./snapshot";

export interface ProvingTiming {
  /** The wait after a transient fault, which doubles up to `maxDelayMs`. By default half a second, and 15 seconds. */
  firstDelayMs: number;
  maxDelayMs: number;
  /** How often a step is tried before the flow ends in `error`. By default 10. */
  maxAttempts: number;
  /** How long a transaction is waited for. By default three minutes. */
  miningMs: number;
}

export const DEFAULT_TIMING: ProvingTiming = {
  firstDelayMs: 500,
  maxDelayMs: 15_000,
  maxAttempts: 10,
  miningMs: 180_000,
};

export interface ProvingOptions {
  /** Its selected document is the one that is proved. */
  wallet: Pick<Wallet, "loadDocumentCatalog" | "loadDocumentById" | "getSecret" | "loadNote" | "updateNote">;
  network: HolderNetwork;
  deviceProver: DeviceProver;
  /** Proves a registration that the device cannot, and sends transactions if it offers to. */
  remoteProver?: RemoteProver;
  /** Without one, the flow only registers. */
  request?: ProofRequest;
  /** Has the proof for a contract relayed or sent. Otherwise it is only handed back, in the result. */
  submit?: boolean;
  timing?: Partial<ProvingTiming>;
}

/** The selected document, and what goes with it. */
export interface Holder {
  id: string;
  document: IdentityDocument;
  identity: Identity;
  secretHash: bigint;
  request?: ProofRequest;
}

/** What lasts from one step to the next, besides the machine's context. */
export interface Session {
  channel?: ProverChannel;
  /** The registration is known to be mined, so a tree without it is behind, or its snapshot's host has left it out. */
  isRegistered: boolean;
  skipsSnapshot: boolean;
}

/** What a step has to tell before it ends. */
export type Report = Partial<Pick<ProvingSnapshot, "progress" | "registrationHash" | "result">> & {
  sent?: keyof ProvingSnapshot["maybeSent"];
  nodeAttempts?: number;
};

export interface Step {
  signal: AbortSignal;
  report: (report: Report) => void;
}

/** One step's view of the world. The network's clients stop when the step does. */
export interface Work extends Step, Omit<ProvingOptions, "request" | "timing"> {
  timing: ProvingTiming;
  session: Session;
  holder: Holder;
  journal: Journal;
}

/** The same client, but one that makes no request once the signal has fired, and none to an address that a contract names. */
export function guardClient<Inner extends Client>(client: Inner, signal: AbortSignal, onAnswer?: () => void): Inner {
  const request = async (call: Parameters<EIP1193RequestFn>[0]): Promise<unknown> => {
    signal.throwIfAborted();
    const answer = await (client.request as EIP1193RequestFn)(call, { retryCount: 0 });
    onAnswer?.();
    return answer;
  };
  const { account, chain, pollingInterval } = client;
  const transport = custom({ request }, { retryCount: 0 });
  return createClient({ account, chain, pollingInterval, transport, ccipRead: false }) as unknown as Inner;
}

/** Runs a step until it succeeds or fails for a lasting cause. A step must therefore be safe to run again. */
export async function withBackoff<Result>(
  { signal, report }: Step,
  { firstDelayMs, maxDelayMs, maxAttempts }: ProvingTiming,
  attempt: (onAnswer: () => void) => Promise<Result>,
): Promise<Result> {
  let isDown = false;
  const onAnswer = (): void => {
    if (isDown) report({ nodeAttempts: 0 });
    isDown = false;
  };
  for (let attempts = 1; ; attempts++) {
    try {
      const result = await onChain(() => attempt(onAnswer));
      onAnswer();
      return result;
    } catch (error) {
      signal.throwIfAborted();
      if (!isTransient(error)) throw error;
      isDown = true;
      report({ nodeAttempts: attempts });
      if (attempts >= maxAttempts) throw error;
      await pause(Math.min(maxDelayMs, firstDelayMs * 2 ** (attempts - 1)), signal);
    }
  }
}
