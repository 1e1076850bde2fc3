import type { IncomingMessage } from "node:http";
import type { Context, MiddlewareHandler } from "hono";
import type { AgentFacts, Pipeline } from "../pipeline/types";
import { answerTo, variablesOf, type AgentVariables } from "./answers";
import { readFetchBody } from "./body";

interface Admitted {
  /** With a body that can still be read. */
  request: Request;
  facts: AgentFacts;
  headers: Record<string, string>;
}

/** What `@hono/node-server` passes along with a request. */
const incomingOf = (env: unknown): IncomingMessage | undefined =>
  (env as { incoming?: IncomingMessage } | null | undefined)?.incoming;

const targetIn = (url: string): string => url.slice(url.indexOf("/", url.indexOf("//") + 2)).replace(/#.*/s, "");

/** A `Request` has a tidied URL. The one that was sent and signed is taken only if it tidies to the same. */
function targetOf({ url }: Request, sent: string | undefined): string {
  const tidied = targetIn(url);
  if (sent === tidied || !sent?.startsWith("/")) return tidied;
  return targetIn(new URL(`http://host${sent}`).href) === tidied ? sent : tidied;
}

async function admit(pipeline: Pipeline, request: Request, env: unknown, peer?: string): Promise<Admitted | Response> {
  const { method, url, headers } = request;
  const incoming = incomingOf(env);
  const decision = await pipeline.decide({
    method,
    target: targetOf(request, incoming?.url),
    headers: { get: (name) => headers.get(name) ?? (name === "host" ? new URL(url).host : null) },
    peer: peer ?? incoming?.socket.remoteAddress,
    readBody: (maxBytes) => readFetchBody(request, maxBytes),
  });
  if (!decision.ok) {
    const answer = answerTo(decision);
    return new Response(answer.body, { status: decision.status, headers: answer.headers });
  }
  const body = decision.body as Uint8Array<ArrayBuffer>;
  const readable = request.bodyUsed ? new Request(url, { method, headers, body, signal: request.signal }) : request;
  return { request: readable, facts: decision.facts, headers: decision.headers };
}

/** Gives a copy, since a handler's response may be immutable, or shared between callers. */
function withHeaders(response: Response, added: Record<string, string>): Response {
  // A WebSocket's handshake cannot be copied.
  if (response.status === 101) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(added)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

/**
 * Puts the pipeline before a fetch handler, which gets the facts after the request.
 * `peerOf` gives the socket's address; under `@hono/node-server` it is found without.
 */
export function fetchAgents<Rest extends unknown[]>(
  pipeline: Pipeline,
  handler: (request: Request, agent: AgentFacts, ...rest: Rest) => Response | Promise<Response>,
  { peerOf }: { peerOf?: (request: Request, ...rest: Rest) => string | undefined } = {},
): (request: Request, ...rest: Rest) => Promise<Response> {
  return async (request, ...rest) => {
    const admitted = await admit(pipeline, request, rest[0], peerOf?.(request, ...rest));
    if (!("facts" in admitted)) return admitted;
    return withHeaders(await handler(admitted.request, admitted.facts, ...rest), admitted.headers);
  };
}

/**
 * Middleware for Hono, which sets the `AgentVariables`.
 * `peerOf` gives the socket's address; under `@hono/node-server` it is found without.
 */
export function honoAgents(
  pipeline: Pipeline,
  { peerOf }: { peerOf?: (c: Context) => string | undefined } = {},
): MiddlewareHandler<{ Variables: AgentVariables }> {
  return async (c, next) => {
    const admitted = await admit(pipeline, c.req.raw, c.env, peerOf?.(c));
    if (!("facts" in admitted)) return admitted;
    c.req.raw = admitted.request;
    for (const [name, value] of Object.entries(variablesOf(admitted.facts))) {
      c.set(name as keyof AgentVariables, value as AgentVariables[keyof AgentVariables]);
    }
    await next();
    if (!c.finalized) return undefined;
    const response = withHeaders(c.res, admitted.headers);
    // Hono would otherwise copy the old headers over the new.
    c.res = undefined;
    c.res = response;
    return undefined;
  };
}
