import { bytesToHex } from "@noble/hashes/utils";
import { ProverError } from "../../prover/errors";
import { keyFileName } from "../../prover/keys/file-name";
import { networkFault, readBody } from "../../sanctions/http";
import type { ProofOrder } from "./protocol";

const CACHE_NAME = "passroot-keys-v1";
const MAX_KEY_BYTES = 2 ** 26;
/** A host that has sent nothing for this long is given up on. */
const STALL_MS = 60_000;

type KeyOrder = Omit<ProofOrder, "input">;
type Bytes = Uint8Array<ArrayBuffer>;

const hashOf = async (key: Bytes): Promise<string> =>
  `0x${bytesToHex(new Uint8Array(await crypto.subtle.digest("SHA-256", key)))}`;

async function fetchKey({ keyHash, keysUrl }: KeyOrder, say: (message: string) => void): Promise<Bytes> {
  const url = new URL(keysUrl);
  url.pathname = `${url.pathname.replace(/\/$/, "")}/${keyFileName(keyHash)}`;
  const failure = (code: ProverError["code"], cause: string): ProverError =>
    new ProverError(code, `Cannot get the proving key from ${url.host}: ${cause}.`);

  const stop = new AbortController();
  const watch = (): ReturnType<typeof setTimeout> => setTimeout(() => stop.abort(), STALL_MS);
  let stall = watch();
  try {
    say("Downloading the proving key, once");
    // The browser's own cache would keep a second copy, and serve a damaged one again.
    const response = await fetch(url, { signal: stop.signal, credentials: "omit", cache: "no-store" });
    if (response.status === 404) throw failure("KEY_NOT_FOUND", "there is no such file");
    if (!response.ok) throw failure("KEY_FETCH_FAILED", `it answered ${response.status}`);
    let length = 0;
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        clearTimeout(stall);
        stall = watch();
        const [before, after] = [Math.floor(length / 1e6), Math.floor((length += chunk.length) / 1e6)];
        if (after > before) say(`Downloading the proving key, once (${after} MB)`);
        controller.enqueue(chunk);
      },
    });
    const key = (await readBody(new Response(response.body?.pipeThrough(counter)), MAX_KEY_BYTES)) as Bytes | undefined;
    if (!key) throw failure("KEY_FETCH_FAILED", `it is larger than ${MAX_KEY_BYTES} bytes`);
    if ((await hashOf(key)) !== keyHash) throw failure("KEY_DAMAGED", "what came has another SHA-256");
    return key;
  } catch (error) {
    if (error instanceof ProverError) throw error;
    throw failure("KEY_FETCH_FAILED", stop.signal.aborted ? "it took too long" : networkFault(error));
  } finally {
    clearTimeout(stall);
    stop.abort();
  }
}

/** A browser may deny storage, in a private window or a frame, or have no room. That costs only a download. */
async function withCache<Result>(use: (cache: Cache) => Promise<Result>): Promise<Result | undefined> {
  try {
    return await use(await caches.open(CACHE_NAME));
  } catch {
    return undefined;
  }
}

/** The key with the chain's hash, from the cache or else from its host. It is checked each time, whichever gave it. */
export async function provingKey(order: KeyOrder, say: (message: string) => void): Promise<Uint8Array> {
  // Not named by the hash, so that a key which governance has replaced makes way for its successor.
  const slot = `${order.circuit}.zkey?from=${encodeURIComponent(order.keysUrl)}`;
  const kept = await withCache(async (cache) => (await cache.match(slot))?.arrayBuffer());
  if (kept && (await hashOf(new Uint8Array(kept))) === order.keyHash) return new Uint8Array(kept);
  const key = await fetchKey(order, say);
  await withCache((cache) => cache.put(slot, new Response(key)));
  return key;
}
