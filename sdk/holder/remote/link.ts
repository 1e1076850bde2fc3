// One connection, from its handshake to its end. It never reconnects.
import { checkAttestation } from "./attestation";
import { MAX_FRAME_BYTES, type Cipher } from "./cipher";
import { ChannelError } from "./errors";
import { bindingOf, cipherOf, CLOSE, createKeyPair, randomHex, VERSION, welcomeSchema, type Hello } from "./handshake";
import { decodeMessage, encodeMessage, replySchema, type Reply } from "./messages";
import type { RemoteProverSettings } from "./settings";

/** What is used of a WebSocket. A browser's has it, and so has that of the package `ws`. */
interface Socket {
  binaryType: string;
  send(data: Uint8Array): void;
  close(code?: number): void;
  /** Ends at once, where `close` would wait for a peer that may be gone. Browsers lack it. */
  terminate?(): void;
  addEventListener(type: "open" | "error", listener: () => void): void;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  addEventListener(type: "close", listener: (event: { code: number }) => void): void;
}

export type WebSocketConstructor = new (url: string) => Socket;

export interface LinkOptions extends RemoteProverSettings {
  chainId: number;
  WebSocket: WebSocketConstructor;
  handshakeMs: number;
  heartbeatMs: number;
  /** Ends the link, at any stage. */
  signal: AbortSignal;
  onReady: (link: Link) => void;
  onReply: (reply: Reply) => void;
}

export interface Link {
  relays: boolean;
  send: (message: Uint8Array) => void;
}

/** Heartbeats are counted and not timed, as a browser slows the timers of a hidden tab. */
const MISSED_HEARTBEATS = 2;
const PING = encodeMessage({ type: "ping" });

/**
 * Resolves when the connection has ended or could not be made, and tells whether the server ended it as idle.
 * Rejects if another attempt would be of no use.
 */
export function runLink(options: LinkOptions): Promise<"lost" | "idle"> {
  const { url, chainId, attestation, signal, onReady, onReply } = options;
  const { secretKey, key } = createKeyPair();
  const hello: Hello = { version: VERSION, key, nonce: randomHex() };

  return new Promise((resolve, reject) => {
    const socket = new options.WebSocket(url);
    const deadline = setTimeout(lose, options.handshakeMs);
    let heartbeat: ReturnType<typeof setInterval> | undefined;
    let cipher: Cipher | undefined;
    let inbox = Promise.resolve();
    let [isOver, missed] = [false, 0];

    function end(outcome: "lost" | "idle" | Error): void {
      if (isOver) return;
      isOver = true;
      clearTimeout(deadline);
      clearInterval(heartbeat);
      signal.removeEventListener("abort", lose);
      socket.close(CLOSE.done);
      socket.terminate?.();
      if (typeof outcome === "string") resolve(outcome);
      else reject(outcome);
    }

    function lose(): void {
      end("lost");
    }

    function send(message: Uint8Array): void {
      cipher
        ?.seal(message)
        .then((frame) => isOver || socket.send(frame))
        .catch(lose);
    }

    async function welcome(frame: Uint8Array): Promise<void> {
      const answer = decodeMessage(welcomeSchema, frame);
      if (!answer) throw new ChannelError("ATTESTATION_REFUSED", "The prover's answer holds no attestation.");
      checkAttestation(answer.token, bindingOf(hello, answer), attestation);
      if (answer.chainId !== chainId) {
        throw new ChannelError("PROVER_MISMATCH", `The prover serves chain ${answer.chainId}, not ${chainId}.`);
      }
      cipher = await cipherOf("client", secretKey, hello, answer);
      if (isOver) return;
      clearTimeout(deadline);
      heartbeat = setInterval(() => (missed++ < MISSED_HEARTBEATS ? send(PING) : lose()), options.heartbeatMs);
      onReady({ relays: answer.relays, send });
    }

    async function receive(data: unknown): Promise<void> {
      const isFrame = data instanceof ArrayBuffer && data.byteLength <= MAX_FRAME_BYTES;
      const frame = isFrame ? new Uint8Array(data) : new Uint8Array();
      if (!cipher) return welcome(frame);
      const text = await cipher.open(frame).catch(lose);
      if (!text || isOver) return;
      const reply = decodeMessage(replySchema, text);
      if (!reply) throw new ChannelError("PROVER_MISMATCH", "The prover sent a message that this version cannot read.");
      missed = 0;
      onReply(reply);
    }

    function closed(code: number): void {
      if (code !== CLOSE.version || cipher) end(code === CLOSE.idle && cipher ? "idle" : "lost");
      else end(new ChannelError("PROVER_MISMATCH", `The prover does not speak version ${VERSION} of the channel.`));
    }

    /** Events wait their turn, so that a close does not overtake the answer before it. */
    function inTurn(step: () => void | Promise<void>): void {
      inbox = inbox.then(() => (isOver ? undefined : step())).catch(end);
    }

    socket.binaryType = "arraybuffer";
    socket.addEventListener("open", () => (isOver ? socket.close(CLOSE.done) : socket.send(encodeMessage(hello))));
    socket.addEventListener("message", ({ data }) => inTurn(() => receive(data)));
    socket.addEventListener("error", () => inTurn(lose));
    socket.addEventListener("close", ({ code }) => inTurn(() => closed(code)));
    signal.addEventListener("abort", lose);
  });
}
