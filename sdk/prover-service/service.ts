import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocketServer } from "ws";
import type { WorkOptions } from "../holder/ports";
import { MAX_FRAME_BYTES } from "../holder/remote/cipher";
import { AUDIENCE, CLOSE } from "../holder/remote/handshake";
import type { WorkCall } from "../holder/remote/messages";
import { decodeJob, decodeProof, encodeProof } from "../holder/wire";
import { clientAddress, proxyList } from "../server/address";
import { ServiceError } from "./errors";
import { discreetFault } from "../holder/pool/errors";
import type { JobRunner } from "./jobs/runner";
import { limitsOf, rateOf, type Limits } from "./limits";
import type { Relay } from "./relay/relay";
import { closeSocket, runSession } from "./session";

export interface ProverServiceOptions {
  chainId: number;
  /** Gets a Confidential Space token. */
  attest: (request: { audience: string; nonces: readonly string[] }) => Promise<string>;
  /** Whoever made these two closes them, after the service. */
  jobs: Pick<JobRunner, "run">;
  relay?: Pick<Relay, "send">;
  limits?: Partial<Limits>;
  /** Addresses or CIDR ranges, whose `X-Forwarded-For` is believed. */
  trustedProxies?: readonly string[];
  /** Gets fixed words and error codes, and never anything that a client sent or its address. */
  log?: (line: string) => void;
}

export interface ProverService {
  /** For an HTTP server's `upgrade` event. */
  handleUpgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) => void;
  connections: () => number;
  /** Ends every channel. Its client comes back, to this address, and loses no call. */
  close: () => Promise<void>;
}

function turnAway(socket: Duplex, status: string): void {
  socket.end(`HTTP/1.1 ${status}\r\nconnection: close\r\ncontent-length: 0\r\n\r\n`, () => socket.destroy());
}

/** The prover's side of the channel. Any origin may connect: a channel carries no cookie or other standing. */
export function createProverService(options: ProverServiceOptions): ProverService {
  const { chainId, attest, jobs, relay, log = () => undefined } = options;
  const limits = limitsOf(options.limits);
  const proxies = proxyList(options.trustedProxies ?? []);
  const rates = {
    tokens: rateOf(limits.handshakesPerSecond, 1),
    handshakes: rateOf(limits.handshakesPerMinute, 60),
    calls: rateOf(limits.callsPerMinute, 60),
    messages: rateOf(limits.messagesPerMinute, 60),
  };
  const server = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES, perMessageDeflate: false });
  const addresses = new Map<Duplex, string>();

  async function tokenFor(nonce: string): Promise<string | undefined> {
    if (!(await rates.tokens("all"))) return undefined;
    return attest({ audience: AUDIENCE, nonces: [nonce] }).catch((error: unknown) => {
      log(`no token: ${discreetFault(error).code}`);
      return undefined;
    });
  }

  async function work(address: string, { type, body }: WorkCall, waiting: WorkOptions): Promise<string> {
    if (!(await rates.calls(address))) {
      throw new ServiceError(
        "RATE_LIMITED",
        `The prover takes ${limits.callsPerMinute} calls a minute from an address.`,
      );
    }
    if (type === "prove") return encodeProof(await jobs.run(decodeJob(body), waiting));
    if (!relay) throw new ServiceError("RELAY_NOT_OFFERED", "This prover sends no transactions.");
    return relay.send(decodeProof(body), { ...waiting, address });
  }

  async function admit(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    const address = clientAddress(request, proxies);
    const isInRate = await rates.handshakes(address);
    const held = [...addresses.values()].filter((other) => other === address).length;
    if (socket.destroyed) return;
    const isGreedy = !isInRate || held >= limits.connectionsPerAddress;
    if (isGreedy || addresses.size >= limits.connections) {
      turnAway(socket, isGreedy ? "429 Too Many Requests" : "503 Service Unavailable");
      return;
    }

    addresses.set(socket, address);
    socket.once("close", () => addresses.delete(socket));
    server.handleUpgrade(request, socket, head, (webSocket) =>
      runSession(webSocket, {
        chainId,
        relays: relay !== undefined,
        limits,
        tokenFor,
        mayReceive: () => rates.messages(address),
        work: (call, waiting) => work(address, call, waiting),
        log,
      }),
    );
  }

  return {
    handleUpgrade(request, socket, head) {
      socket.on("error", () => socket.destroy());
      admit(request, socket, head).catch(() => socket.destroy());
    },
    connections: () => addresses.size,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of server.clients) closeSocket(socket, CLOSE.stopping);
      }),
  };
}
