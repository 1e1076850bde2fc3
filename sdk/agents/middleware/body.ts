import type { IncomingMessage } from "node:http";
import { refusal, type Refusal } from "../pipeline/scheme";

const EMPTY = new Uint8Array();
const ALREADY_READ = refusal(
  500,
  "BODY_ALREADY_READ",
  "The agent middleware must come before any that reads the body.",
);
const CUT_OFF = refusal(400, "BODY_INCOMPLETE", "The body was cut off.");
const tooLarge = (maxBytes: number): Refusal =>
  refusal(413, "BODY_TOO_LARGE", `The body is larger than ${maxBytes} bytes.`);

/** Reads the body and puts it back, so that a parser or a handler finds the stream as if it were untouched. */
export async function readNodeBody(request: IncomingMessage, maxBytes: number): Promise<Uint8Array | Refusal> {
  const length = Number(request.headers["content-length"] ?? 0);
  if (length === 0 && request.headers["transfer-encoding"] === undefined) return EMPTY;
  if (length > maxBytes) return tooLarge(maxBytes);
  if (request.readableDidRead || request.readableEncoding) return ALREADY_READ;
  if (request.complete && request.readableLength === 0) return EMPTY;
  if (request.destroyed) return CUT_OFF;

  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (result: Uint8Array | Refusal): void => {
      request.off("readable", take).off("close", cutOff);
      resolve(result);
    };
    const cutOff = (): void => finish(CUT_OFF);
    const take = (): void => {
      // Reading from a stream that is empty and complete would end it for good.
      while (request.readableLength > 0) {
        const chunk = request.read() as Buffer;
        chunks.push(chunk);
        size += chunk.length;
      }
      if (size > maxBytes) {
        finish(tooLarge(maxBytes));
        // The rest is thrown away: a client that is still sending may not read the answer.
        request.on("data", () => undefined);
      } else if (request.complete) {
        const body = Buffer.concat(chunks);
        request.unshift(body);
        finish(body);
      }
    };
    // With a read under way, the listener starts none of its own.
    request.read(0);
    request.on("readable", take).on("close", cutOff);
  });
}

/** Uses the body up. It never cancels the stream, which can close the connection before the answer. */
export async function readFetchBody(request: Request, maxBytes: number): Promise<Uint8Array | Refusal> {
  if (request.method === "GET" || request.method === "HEAD") return EMPTY;
  if (Number(request.headers.get("content-length")) > maxBytes) return tooLarge(maxBytes);
  if (request.bodyUsed || request.body?.locked) return ALREADY_READ;
  const reader = (request.body as ReadableStream<Uint8Array> | null)?.getReader();
  if (!reader) return EMPTY;
  const chunks: Uint8Array[] = [];
  try {
    for (let size = 0; size <= maxBytes;) {
      const { done, value } = await reader.read();
      if (done) return Buffer.concat(chunks);
      chunks.push(value);
      size += value.length;
    }
    return tooLarge(maxBytes);
  } catch {
    return CUT_OFF;
  } finally {
    reader.releaseLock();
  }
}
