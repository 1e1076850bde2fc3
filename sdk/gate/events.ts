// The stream polls the store, which is all that instances share and all that a user's own adapter can do.
import { GateError } from "./errors";
import { OWN_HEADERS } from "./http";
import { STORE_TIMEOUT_MS } from "./ledger";
import { publicError, type Site } from "./site";
import { challengeIdOf } from "./tokens";

type State = "pending" | "verified" | "expired" | "unavailable";

const POLL_MS = 1000;
const POLLS_PER_HEARTBEAT = 15;
/** The browser then reconnects. A peer that vanished without a word holds its place no longer than this. */
const POLLS_PER_STREAM = 60;
/** Between a callback's two writes the store has neither the challenge nor its proof. */
const MISSES_TO_EXPIRE = STORE_TIMEOUT_MS / POLL_MS + 1;

const HEADERS = { "content-type": "text/event-stream", "x-accel-buffering": "no", ...OWN_HEADERS };

function watch({ ledger }: Site, id: string): () => Promise<State> {
  let misses = 0;
  return async () => {
    if (await ledger.findOpen(id)) return "pending";
    if (await ledger.isProven(id)) return "verified";
    return ++misses < MISSES_TO_EXPIRE ? "pending" : "expired";
  };
}

function streamOf(first: State, look: () => Promise<State>, signal: AbortSignal, onEnd: () => void): ReadableStream {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isOpen = true;
  let close: () => void;
  const stop = (): void => {
    if (!isOpen) return;
    isOpen = false;
    clearTimeout(timer);
    signal.removeEventListener("abort", close);
    onEnd();
  };
  return new ReadableStream<Uint8Array>({
    start(controller) {
      close = () => {
        stop();
        controller.close();
      };
      const report = (state: State, polls: number): void => {
        if (!isOpen) return;
        if (state !== "pending" || polls % POLLS_PER_HEARTBEAT === 0) {
          controller.enqueue(new TextEncoder().encode(`retry: 2000\ndata: ${JSON.stringify({ state })}\n\n`));
        }
        if (state !== "pending" || polls === POLLS_PER_STREAM || signal.aborted) close();
        else timer = setTimeout(() => void look().then((next) => report(next, polls + 1)), POLL_MS);
      };
      signal.addEventListener("abort", close);
      report(first, 0);
    },
    cancel: stop,
  });
}

/** The route that tells a page the state of its challenge. */
export function createEvents(site: Site): (request: Request) => Promise<Response> {
  let streams = 0;
  return async (request) => {
    const watchKey = new URL(request.url).searchParams.get("watch") ?? "";
    if (!/^[\da-f]{64}$/.test(watchKey)) throw new GateError("MALFORMED_REQUEST", "The query must hold a watch key.");
    const look = watch(site, challengeIdOf(watchKey));
    const first = await look();
    // A stream that ends at once needs no place, so a visitor who has proved gets in even when all are taken.
    if (first === "pending" && streams >= site.config.limits.streams) {
      throw new GateError("TOO_MANY_REQUESTS", "Too many event streams are open.");
    }
    const lookAgain = (): Promise<State> =>
      look().catch((error: unknown) => {
        publicError(site, error);
        return "unavailable";
      });
    streams++;
    return new Response(
      streamOf(first, lookAgain, request.signal, () => streams--),
      { headers: HEADERS },
    );
  };
}
