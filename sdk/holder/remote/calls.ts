import { PassrootError } from "../../encoding/errors";
import type { WorkOptions } from "../ports";
import { MAX_MESSAGE_BYTES } from "./cipher";
import { ChannelError } from "./errors";
import type { Link } from "./link";
import { encodeMessage, type Reply, type WorkCall } from "./messages";

/** A handshake resets the count of attempts, so without this a call that brings its server down would never end. */
export const MAX_SENDS = 16;

interface Pending extends Pick<WorkOptions, "onProgress"> {
  message: Uint8Array;
  sends: number;
  settle: (outcome: string | Error) => void;
}

/** The calls that await an answer. They outlive links: each new link is given them again, and the server finds its work. */
export class Calls {
  private readonly pending = new Map<number, Pending>();
  private link: Link | undefined;
  private nextId = 0;

  get isEmpty(): boolean {
    return this.pending.size === 0;
  }

  /** Resolves to the body of the result. */
  make(type: WorkCall["type"], body: string, { signal, onProgress }: WorkOptions = {}): Promise<string> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const id = this.nextId++;
      const message = encodeMessage({ type, id, body });
      if (message.length > MAX_MESSAGE_BYTES) {
        throw new ChannelError("MESSAGE_TOO_LARGE", `A message to a prover may have ${MAX_MESSAGE_BYTES} bytes.`);
      }
      const abort = (): void => {
        this.link?.send(encodeMessage({ type: "forget", id }));
        forget();
        reject(signal?.reason as Error);
      };
      const forget = (): void => {
        this.pending.delete(id);
        signal?.removeEventListener("abort", abort);
      };
      const settle: Pending["settle"] = (outcome) => {
        forget();
        if (typeof outcome === "string") resolve(outcome);
        else reject(outcome);
      };
      const call = { message, sends: 0, settle, onProgress };
      signal?.addEventListener("abort", abort);
      this.pending.set(id, call);
      this.send(call);
    });
  }

  use(link: Link | undefined): void {
    this.link = link;
    for (const call of this.pending.values()) this.send(call);
  }

  answer(reply: Reply): void {
    if (reply.type === "pong") return;
    const call = this.pending.get(reply.id);
    if (reply.type === "progress") call?.onProgress?.(reply.message);
    else call?.settle(reply.type === "result" ? reply.body : new PassrootError(reply.code, reply.message));
  }

  refuseAll(error: Error): void {
    for (const call of this.pending.values()) call.settle(error);
  }

  private send(call: Pending): void {
    if (!this.link) return;
    if (call.sends++ < MAX_SENDS) this.link.send(call.message);
    else call.settle(new ChannelError("PROVER_UNREACHABLE", `The connection was cut ${MAX_SENDS} times in one call.`));
  }
}
