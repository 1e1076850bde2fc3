import type { IncomingMessage, ServerResponse } from "node:http";
import type { Refusal } from "../pipeline/scheme";
import type { IncomingRequest, Pipeline } from "../pipeline/types";
import { answerTo, variablesOf } from "./answers";
import { readNodeBody } from "./body";

export function fromNode(request: IncomingMessage, target = request.url ?? ""): IncomingRequest {
  return {
    method: request.method ?? "",
    target,
    // `request.headers` drops the repeats of some headers, which a signature would then not cover.
    headers: { get: (name) => request.headersDistinct[name]?.join(", ") ?? null },
    peer: request.socket.remoteAddress,
    readBody: (maxBytes) => readNodeBody(request, maxBytes),
  };
}

export function sendRefusal(response: ServerResponse, refused: Refusal): void {
  const { headers, body } = answerTo(refused);
  response.writeHead(refused.status, headers).end(body);
}

type ExpressMiddleware = (
  request: IncomingMessage & { originalUrl?: string },
  response: ServerResponse & { locals: object },
  next: (error?: unknown) => void,
) => void;

/** Middleware for Express, to go before any body parser. It fills `res.locals` with the `AgentVariables`. */
export function expressAgents(pipeline: Pipeline): ExpressMiddleware {
  return (request, response, next) => {
    // Under a mount, `url` has lost its beginning.
    pipeline
      .decide(fromNode(request, request.originalUrl))
      .then((decision) => {
        if (!decision.ok) {
          sendRefusal(response, decision);
          return;
        }
        for (const [name, value] of Object.entries(decision.headers)) response.setHeader(name, value);
        Object.assign(response.locals, variablesOf(decision.facts));
        next();
      })
      .catch(next);
  };
}
