// The wallet's end.
import type { ProofResult } from "../request";
import { isSecureOrigin } from "./address";
import { linkField, parseRequestLink } from "./link";
import { openLine } from "./messages";
import { encodeProofResult } from "./result";

/** The page closes its popup when it hears of a dismissal. This is for a page that is gone. */
const SELF_CLOSE_MS = 2000;

/** The page that has opened this wallet. */
export interface Asker {
  /** The browser's word, unlike the request's `appName`. */
  origin: string;
  sendResult: (result: ProofResult) => void;
  /** Has the page close the wallet. */
  dismiss: () => void;
}

/**
 * Finds the page that asks the request in this window's address. It gives nothing for a plain link, and when the page
 * does not own up to the very same request within the time, by default ten seconds.
 * @throws RequestError for a link that `parseRequestLink` refuses.
 */
export async function connectToAsker({ timeoutMs = 10_000 } = {}): Promise<Asker | undefined> {
  const { hash } = window.location;
  const isPopup = window.parent === window;
  const peer = isPopup ? (window.opener as Window | null) : window.parent;
  // Only a claim, until the browser has named it as the sender of a message.
  const origin = linkField(hash, "origin");
  if (!peer || !isSecureOrigin(origin)) return undefined;
  const { id } = parseRequestLink(hash);

  return new Promise((resolve) => {
    const line = openLine({ peer, origin, id }, (type, text) => {
      if (type === "ask" && text === linkField(hash, "request")) settle({ origin, sendResult, dismiss });
    });
    const timer = setTimeout(settle, timeoutMs, undefined);
    line.send("ready");

    function settle(asker: Asker | undefined): void {
      clearTimeout(timer);
      line.close();
      resolve(asker);
    }
    function sendResult(result: ProofResult): void {
      line.send("result", encodeProofResult(result));
    }
    function dismiss(): void {
      line.send("dismiss");
      if (isPopup) setTimeout(() => window.close(), SELF_CLOSE_MS);
    }
  });
}
