import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { WebSocket } from "ws";
import { remoteProver, type RemoteProverOptions } from "../../sdk/holder/remote/prover";
import { createProverService, type ProverServiceOptions } from "../../sdk/prover-service/service";
import { attestWith, TEST_IMAGE_DIGEST } from "../../sdk/testing/attester";
import { attester } from "../attestation/token-support";

const CHAIN_ID = 31337;
const ROOMY = {
  handshakesPerSecond: 10_000,
  handshakesPerMinute: 10_000,
  callsPerMinute: 10_000,
  messagesPerMinute: 1_000_000,
};
const QUICK = { firstDelayMs: 5, maxDelayMs: 50, maxAttempts: 100_000, handshakeMs: 60_000 };

/**
 * A real prover service on loopback, for chain 31337, with a test attester and rates that no test meets by chance.
 * The caller makes `jobs` and `relay`, and closes them.
 */
export async function startProverService(options: Partial<ProverServiceOptions> & Pick<ProverServiceOptions, "jobs">) {
  const logs: string[] = [];
  /** For each connection of `prover()`, the messages that it put on the wire. The first is the hello. */
  const received: Buffer[][] = [];
  const sockets = new Set<Duplex>();
  let isOnline = true;

  const service = createProverService({
    chainId: CHAIN_ID,
    attest: attestWith(attester()),
    log: (line) => logs.push(line),
    ...options,
    limits: { ...ROOMY, ...options.limits },
  });
  const server = createServer().on("upgrade", (request, socket, head) => {
    if (!isOnline) return void socket.destroy();
    sockets.add(socket.once("close", () => sockets.delete(socket)));
    service.handleUpgrade(request, socket, head);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  class RecordedSocket extends WebSocket {
    private readonly sent: Buffer[] = [];
    override send(data: Uint8Array) {
      if (this.sent.push(Buffer.from(data)) === 1) received.push(this.sent);
      super.send(data);
    }
  }

  const url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const settings = { url, attestation: { rootKeyHash: attester().rootKeyHash, images: [TEST_IMAGE_DIGEST] } };
  const cut = () => sockets.forEach((socket) => socket.destroy());
  return {
    url,
    settings,
    logs,
    received,
    connections: service.connections,
    /** A client that comes back quickly, and does not give up. */
    prover: (overrides: Partial<RemoteProverOptions> = {}) =>
      remoteProver({
        ...settings,
        chainId: CHAIN_ID,
        WebSocket: RecordedSocket,
        ...overrides,
        timing: { ...QUICK, ...overrides.timing },
      }),
    /** Drops every connection, with no closing handshake. */
    cut,
    /** Going offline cuts too. */
    setOnline(online: boolean) {
      isOnline = online;
      if (!online) cut();
    },
    async close() {
      server.close().closeAllConnections();
      await service.close();
    },
  };
}
