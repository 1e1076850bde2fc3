import type { RequestToSend, RequestToSign } from "./request";

export type SignedFetch<Extra = unknown> = (
  input: string | URL | Request,
  init?: RequestInit & Extra,
) => Promise<Response>;

/** A `fetch` that signs each call afresh. It reads the whole body first, and gives a redirect back unfollowed. */
export function signedFetch<Extra>(
  sign: (request: RequestToSign, init?: Extra) => RequestToSend,
  send: typeof fetch = (...call) => fetch(...call),
): SignedFetch<Extra> {
  return async (input, init) => {
    // Only a `Request` knows the bytes of a form, and the boundary that its content type must name.
    const request = new Request(input, init);
    const { url, method, headers, signal } = request;
    const signed = sign({ url, method, headers, body: request.body && (await request.arrayBuffer()) }, init);
    const redirect = request.redirect === "error" ? "error" : "manual";
    // The caller's own signal, since the one that follows it stops doing so once the `Request` is collected.
    const given = init?.signal ?? (input instanceof Request ? input.signal : signal);
    return send(signed.url, { ...init, ...signed, redirect, signal: given });
  };
}
