import { networkFault, readBody, withDeadline } from "../../sanctions/http";
import type { ProofResult } from "../request";
import { parseSecureAddress, SECURE_ADDRESS } from "./address";
import { RequestError } from "./errors";
import { encodeProofResult } from "./result";

const MAX_ANSWER_BYTES = 16_384;

export interface PostOptions {
  /** Ends the call, which then throws the signal's reason. */
  signal?: AbortSignal;
  /** By default 30 seconds. */
  timeoutMs?: number;
}

/**
 * POSTs to an address that a request named: with no cookies, and to nowhere else, since the holder agreed to that host.
 * A body above 16 KiB is given as empty.
 * @throws RequestError `CALLBACK_FAILED` if no answer comes.
 */
export async function postJson(
  address: string,
  json: string,
  { signal, timeoutMs = 30_000 }: PostOptions = {},
): Promise<{ status: number; body: string }> {
  const url = parseSecureAddress(address);
  if (!url) throw new RequestError("CALLBACK_FAILED", `A result can be sent only to ${SECURE_ADDRESS}.`);
  let cause = "it answered with a redirect, which is not followed";
  try {
    const answer = await withDeadline({ timeoutMs, signal }, async (limited) => {
      const response = await fetch(url, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: json,
        credentials: "omit",
        redirect: "manual",
        referrerPolicy: "no-referrer",
        signal: limited,
      });
      return { status: response.status, body: new TextDecoder().decode(await readBody(response, MAX_ANSWER_BYTES)) };
    });
    // A browser hides a redirect behind the status 0.
    if (answer.status !== 0 && Math.floor(answer.status / 100) !== 3) return answer;
  } catch (error) {
    signal?.throwIfAborted();
    cause = networkFault(error);
  }
  throw new RequestError("CALLBACK_FAILED", `Cannot send to ${url.host}: ${cause}.`);
}

/** Sends a result to a request's `callback`, once. */
export async function postProofResult(callback: string, result: ProofResult, options?: PostOptions): Promise<void> {
  const { status } = await postJson(callback, encodeProofResult(result), options);
  if (status >= 200 && status < 300) return;
  throw new RequestError("CALLBACK_FAILED", `Cannot send to ${new URL(callback).host}: it answered ${status}.`);
}
