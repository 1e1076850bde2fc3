import { isHash } from "viem";
import { isPassrootError } from "../../encoding/errors";
import type { ProverChannel, RemoteProver, WorkOptions } from "../ports";
import { decodeRegistration, encodeJob, encodeProof } from "../wire";
import { Calls } from "./calls";
import { DEFAULT_TIMING, stayConnected, type Timing } from "./connection";
import { ChannelError } from "./errors";
import type { WebSocketConstructor } from "./link";
import type { WorkCall } from "./messages";
import { checkSettings, type RemoteProverSettings } from "./settings";

export interface RemoteProverOptions extends RemoteProverSettings {
  /** The chain that the prover must serve. */
  chainId: number;
  /** By default, the global one. */
  WebSocket?: WebSocketConstructor;
  timing?: Partial<Timing>;
}

type Settings = Required<Omit<RemoteProverOptions, "timing">> & Timing;
type ConnectOptions = Parameters<RemoteProver["connect"]>[0];

/** The longest that a timer takes. */
const MAX_TIMING = 2 ** 31 - 1;

function connect(
  settings: Settings,
  { signal, onStatus = () => undefined }: ConnectOptions = {},
): Promise<ProverChannel> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const calls = new Calls();
    const closing = new AbortController();
    let [isAwake, hasConnected] = [false, false];

    function close(reason: Error): void {
      signal?.removeEventListener("abort", abort);
      closing.abort(reason);
      calls.refuseAll(reason);
      reject(reason);
    }

    function abort(): void {
      close(signal?.reason as Error);
    }

    /** A channel that was left idle, or whose attempts were used up, sleeps until the next call. */
    function wake(): void {
      if (isAwake || closing.signal.aborted) return;
      isAwake = true;
      void stayConnected({
        ...settings,
        signal: closing.signal,
        onStatus,
        onReply: (reply) => calls.answer(reply),
        isInUse: () => !calls.isEmpty,
        onLink: (link) => {
          calls.use(link);
          if (!link) return;
          [hasConnected, channel.relays] = [true, link.relays];
          signal?.removeEventListener("abort", abort);
          resolve(channel);
        },
      })
        .catch((error: unknown) => {
          const canGoOn = hasConnected && isPassrootError(error) && error.code === "PROVER_UNREACHABLE";
          if (canGoOn) calls.refuseAll(error);
          else close(error as Error);
        })
        .then(() => {
          isAwake = false;
          if (!calls.isEmpty) wake();
        });
    }

    function call(type: WorkCall["type"], body: string, options?: WorkOptions): Promise<string> {
      closing.signal.throwIfAborted();
      const answer = calls.make(type, body, options);
      if (!calls.isEmpty) wake();
      return answer;
    }

    const channel: ProverChannel = {
      relays: false,
      proveRegistration: async (job, options) => decodeRegistration(await call("prove", encodeJob(job), options)),
      async relay(proof, options) {
        const hash = await call("relay", encodeProof(proof), options);
        if (isHash(hash)) return hash;
        throw new ChannelError("PROVER_MISMATCH", "The relay's answer is no transaction hash.");
      },
      close: () => close(new ChannelError("CHANNEL_CLOSED", "The channel to the prover has been closed.")),
    };
    signal?.addEventListener("abort", abort);
    wake();
  });
}

/**
 * A `passroot prover`, to which nothing is sent until its attestation holds. The signal of `connect` stops only the
 * connecting: close the channel when it has served.
 * @throws ChannelError at once, for settings that are wrong or that trust a stand-in on a real chain.
 */
export function remoteProver(options: RemoteProverOptions): RemoteProver {
  const { url, attestation, chainId } = options;
  checkSettings({ url, attestation, chainId });
  const WebSocket = options.WebSocket ?? (globalThis as { WebSocket?: WebSocketConstructor }).WebSocket;
  if (!WebSocket) {
    throw new ChannelError("INVALID_SETTINGS", "There is no WebSocket here: use passroot/holder/node, or pass one.");
  }
  const timing = { ...DEFAULT_TIMING, ...options.timing };
  const [wrong] = Object.entries(timing).find(([, value]) => !(value >= 1 && value <= MAX_TIMING)) ?? [];
  if (wrong) throw new ChannelError("INVALID_SETTINGS", `The timing's ${wrong} must be from 1 to ${MAX_TIMING}.`);
  return { connect: (connecting) => connect({ url, attestation, chainId, WebSocket, ...timing }, connecting) };
}
