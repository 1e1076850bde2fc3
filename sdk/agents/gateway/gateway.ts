import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { positiveOption } from "../../backend/errors";
import { PassrootError } from "../../encoding/errors";
import { fromNode, sendRefusal } from "../middleware/node";
import { refusal } from "../pipeline/scheme";
import { parseOrigin } from "../pipeline/settings";
import type { Pipeline } from "../pipeline/types";
import { connectUpstream } from "./forward";

export interface GatewayOptions {
  /** As a function it is told the port, which its origin may need. */
  pipeline: Pipeline | ((port: number) => Pipeline);
  upstream: string;
  /** 0 for any that is free. */
  port: number;
  host?: string;
  /** Where to serve `/metrics` and `/health`, which the public port never does. */
  metrics?: { port: number; host?: string };
  /** How long the upstream may be silent, before its answer or within it. */
  upstreamTimeoutMs?: number;
  /** How long answers under way get when the gateway stops. */
  graceMs?: number;
}

export interface Gateway {
  url: string;
  port: number;
  metricsUrl?: string;
  pipeline: Pipeline;
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
const MAX_CONNECTIONS = 4096;
const HTTP_LIMITS = { headersTimeout: 10_000, requestTimeout: 30_000, connectionsCheckingInterval: 1000 };
const NOT_FOUND = refusal(404, "NOT_FOUND", "This port serves /metrics and /health.");
const UNKNOWN_CODING = refusal(501, "UNKNOWN_TRANSFER_CODING", "The only transfer coding that is read is chunked.");

export const httpUrl = (host: string, port: number): string =>
  `http://${host.includes(":") ? `[${host}]` : host}:${port}`;

async function listen(server: Server, host: string, port: number): Promise<number> {
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    const code = (error as NodeJS.ErrnoException).code ?? "no cause";
    throw new PassrootError("PORT_UNAVAILABLE", `Cannot listen on port ${port} of ${host} (${code}).`);
  });
  return (server.address() as AddressInfo).port;
}

async function drain(server: Server, graceMs: number): Promise<void> {
  // A connection that is busy now would stay open after its answer.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const cut = setTimeout(() => server.closeAllConnections(), graceMs);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(cut);
}

function serve(server: Server, handle: (request: IncomingMessage, response: ServerResponse) => Promise<void>): void {
  server.on("request", (request, response) => void handle(request, response).catch(() => response.destroy()));
}

/** Serves the upstream to the requests that the pipeline lets through. */
export async function startGateway(options: GatewayOptions): Promise<Gateway> {
  const { host = LOOPBACK, metrics, upstreamTimeoutMs = 60_000, graceMs = 10_000 } = options;
  const upstream = connectUpstream(
    parseOrigin(options.upstream, "The upstream"),
    positiveOption("upstreamTimeoutMs", upstreamTimeoutMs),
  );
  const [front, back] = [createServer(HTTP_LIMITS), createServer(HTTP_LIMITS)];
  front.maxConnections = MAX_CONNECTIONS;
  const close = async (): Promise<void> => {
    await Promise.all([drain(front, graceMs), drain(back, 0)]);
    upstream.close();
  };

  try {
    const port = await listen(front, host, options.port);
    const pipeline = typeof options.pipeline === "function" ? options.pipeline(port) : options.pipeline;
    serve(front, async (request, response) => {
      const coding = request.headers["transfer-encoding"]?.toLowerCase() ?? "chunked";
      const decision = coding === "chunked" ? await pipeline.decide(fromNode(request)) : UNKNOWN_CODING;
      if (decision.ok) upstream.forward(request.resume(), response, decision);
      else sendRefusal(response, decision);
    });
    serve(back, async ({ url = "" }, response) => {
      const [path] = url.split("?");
      if (path !== "/metrics" && path !== "/health") {
        sendRefusal(response, NOT_FOUND);
        return;
      }
      const text = path === "/health" ? "ok\n" : await pipeline.metrics();
      response.writeHead(200, { "content-type": "text/plain; version=0.0.4; charset=utf-8" }).end(text);
    });
    const backHost = metrics?.host ?? LOOPBACK;
    const metricsUrl = metrics && `${httpUrl(backHost, await listen(back, backHost, metrics.port))}/metrics`;
    return { url: httpUrl(host, port), port, metricsUrl, pipeline, close };
  } catch (error) {
    await close();
    throw error;
  }
}
