import { readFileSync, statSync, type Stats } from "node:fs";
import { printable } from "../../encoding/errors";
import { decodeText } from "../../sanctions/decode-text";
import { reasonOf } from "../../sanctions/files";
import { SignatureError } from "./errors";

const MAX_FILE_BYTES = 2 ** 20;
const LOOK_EVERY_MS = 1000;

export function refuseFile(file: string, fault: string): never {
  throw new SignatureError("INVALID_KEY_FILE", `Cannot use ${printable(file, 200)}: ${fault}.`);
}

export function readKeyFile(file: string): { text: string; stats: Stats } {
  let fault: string;
  try {
    const stats = statSync(file);
    // Reading a pipe or a device might never end.
    if (stats.isFile() && stats.size <= MAX_FILE_BYTES) return { text: decodeText(readFileSync(file)), stats };
    fault = stats.isFile() ? "it is larger than 1 MiB" : "it is not a regular file";
  } catch (error) {
    fault = reasonOf(error);
  }
  throw new SignatureError("FILE_UNREADABLE", `Cannot read ${printable(file, 200)}: ${fault}.`);
}

/**
 * Reads a file now, and again when it is asked for a second or more later. While the file is missing or spoilt the
 * reader throws: its last contents may hold the very key that the edit was meant to remove.
 */
export function followFile<Content>(
  file: string,
  parse: (file: string, text: string) => Content,
): (nowMs: number) => Content {
  let parsedText = readKeyFile(file).text;
  let content = parse(file, parsedText);
  let readAtMs = -Infinity;
  let failure: { error: unknown } | undefined;
  return (nowMs) => {
    if (Math.abs(nowMs - readAtMs) >= LOOK_EVERY_MS) {
      readAtMs = nowMs;
      try {
        const { text } = readKeyFile(file);
        if (text !== parsedText) [content, parsedText] = [parse(file, text), text];
        failure = undefined;
      } catch (error) {
        failure = { error };
      }
    }
    if (failure) throw failure.error;
    return content;
  };
}
