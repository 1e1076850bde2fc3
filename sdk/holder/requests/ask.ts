// The dApp's end.
import type { ProofRequest, ProofResult } from "../request";
import { isSecureOrigin } from "./address";
import { RequestError } from "./errors";
import { encodeRequestLink, linkField } from "./link";
import { openLine } from "./messages";
import { parseProofResult } from "./result";

/** No event tells of a closed window of another origin. */
const CLOSED_CHECK_MS = 250;

export interface AskWalletParameters {
  walletUrl: string | URL;
  request: ProofRequest;
  /** Where to put the wallet, as an iframe. Without it the wallet is a popup, which a browser allows only on a click. */
  container?: Element;
  /** Closes the wallet, also after its result. */
  signal?: AbortSignal;
  /** Called once, when the wallet has loaded. */
  onReady?: () => void;
}

export type WalletOutcome =
  { type: "result"; result: ProofResult } | { type: "dismiss"; reason: "dismissed" | "closed" | "blocked" | "aborted" };

function openWallet(link: string, container: Element | undefined): { peer: Window | null; remove: () => void } {
  if (!container) {
    const peer = window.open(link, "_blank", "popup,width=440,height=780");
    return { peer, remove: () => peer?.close() };
  }
  const frame = Object.assign(document.createElement("iframe"), { src: link, title: "passroot wallet" });
  // The wallet keeps its own origin and storage, and cannot navigate the page that holds it.
  frame.setAttribute("sandbox", "allow-scripts allow-same-origin allow-forms allow-downloads allow-modals");
  container.append(frame);
  return { peer: frame.contentWindow, remove: () => frame.remove() };
}

/**
 * Opens a request in a wallet, and waits for the person. After a result the wallet stays open to show it, until they
 * dismiss it.
 * @throws RequestError for a request, a wallet's address or a result that is not valid.
 */
export function askWallet(parameters: AskWalletParameters): Promise<WalletOutcome> {
  const { walletUrl, request, container, signal } = parameters;
  let { onReady } = parameters;
  return new Promise((resolve, reject: (error: Error) => void) => {
    const link = encodeRequestLink(walletUrl, request);
    if (!isSecureOrigin(window.origin)) {
      throw new RequestError("INVALID_REQUEST", "A wallet answers only a page on https or on localhost.");
    }
    if (signal?.aborted) {
      resolve({ type: "dismiss", reason: "aborted" });
      return;
    }
    const { peer, remove } = openWallet(`${link}&origin=${encodeURIComponent(window.origin)}`, container);
    if (!peer) {
      remove();
      resolve({ type: "dismiss", reason: "blocked" });
      return;
    }

    const line = openLine({ peer, origin: new URL(link).origin, id: request.id }, (type, text) => {
      if (type === "dismiss") end("dismissed");
      else if (type === "result") take(text);
      else if (type === "ready") {
        // A wallet that is reloaded says it again.
        line.send("ask", linkField(link, "request"));
        const notify = onReady;
        onReady = undefined;
        notify?.();
      }
    });
    // It waits for a second look, so that a result which was sent just before the window closed comes first.
    let wasClosed = false;
    const watch = setInterval(() => {
      if (wasClosed) end("closed");
      wasClosed = peer.closed;
    }, CLOSED_CHECK_MS);
    const abort = (): void => end("aborted");
    signal?.addEventListener("abort", abort);

    function take(text: string): void {
      try {
        const result = parseProofResult(text);
        if (result.id !== request.id) throw new RequestError("INVALID_RESULT", "The result is for another request.");
        resolve({ type: "result", result });
      } catch (error) {
        reject(error as Error);
        end("closed");
      }
    }

    function end(reason: "dismissed" | "closed" | "aborted"): void {
      line.close();
      clearInterval(watch);
      signal?.removeEventListener("abort", abort);
      remove();
      resolve({ type: "dismiss", reason });
    }
  });
}
