// What passes between a page and the wallet that it has opened. The wallet says `ready` to the origin that its link
// claims, and the page owns up to the request with `ask`. Then come a `result`, a `dismiss`, or both in that order.
import { isPlainObject } from "../../encoding/policy-shape";

const PROTOCOL = "passroot/1";

type MessageType = "ready" | "ask" | "result" | "dismiss";

/** One end of the conversation about one request. */
export interface Line {
  send: (type: MessageType, text?: string) => void;
  close: () => void;
}

/** Talks to one window, and only for as long as it shows a page of one origin. */
export function openLine(
  { peer, origin, id }: { peer: Window; origin: string; id: string },
  onMessage: (type: unknown, text: string) => void,
): Line {
  const listener = ({ source, origin: from, data }: MessageEvent<unknown>): void => {
    if (source !== peer || from !== origin || !isPlainObject(data)) return;
    if (data.protocol === PROTOCOL && data.id === id && typeof data.text === "string") onMessage(data.type, data.text);
  };
  window.addEventListener("message", listener);
  return {
    send: (type, text = "") => peer.postMessage({ protocol: PROTOCOL, id, type, text }, origin),
    close: () => window.removeEventListener("message", listener),
  };
}
