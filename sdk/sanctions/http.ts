/** Reads a body up to a limit, and gives nothing for a longer one. The limit holds after decompression. */
export async function readBody(response: Response, maxBytes: number): Promise<Uint8Array | undefined> {
  const reader = (response.body as ReadableStream<Uint8Array> | null)?.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  let isTooLong = Number(response.headers.get("content-length")) > maxBytes;
  while (reader && !isTooLong) {
    const { done, value } = await reader.read();
    if (done) break;
    chunks.push(value);
    length += value.length;
    isTooLong = length > maxBytes;
  }
  if (isTooLong) return reader?.cancel().then(() => undefined);

  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** Runs a request under a signal that ends it at the time limit, or when the caller's own signal does. */
export async function withDeadline<Result>(
  { timeoutMs, signal }: { timeoutMs: number; signal?: AbortSignal },
  request: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  // Node 20 may collect an `AbortSignal.timeout` inside an `AbortSignal.any` before it fires.
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(new DOMException("Timed out", "TimeoutError")), timeoutMs);
  try {
    return await request(signal ? AbortSignal.any([signal, deadline.signal]) : deadline.signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Says in words why `fetch` threw. Its own message may quote an address, and an address may hold a token. */
export function networkFault(error: unknown): string {
  if (error instanceof Error && error.name === "TimeoutError") return "it took too long";
  const code = (error as { cause?: { code?: unknown } } | undefined)?.cause?.code;
  return typeof code === "string" ? `the connection failed with ${code}` : "the connection failed";
}

/** An http or https address with no user name or password in it, or else nothing. */
export function parseWebAddress(address: string | URL, base?: string | URL): URL | undefined {
  const url = URL.canParse(String(address), base?.toString()) ? new URL(address, base) : undefined;
  return url && /^https?:$/.test(url.protocol) && url.username === "" && url.password === "" ? url : undefined;
}

export interface DownloadLimits {
  /** Ends the download, which then throws the signal's reason. */
  signal?: AbortSignal;
  /** The time for one file. By default, two minutes. */
  timeoutMs?: number;
  /** The size of one file. By default, 128 MiB. */
  maxBytes?: number;
}

/** Gets a file from a host that is not trusted, or else why it cannot be had, as a clause. */
export async function download(
  url: URL,
  { signal, timeoutMs = 120_000, maxBytes = 2 ** 27 }: DownloadLimits,
): Promise<Uint8Array | { fault: string; status?: number }> {
  try {
    return await withDeadline({ timeoutMs, signal }, async (limited) => {
      const response = await fetch(url, { signal: limited, credentials: "omit" });
      if (response.ok) return (await readBody(response, maxBytes)) ?? { fault: `it is larger than ${maxBytes} bytes` };
      await response.body?.cancel();
      return { fault: `it answered ${response.status}`, status: response.status };
    });
  } catch (error) {
    signal?.throwIfAborted();
    return { fault: networkFault(error) };
  }
}
