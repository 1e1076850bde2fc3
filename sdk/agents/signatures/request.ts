import { parseWebAddress } from "../../sanctions/http";
import type { SignedRequest } from "../pipeline/scheme";
import { SignatureError } from "./errors";

export type Body = string | Uint8Array | ArrayBuffer | null;

export interface RequestToSign {
  url: string | URL;
  /** Default: GET. */
  method?: string;
  headers?: HeadersInit;
  body?: Body;
  /** In seconds. Default: now. */
  created?: number;
  /** Default: a random one. */
  nonce?: string;
}

/** Ready for `fetch(signed.url, signed)`, once. */
export interface RequestToSend {
  url: string;
  method: string;
  headers: Headers;
  body: Exclude<Body, Uint8Array> | Uint8Array<ArrayBuffer>;
  /** A signature is for one address, and whoever else is sent it might pass it on. */
  redirect: "manual";
}

export function refuseRequest(message: string): never {
  throw new SignatureError("INVALID_REQUEST", message);
}

export function bytesOf(body: unknown): Uint8Array {
  if (body instanceof Uint8Array) return body;
  if (body instanceof ArrayBuffer) return new Uint8Array(body);
  if (typeof body === "string" || body === undefined || body === null) return Buffer.from(body ?? "");
  return refuseRequest("The body must be the text or the bytes that are sent, not a parsed value or a stream.");
}

/** An address as `fetch` sends it, which is without its fragment. */
export function addressOf(url: string | URL): Pick<SignedRequest, "origin" | "target"> | undefined {
  const parsed = parseWebAddress(url);
  return parsed && { origin: parsed.origin, target: parsed.href.slice(parsed.origin.length).replace(/#.*/s, "") };
}

export interface Draft {
  /** As its receiver will see it. It shares its headers with `sending`. */
  request: SignedRequest;
  sending: RequestToSend;
  created: number;
}

export function draftOf(given: RequestToSign): Draft {
  const { created = Math.floor(Date.now() / 1000), nonce, body = null } = given;
  const address = addressOf(given.url) ?? refuseRequest("The url must be a whole http or https address with no login.");
  if (!Number.isInteger(created) || created < 0 || created >= 1e11) refuseRequest("created must be whole seconds.");
  if (nonce !== undefined && !/^[ !#-[\]-~]{1,256}$/.test(nonce)) {
    refuseRequest("The nonce must be 1 to 256 printable ASCII characters, with no quote or backslash.");
  }
  // Some versions of `fetch` send the question mark of an empty query and some do not.
  const target = address.target.replace(/^([^?]*)\?$/, "$1");
  const [method, headers] = [(given.method ?? "GET").toUpperCase(), new Headers(given.headers)];
  return {
    request: { method, origin: address.origin, target, headers, body: bytesOf(body) },
    sending: { url: address.origin + target, method, headers, body: body as RequestToSend["body"], redirect: "manual" },
    created,
  };
}
