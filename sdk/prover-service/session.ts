// The server's side of one connection.
import type { WebSocket } from "ws";
import type { Cipher } from "../holder/remote/cipher";
import {
  bindingOf,
  cipherOf,
  CLOSE,
  createKeyPair,
  helloSchema,
  VERSION,
  versionSchema,
} from "../holder/remote/handshake";
import { callSchema, decodeMessage, encodeMessage, type Reply, type WorkCall } from "../holder/remote/messages";
import type { WorkOptions } from "../holder/ports";
import { ServiceError } from "./errors";
import { discreetFault } from "../holder/pool/errors";
import type { Limits } from "./limits";

type Ending = keyof typeof CLOSE;

export interface SessionOptions {
  chainId: number;
  relays: boolean;
  limits: Limits;
  /** Gives nothing if no token can be had now. */
  tokenFor: (nonce: string) => Promise<string | undefined>;
  mayReceive: () => Promise<boolean>;
  /** Resolves to the body of the result. */
  work: (call: WorkCall, options: WorkOptions) => Promise<string>;
  log: (line: string) => void;
}

/** A hello has about 160. */
const MAX_HELLO_BYTES = 1024;
/** How long a peer has to answer a close. */
const CLOSE_GRACE_MS = 1_000;

export function closeSocket(socket: WebSocket, code: number): void {
  socket.close(code);
  setTimeout(() => socket.terminate(), CLOSE_GRACE_MS).unref();
}

export function runSession(socket: WebSocket, options: SessionOptions): void {
  const { chainId, relays, limits, log } = options;
  const openCalls = new Map<number, AbortController>();
  const isOpen = (): boolean => socket.readyState === socket.OPEN;
  let cipher: Cipher | undefined;
  let inbox = Promise.resolve();
  let [hasHello, isAlive] = [false, true];
  let deadline = setTimeout(() => end("broken"), limits.handshakeMs);

  function end(reason: Ending): void {
    if (!isOpen()) return;
    log(`channel ended: ${reason}`);
    closeSocket(socket, CLOSE[reason]);
  }

  function watchIdleness(): void {
    clearTimeout(deadline);
    if (openCalls.size === 0 && isOpen()) deadline = setTimeout(() => end("idle"), limits.idleMs);
  }

  function send(reply: Reply): void {
    cipher
      ?.seal(encodeMessage(reply))
      .then((frame) => socket.send(frame))
      .catch(() => end("broken"));
  }

  async function greet(frame: Buffer): Promise<Ending | undefined> {
    if (frame.length > MAX_HELLO_BYTES) return "broken";
    if ((decodeMessage(versionSchema, frame)?.version ?? VERSION) !== VERSION) return "version";
    const hello = decodeMessage(helloSchema, frame);
    if (!hello) return "broken";
    const { secretKey, key } = createKeyPair();
    const offer = { version: VERSION, key, chainId, relays } as const;
    // The keys come first, so that a hello with a bad one costs no token.
    const agreed = await cipherOf("server", secretKey, hello, offer);
    const token = await options.tokenFor(bindingOf(hello, offer));
    if (token === undefined) return "busy";
    cipher = agreed;
    socket.send(encodeMessage({ ...offer, token }));
    watchIdleness();
    return undefined;
  }

  async function serve(call: WorkCall): Promise<void> {
    const { id, type } = call;
    const waiting = new AbortController();
    const { signal } = waiting;
    try {
      if (openCalls.size >= limits.openCalls) {
        throw new ServiceError("RATE_LIMITED", `A channel may have ${limits.openCalls} calls open at a time.`);
      }
      openCalls.set(id, waiting);
      watchIdleness();
      const body = await options.work(call, {
        signal,
        onProgress: (message) => send({ type: "progress", id, message }),
      });
      log(`${type}: done`);
      send({ type: "result", id, body });
    } catch (error) {
      if (signal.aborted) return;
      const fault = discreetFault(error);
      log(`${type}: ${fault.code}`);
      send({ type: "refusal", id, ...fault });
    } finally {
      if (openCalls.get(id) === waiting) openCalls.delete(id);
      watchIdleness();
    }
  }

  /** Acts on a frame, or gives the reason to end the channel. */
  async function receive(frame: Buffer): Promise<Ending | undefined> {
    if (!cipher) return greet(frame);
    if (!(await options.mayReceive())) return "busy";
    const call = decodeMessage(callSchema, await cipher.open(frame));
    if (!call || !isOpen()) return "broken";
    if (call.type === "ping") send({ type: "pong" });
    else if (call.type === "forget") openCalls.get(call.id)?.abort();
    else if (openCalls.has(call.id)) return "broken";
    else void serve(call);
    return undefined;
  }

  // Browsers answer these by themselves, even in a tab whose scripts are held back.
  const heartbeat = setInterval(() => {
    if (isAlive) socket.ping();
    else socket.terminate();
    isAlive = false;
  }, limits.heartbeatMs);

  socket.on("pong", () => (isAlive = true));
  // Each is answered, so a peer that pings and never reads would fill the send buffer.
  socket.on("ping", () => void options.mayReceive().then((may) => may || end("busy")));
  socket.on("error", () => log("channel ended: broken"));
  socket.on("message", (frame: Buffer) => {
    // Nothing is due between the hello and its answer, so nothing piles up while the launcher works.
    if (hasHello && !cipher) {
      end("broken");
      return;
    }
    hasHello = true;
    inbox = inbox
      .then(async () => {
        const ending = isOpen() ? await receive(frame) : undefined;
        if (ending) end(ending);
      })
      .catch(() => end("broken"));
  });
  socket.on("close", () => {
    clearTimeout(deadline);
    clearInterval(heartbeat);
    for (const waiting of openCalls.values()) waiting.abort();
  });
}
