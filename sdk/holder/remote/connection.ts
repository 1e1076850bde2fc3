// Keeps one link up. A single loop makes every attempt, so no two can be in flight.
import type { ConnectionStatus } from "../ports";
import { ChannelError } from "./errors";
import { runLink, type Link, type LinkOptions } from "./link";

export interface Timing {
  /** The longest wait before the first new attempt. It doubles with each failure, up to `maxDelayMs`. */
  firstDelayMs: number;
  maxDelayMs: number;
  /** Failures in a row, after which the calls that wait are refused. */
  maxAttempts: number;
  /** For opening a socket and the handshake together. */
  handshakeMs: number;
  heartbeatMs: number;
}

export const DEFAULT_TIMING: Timing = {
  firstDelayMs: 500,
  maxDelayMs: 15_000,
  maxAttempts: 10,
  handshakeMs: 15_000,
  heartbeatMs: 15_000,
};

/** Between half and all of the doubled delay, so that the clients of a restarted server come back apart. */
export function backoffMs(failures: number, { firstDelayMs, maxDelayMs }: Timing, random = Math.random()): number {
  return (Math.min(maxDelayMs, firstDelayMs * 2 ** failures) * (1 + random)) / 2;
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, signal.aborted ? 0 : ms);
    function wake(): void {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    }
    signal.addEventListener("abort", wake);
  });
}

export interface ConnectionOptions extends Omit<LinkOptions, "onReady">, Timing {
  /** Gives each new link, and nothing when it is lost. */
  onLink: (link: Link | undefined) => void;
  onStatus: (status: ConnectionStatus) => void;
  isInUse: () => boolean;
}

/**
 * Resolves when the signal aborts, or the server ends a link that is not in use.
 * @throws ChannelError when the attempts are used up, or the server is not one to come back to.
 */
export async function stayConnected(options: ConnectionOptions): Promise<void> {
  const { signal, maxAttempts, onLink, onStatus, isInUse } = options;
  let failures = 0;

  while (!signal.aborted) {
    // An attempt is a failure until its handshake holds: an open socket is not enough.
    failures++;
    const outcome = await runLink({
      ...options,
      onReady: (link) => {
        failures = 0;
        onStatus({ connected: true, reconnectAttempts: 0 });
        onLink(link);
      },
    }).finally(() => onLink(undefined));

    if (options.signal.aborted || (outcome === "idle" && !isInUse())) return;
    onStatus({ connected: false, reconnectAttempts: failures });
    if (failures >= maxAttempts) {
      throw new ChannelError("PROVER_UNREACHABLE", `The prover did not answer in ${maxAttempts} attempts.`);
    }
    await pause(backoffMs(failures, options), signal);
  }
}
