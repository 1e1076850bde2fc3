import http, { type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import { pipeline } from "node:stream";
import { sendRefusal } from "../middleware/node";
import { refusal, type Refusal } from "../pipeline/scheme";
import type { Decision } from "../pipeline/types";
import { downstreamHeaders, upstreamHeaders } from "./headers";

const FAILED = refusal(502, "UPSTREAM_FAILED", "The service behind the gateway gave no answer that could be used.");
const TIMED_OUT = refusal(504, "UPSTREAM_TIMED_OUT", "The service behind the gateway did not answer in time.");

/** Under the five seconds after which many servers close an idle connection, perhaps just as it is reused. */
const KEEP_IDLE_MS = 4000;

export interface Upstream {
  forward(request: IncomingMessage, response: ServerResponse, decision: Decision & { ok: true }): void;
  close(): void;
}

/** Nothing is ever sent twice: the upstream may have acted on a request that it did not answer. */
export function connectUpstream(url: URL, timeoutMs: number): Upstream {
  const transport = url.protocol === "https:" ? https : http;
  const agent = new transport.Agent({ keepAlive: true, timeout: KEEP_IDLE_MS });
  return {
    close: () => agent.destroy(),

    forward(request, response, decision) {
      if (response.destroyed) return;
      // The target goes on byte for byte as it was judged. A URL would tidy it.
      const { method, url: path } = request;
      const headers = upstreamHeaders(request, decision);
      const outgoing = transport.request(url, { agent, method, path, headers, timeout: timeoutMs });
      const fail = (reason: Refusal): void => {
        if (!response.headersSent) sendRefusal(response, { ...reason, headers: decision.headers });
      };

      outgoing.on("response", (answer) => {
        const { statusCode = 0 } = answer;
        if (statusCode < 200) return void outgoing.destroy();
        response.writeHead(statusCode, { ...downstreamHeaders(answer), ...decision.headers });
        // A stream's first event may be long in coming.
        if (answer.headers["content-length"] === undefined) response.flushHeaders();
        // A failure of either side destroys the other, so half an answer never looks whole.
        pipeline(answer, response, () => undefined);
      });
      outgoing.on("timeout", () => {
        fail(TIMED_OUT);
        outgoing.destroy();
      });
      outgoing.on("error", () => fail(FAILED)).on("close", () => fail(FAILED));
      response.on("close", () => {
        if (!response.writableFinished) outgoing.destroy();
      });
      outgoing.end(decision.body);
    },
  };
}
