/// <reference lib="dom.iterable" />
import { readBody } from "../sanctions/http";
import { GateError, STATUSES } from "./errors";

export const ID_HEADER = "x-verification-id";

/** `Cache-Control`, and the headers by which a CDN or a proxy overrules it. */
export const isCacheHeader = (name: string): boolean =>
  /cache-control$|^(surrogate-control|edge-control|x-accel-expires|expires)$/i.test(name);

export const OWN_HEADERS = { "cache-control": "no-store", "x-content-type-options": "nosniff" };

/** Makes a gated response's headers forbid caching and name the visitor, whatever they said. */
export function sealHeaders(headers: Headers, uniqueId: string): void {
  for (const name of [...headers.keys()].filter(isCacheHeader)) headers.delete(name);
  headers.set("cache-control", "no-store");
  headers.set(ID_HEADER, uniqueId);
}

export function isSealed(headers: Headers, uniqueId: string): boolean {
  let found = 0;
  for (const [name, value] of headers) {
    if (name === "cache-control" ? value === "no-store" : name === ID_HEADER && value === uniqueId) found++;
    else if (name !== "content-type" && isCacheHeader(name)) return false;
  }
  return found === 2;
}

/** Gives a copy, since a handler's response may be immutable, or shared with other visitors. */
export function seal(response: Response, uniqueId: string): Response {
  // A WebSocket's handshake cannot be copied, and is never cached.
  if (response.status === 101) return response;
  const headers = new Headers(response.headers);
  sealHeaders(headers, uniqueId);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

/** The request without a caller's own `X-Verification-Id`: the same one, unless its headers are immutable. */
export function withoutForgedId(request: Request): Request {
  if (!request.headers.has(ID_HEADER)) return request;
  try {
    request.headers.delete(ID_HEADER);
    return request;
  } catch {
    const headers = new Headers(request.headers);
    headers.delete(ID_HEADER);
    return new Request(request, { headers });
  }
}

export const json = (status: number, body: object, headers?: Record<string, string>): Response =>
  new Response(JSON.stringify(body), {
    status,
    headers: { "content-type": "application/json", ...OWN_HEADERS, ...headers },
  });

// Both bodies have the shape that the Self app expects of a backend.

export const success = (fields?: object, headers?: Record<string, string>): Response =>
  json(200, { status: "success", result: true, ...fields }, headers);

export function failure({ code, message }: GateError, status: number = STATUSES[code]): Response {
  const wait = { 429: "60", 503: "5" }[status];
  const body = { status: "error", result: false, error_code: code, reason: message };
  return json(status, body, wait === undefined ? {} : { "retry-after": wait });
}

export async function readJson(request: Request, maxBytes: number): Promise<unknown> {
  try {
    // A body that says it is too long is left unread: cancelling it can close the connection before the answer.
    const isTooLong = Number(request.headers.get("content-length")) > maxBytes;
    const bytes = isTooLong ? undefined : await readBody(new Response(request.body), maxBytes);
    if (bytes) return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new GateError("MALFORMED_REQUEST", "The body is not JSON.");
  }
  throw new GateError("BODY_TOO_LARGE", `The body is larger than ${maxBytes} bytes.`);
}

/** Whether `Accept` ranks JSON above HTML. A wildcard asks for neither. */
export function wantsJson(request: Request): boolean {
  const ranges = (request.headers.get("accept") ?? "").toLowerCase().split(",");
  const rank = (type: RegExp): number =>
    Math.max(
      0,
      ...ranges.filter((range) => type.test(range)).map((range) => Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1)),
    );
  return rank(/^\s*application\/([\w.-]+\+)?json\b/) > rank(/^\s*text\/html\b/);
}
