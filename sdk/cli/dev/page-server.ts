import { createServer, type ServerResponse } from "node:http";
import path from "node:path";
import type { SiteFiles } from "../web/pages";
import { listen } from "./listen";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};
const TEXT = "text/plain; charset=utf-8";
const HEADERS = { "cache-control": "no-store", "x-content-type-options": "nosniff", "referrer-policy": "no-referrer" };

export interface PageSite {
  /** Called each time that the page itself is asked for, so that a reload shows a change. */
  load: () => Promise<SiteFiles>;
  headers?: Record<string, string>;
}

export interface PageServer {
  url: string;
  /** Until this is called, every request is told to wait. */
  open: (site: PageSite) => void;
  close: () => void;
}

/** Serves one page and its files, on an origin of its own. */
export async function startPageServer(port: number): Promise<PageServer> {
  let site: PageSite | undefined;
  let files: Promise<SiteFiles> | undefined;

  const send = (response: ServerResponse, status: number, content: Uint8Array | string, type = TEXT): unknown =>
    response.writeHead(status, { ...HEADERS, ...site?.headers, "content-type": type }).end(content);

  const server = createServer(({ method = "", url = "" }, response) => {
    if (!site) return void send(response, 503, "The chain is not ready yet.");
    const name = url.replace(/^\/|\?.*/g, "") || "index.html";
    if (!files || name === "index.html") files = site.load();
    files.then(
      (loaded) => {
        const content = ["GET", "HEAD"].includes(method) ? loaded.get(name) : undefined;
        if (content === undefined) send(response, 404, "There is no such file.");
        else send(response, 200, content, TYPES[path.extname(name)]);
      },
      (error: unknown) => send(response, 500, `The page cannot be built. ${(error as Error).message}`),
    );
  });
  return {
    url: await listen(server, port),
    open: (ready) => void (site = ready),
    close: () => server.close().closeAllConnections(),
  };
}
