import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocket, WebSocketServer } from "ws";
import { isPassrootError } from "../../encoding/errors";
import { HOST, listen } from "./listen";
import { filterRpc } from "./rpc-filter";

export const PROVER_PATH = "/prover";
const MAX_REQUEST_BYTES = 16 * 2 ** 20;

/** What the server offers once the chain is ready. */
export interface Site {
  /** The port of the node that answers JSON-RPC. */
  nodePort: number;
  /** By path. Text is JSON. */
  files: ReadonlyMap<string, () => Promise<string | Uint8Array> | string>;
  /** Takes the WebSockets that come to the prover's path. */
  upgradeToProver?: (request: IncomingMessage, socket: Duplex, head: Buffer) => void;
}

export interface DevServer {
  url: string;
  /** Until this is called, every request is told to wait. */
  open: (site: Site) => void;
  close: () => void;
}

/** Any page may read all of it: nothing here is secret. */
const CORS = { "access-control-allow-origin": "*", "access-control-allow-headers": "*" };
const HEADERS = { ...CORS, "content-type": "application/json", "cache-control": "no-store" };

/** Gives nothing for a body that is too long, but reads to its end so that the sender hears the refusal. */
async function readBody(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length <= MAX_REQUEST_BYTES) chunks.push(chunk);
  }
  return length <= MAX_REQUEST_BYTES ? Buffer.concat(chunks).toString() : undefined;
}

async function answer(request: IncomingMessage, response: ServerResponse, site: Site | undefined): Promise<unknown> {
  const refuse = (status: number, code: string, message: string): unknown =>
    response.writeHead(status, HEADERS).end(JSON.stringify({ error: { code, message } }));
  const { method = "", url = "" } = request;
  const [path = ""] = url.split("?");

  if (method === "OPTIONS") return response.writeHead(204, CORS).end();
  if (!site) return refuse(503, "STARTING", "The chain is not ready yet.");
  if (method === "POST" && path === "/") {
    const body = await readBody(request);
    if (body === undefined) return refuse(413, "TOO_LARGE", `A request may have ${MAX_REQUEST_BYTES} bytes.`);
    const verdict = filterRpc(body);
    if ("refusal" in verdict) return response.writeHead(200, HEADERS).end(verdict.refusal);
    const headers = { "content-type": "application/json" };
    const reply = await fetch(`http://${HOST}:${site.nodePort}`, { method, headers, body: verdict.forward });
    return response.writeHead(reply.status, HEADERS).end(await reply.text());
  }
  const file = ["GET", "HEAD"].includes(method) ? site.files.get(path) : undefined;
  if (!file) return refuse(404, "NOT_FOUND", `POST JSON-RPC to /, or GET one of ${[...site.files.keys()].join(", ")}.`);
  try {
    const content = await file();
    const type = typeof content === "string" ? {} : { "content-type": "application/octet-stream" };
    return response.writeHead(200, { ...HEADERS, ...type }).end(content);
  } catch (error) {
    if (!isPassrootError(error)) throw error;
    return refuse(500, error.code, error.message);
  }
}

/** Relays a page's WebSocket to one of the node's, message by message. */
function relay(page: WebSocket, { nodePort }: Site): void {
  const node = new WebSocket(`ws://${HOST}:${nodePort}`);
  const opened = new Promise((resolve) => node.once("open", resolve));
  page.on("message", (data: Buffer) => {
    const verdict = filterRpc(data.toString());
    if ("refusal" in verdict) page.send(verdict.refusal);
    else void opened.then(() => node.send(verdict.forward));
  });
  node.on("message", (data: Buffer) => page.send(data.toString()));
  for (const event of ["close", "error"]) {
    page.on(event, () => node.terminate());
    node.on(event, () => page.terminate());
  }
}

/** One port on loopback for the chain's JSON-RPC and for the files that a front end needs. */
export async function startDevServer(port: number): Promise<DevServer> {
  let site: Site | undefined;
  const server = createServer((request, response) => {
    answer(request, response, site).catch(() => response.destroy());
  });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES });
  server.on("upgrade", (request, socket, head) => {
    const ready = site;
    if (ready?.upgradeToProver && request.url === PROVER_PATH) ready.upgradeToProver(request, socket, head);
    else if (ready) sockets.handleUpgrade(request, socket, head, (page) => relay(page, ready));
    else socket.destroy();
  });
  return {
    url: await listen(server, port),
    open: (ready) => void (site = ready),
    close: () => {
      for (const page of sockets.clients) page.terminate();
      server.close().closeAllConnections();
    },
  };
}
