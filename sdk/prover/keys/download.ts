import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Hex } from "viem";
import { networkFault, parseWebAddress, withDeadline } from "../../sanctions/http";
import { ProverError } from "../errors";
import { cached } from "./cache";
import { keyFileName } from "./file-name";
import { errorCode } from "./files";
import { withProgress, type ProgressOptions } from "./progress";

/** A proving key, and where to get it. */
export interface KeySource {
  /** The key's SHA-256, from `readKeyHash`. */
  hash: Hex;
  /**
   * A folder of `<sha256>.zkey` files: an http or https address, or a path. It need not be trusted, and is not asked
   * for a key that is in the cache, nor for a dev key.
   */
  from?: string | URL;
  /** The time for the whole download. By default, 30 minutes. */
  timeoutMs?: number;
  /** By default 2 GiB. */
  maxBytes?: number;
}

interface Body {
  chunks: AsyncIterable<Uint8Array>;
  /** As announced, or 0. */
  size: number;
}

/** A folder of keys. Its `name` is fit for messages: the path or query of an address may hold a token. */
interface Origin {
  name: string;
  open: (file: string, signal: AbortSignal) => Promise<Body | undefined>;
}

const ZKEY_FILE = "circuit.zkey";
/** A host that has sent nothing for this long is given up on. */
const STALL_MS = 60_000;

function hostOrigin(folder: URL): Origin {
  return {
    name: folder.host,
    async open(file, signal) {
      const url = new URL(folder);
      url.pathname = `${url.pathname.replace(/\/$/, "")}/${file}`;
      const { ok, status, body, headers } = await fetch(url, { signal, credentials: "omit" });
      // Node's streams can be iterated, which the DOM's types do not know.
      const chunks = body as AsyncIterable<Uint8Array> | null;
      if (ok && chunks) return { chunks, size: Number(headers.get("content-length")) || 0 };
      await body?.cancel();
      if (status === 404) return undefined;
      throw new ProverError("KEY_FETCH_FAILED", `Cannot get ${file} from ${folder.host}: it answered ${status}.`);
    },
  };
}

function folderOrigin(folder: string): Origin {
  return {
    name: `the folder ${folder}`,
    async open(file, signal) {
      const location = path.join(folder, file);
      if (!existsSync(location)) return undefined;
      return { size: (await stat(location)).size, chunks: readChunks(location, signal) };
    },
  };
}

/** Opens the file only when it is first read, so that no error comes before anyone listens. */
async function* readChunks(file: string, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  yield* createReadStream(file, { signal, highWaterMark: 2 ** 22 });
}

function originOf(from: string | URL): Origin {
  const text = String(from);
  if (text.startsWith("file:///")) return folderOrigin(fileURLToPath(text));
  if (!/^\s*([a-z][a-z\d+.-]*:\/\/|https?:)/i.test(text)) return folderOrigin(text);
  const url = parseWebAddress(text);
  if (url) return hostOrigin(url);
  throw new ProverError("KEY_SOURCE_INVALID", "The keys' address must be http or https, with no password in it.");
}

/** A key's bytes. It throws, at the latest after the last of them, unless they have the hash. */
async function* checkedChunks(
  origin: Origin,
  { hash, maxBytes = 2 ** 31 }: KeySource,
  { deadline, tick }: { deadline: AbortSignal; tick: (done?: number) => void },
): AsyncGenerator<Uint8Array> {
  const file = keyFileName(hash);
  const failure = (code: ProverError["code"], cause: string): ProverError =>
    new ProverError(code, `Cannot get ${file} from ${origin.name}: ${cause}.`);
  const tooLarge = failure("KEY_FETCH_FAILED", `it is larger than ${maxBytes} bytes`);
  const stop = new AbortController();
  const stall = setTimeout(() => stop.abort(), STALL_MS);
  const signal = AbortSignal.any([deadline, stop.signal]);
  try {
    const body = await origin.open(file, signal);
    if (!body) throw failure("KEY_NOT_FOUND", "there is no such file");
    if (body.size > maxBytes) throw tooLarge;
    const digest = createHash("sha256");
    let length = 0;
    for await (const chunk of body.chunks) {
      if ((length += chunk.length) > maxBytes) throw tooLarge;
      stall.refresh();
      digest.update(chunk);
      tick(length <= body.size ? length / body.size : undefined);
      yield chunk;
    }
    if (`0x${digest.digest("hex")}` !== hash) throw failure("KEY_DAMAGED", "what came has another SHA-256");
  } catch (error) {
    if (error instanceof ProverError) throw error;
    if (signal.aborted) throw failure("KEY_FETCH_FAILED", "it took too long");
    const code = errorCode(error);
    throw failure("KEY_FETCH_FAILED", typeof code === "string" ? `reading failed with ${code}` : networkFault(error));
  } finally {
    clearTimeout(stall);
    stop.abort();
  }
}

/** The path of a key in the cache, fetched first if need be. Nothing that lacks the hash ever gets there. */
export async function downloadKey(circuit: string, source: KeySource, options: ProgressOptions = {}): Promise<string> {
  const { hash, from, timeoutMs = 30 * 60_000 } = source;
  const origin = from ? originOf(from) : undefined;
  const { directory } = await cached({
    recipe: ["download", hash],
    onProgress: options.onProgress,
    accept: ({ hashes }) => hashes[ZKEY_FILE] === hash,
    async build(into) {
      if (!origin) {
        const message = `The ${circuit} key ${hash} is not this release's dev key: give the address or folder of the keys.`;
        throw new ProverError("KEY_NOT_FOUND", message);
      }
      await withProgress(`Fetching the ${circuit} key from ${origin.name}, once`, options, (tick) =>
        withDeadline({ timeoutMs }, (deadline) =>
          writeFile(path.join(into, ZKEY_FILE), checkedChunks(origin, source, { deadline, tick })),
        ),
      );
    },
  });
  return path.join(directory, ZKEY_FILE);
}
