import { readFile, stat } from "node:fs/promises";
import { DocumentError } from "./errors";
import { assertSize, type SizeLimit } from "./named-file";

/** The system's error is dropped: it quotes the path, and people name such files after themselves. */
export function unreadable(what: string): (error: NodeJS.ErrnoException) => never {
  return ({ code = "no cause" }) => {
    if (code === "ENOENT" || code === "ENOTDIR") throw new DocumentError("FILE_MISSING", `${what} does not exist.`);
    throw new DocumentError("FILE_UNREADABLE", `${what} cannot be read (${code}).`);
  };
}

export const isFolder = async (file: string, what: string): Promise<boolean> =>
  (await stat(file).catch(unreadable(what))).isDirectory();

/** Reads a file unless it is over the limit. A refusal calls it `what`. */
export async function readSaved(file: string, what: string, limit: SizeLimit): Promise<Buffer> {
  const stats = await stat(file).catch(unreadable(what));
  // Reading a pipe or a device might never end.
  if (!stats.isFile()) throw new DocumentError("FILE_UNREADABLE", `${what} is not a regular file.`);
  assertSize(stats.size, what, limit);
  return readFile(file).catch(unreadable(what));
}

/** The QR reader's WebAssembly, from where it is installed. */
export const readQrWasm = (): Promise<Uint8Array> => readFile(require.resolve("zxing-wasm/reader/zxing_reader.wasm"));
