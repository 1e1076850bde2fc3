import { LRUCache } from "lru-cache";
import { positiveOption } from "../../backend/errors";
import { decodeText } from "../../sanctions/decode-text";
import { networkFault, readBody, withDeadline } from "../../sanctions/http";
import { jsonObjectOf } from "./encodings";
import { SignatureError } from "./errors";

export interface RemoteOptions {
  /** How long fetched keys are kept, which is how long a withdrawn key may still be accepted. Default: 60 seconds. */
  cacheMs?: number;
  /** For one fetch. Default: 3 seconds. */
  timeoutMs?: number;
}

const MAX_DOCUMENT_BYTES = 65_536;
const MAX_ENTRIES = 10_000;
/** How long "there is none", or a failure, stands before the source is asked again. */
const RETRY_MS = 5000;
/** Of names that have never had an answer, which anyone can make up. */
const MAX_STRANGERS_AT_ONCE = 64;

export const remoteOptions = ({ cacheMs = 60_000, timeoutMs = 3000 }: RemoteOptions): Required<RemoteOptions> => ({
  cacheMs: positiveOption("cacheMs", cacheMs),
  timeoutMs: positiveOption("timeoutMs", timeoutMs),
});

/** It names the host alone, since the rest of an address may hold a token. */
export function refuseSource(url: URL, fault: string): never {
  throw new SignatureError("KEY_SOURCE_FAILED", `Cannot get keys from ${url.host}: ${fault}.`);
}

/** Gets a small JSON object, or nothing for a 404. It follows no redirect. */
export async function fetchDocument(url: URL, timeoutMs: number): Promise<Record<string, unknown> | undefined> {
  const answer = await withDeadline({ timeoutMs }, async (signal) => {
    const accept = "application/http-message-signatures-directory+json, application/json";
    const response = await fetch(url, { signal, redirect: "manual", headers: { accept } });
    if (response.status === 200) return readBody(response, MAX_DOCUMENT_BYTES);
    await response.body?.cancel();
    return response.status;
  }).catch((error: unknown) => refuseSource(url, networkFault(error)));
  if (answer === 404) return undefined;
  if (typeof answer === "number") refuseSource(url, `it answered ${answer}`);
  if (!answer) refuseSource(url, `its answer is larger than ${MAX_DOCUMENT_BYTES} bytes`);
  return jsonObjectOf(decodeText(answer)) ?? refuseSource(url, "its answer is not a JSON object");
}

export type Lookup<Value> = (name: string, nowMs: number) => Value | undefined | Promise<Value | undefined>;

/**
 * Asks once for each name, however many wait. An answer that is past its time is never used, even if the source is down.
 * Names that have an answer are kept apart, so that made-up ones neither push them out nor hold up their renewal.
 */
export function cachedLookup<Value>(ask: (name: string) => Promise<Value | undefined>, cacheMs: number): Lookup<Value> {
  const found = new LRUCache<string, { value: Value; atMs: number }>({ max: MAX_ENTRIES });
  const missed = new LRUCache<string, { answer: Promise<Value | undefined>; atMs: number }>({ max: MAX_ENTRIES });
  const pending = new Map<string, Promise<Value | undefined>>();
  let strangers = 0;

  async function renew(name: string, atMs: number, share: number): Promise<Value | undefined> {
    strangers += share;
    const answer = Promise.resolve(name).then(ask);
    try {
      const value = await answer;
      if (value === undefined) {
        found.delete(name);
        missed.set(name, { answer, atMs });
      } else found.set(name, { value, atMs });
      return value;
    } catch (error) {
      missed.set(name, { answer, atMs });
      throw error;
    } finally {
      strangers -= share;
      pending.delete(name);
    }
  }

  return (name, nowMs) => {
    const isYounger = (atMs: number, lifeMs: number): boolean => atMs <= nowMs && nowMs < atMs + lifeMs;
    const known = found.get(name);
    if (known && isYounger(known.atMs, cacheMs)) return known.value;
    const miss = missed.get(name);
    if (miss && isYounger(miss.atMs, Math.min(cacheMs, RETRY_MS))) return miss.answer;
    let answer = pending.get(name);
    if (answer) return answer;
    if (!known && strangers >= MAX_STRANGERS_AT_ONCE) {
      throw new SignatureError("KEY_SOURCE_FAILED", `${MAX_STRANGERS_AT_ONCE} unknown names are being looked up.`);
    }
    pending.set(name, (answer = renew(name, nowMs, known ? 0 : 1)));
    return answer;
  };
}

/** Goes on at once with an answer from a cache, which spares the request a trip through the event loop. */
export const whenKnown = <Value, Result>(
  answer: Value | Promise<Value>,
  next: (value: Value) => Result,
): Result | Promise<Result> => (answer instanceof Promise ? answer.then(next) : next(answer));
