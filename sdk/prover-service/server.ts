import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { AUDIENCE, randomHex } from "../holder/remote/handshake";
import { ServiceError } from "./errors";
import { DEFAULT_LIMITS } from "./limits";
import { createProverService, type ProverServiceOptions } from "./service";

export interface ProverServerOptions extends ProverServiceOptions {
  host: string;
  /** 0 for any that is free. */
  port: number;
}

const HTTP_LIMITS = {
  maxHeaderSize: 8192,
  headersTimeout: 5_000,
  requestTimeout: 5_000,
  connectionsCheckingInterval: 1_000,
};
/** Sockets beyond the channels' own, so that a full server can still refuse in words and answer `/health`. */
const SPARE_SOCKETS = 256;
const HEADERS = { "content-type": "application/json", "cache-control": "no-store" };
const PROBE_EVERY_MS = 30_000;

/** Tells whether the launcher gives tokens. The answer is kept, so that callers cannot use the tokens up. */
function launcherProbe({ attest }: ProverServiceOptions): () => Promise<boolean> {
  let last: { at: number; answer: Promise<boolean> } | undefined;
  return () => {
    if (!last || performance.now() - last.at > PROBE_EVERY_MS) {
      const answer = attest({ audience: AUDIENCE, nonces: [randomHex()] }).then(Boolean, () => false);
      last = { at: performance.now(), answer };
    }
    return last.answer;
  };
}

/** The service on a port of its own, with `GET /health`. */
export async function startProverServer(
  options: ProverServerOptions,
): Promise<{ port: number; close: () => Promise<void> }> {
  const { host, port, chainId, relay } = options;
  const service = createProverService(options);
  const attests = launcherProbe(options);

  const server = createServer(HTTP_LIMITS, ({ method = "", url = "" }, response) => {
    const json = (status: number, body: object): void =>
      void response.writeHead(status, HEADERS).end(`${JSON.stringify(body)}\n`);
    if (url.split("?")[0] !== "/health" || !["GET", "HEAD"].includes(method)) {
      json(404, { error: { code: "NOT_FOUND", message: "Open a WebSocket, or GET /health." } });
      return;
    }
    void attests().then((healthy) =>
      json(healthy ? 200 : 503, { healthy, chainId, relays: relay !== undefined, connections: service.connections() }),
    );
  });
  server.maxConnections = (options.limits?.connections ?? DEFAULT_LIMITS.connections) + SPARE_SOCKETS;
  server.on("upgrade", service.handleUpgrade);
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    const code = (error as NodeJS.ErrnoException).code ?? "no cause";
    throw new ServiceError("PORT_UNAVAILABLE", `Cannot listen on port ${port} of ${host} (${code}).`);
  });
  return {
    port: (server.address() as AddressInfo).port,
    close: () => {
      server.close().closeAllConnections();
      return service.close();
    },
  };
}
