import { readFileSync, statSync } from "node:fs";
import { printable } from "../../encoding/errors";
import { PolicyFileError } from "./errors";
import { MAX_POLICY_BYTES } from "./parse";

const WATCH_EVERY_MS = 500;

export const defaultPolicyPath = (): string => process.env.SUPELOCK_POLICY_PATH || "supelock.yaml";

export function readPolicyBytes(file: string): Buffer {
  let fault: string;
  try {
    const stats = statSync(file);
    // Reading a pipe or a device might never end.
    if (stats.isFile() && stats.size <= MAX_POLICY_BYTES) return readFileSync(file);
    fault = stats.isFile() ? `is larger than ${MAX_POLICY_BYTES} bytes` : "is not a regular file";
  } catch (error) {
    const { code = "no cause" } = error as NodeJS.ErrnoException;
    fault = code === "ENOENT" ? "does not exist" : `cannot be read (${code})`;
  }
  throw new PolicyFileError("POLICY_UNREADABLE", `The policy ${printable(file, 200)} ${fault}.`);
}

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return "absent";
  }
}

/**
 * Calls back when a file has changed and then stood still, since half a file can be a valid and laxer policy. It polls:
 * the system's notices miss a file that is swapped by a rename or through a link. Gives the function that stops it.
 */
export function watchPolicy(file: string, changed: () => void): () => void {
  let loaded = stampOf(file);
  let seen = loaded;
  const timer = setInterval(() => {
    const before = seen;
    seen = stampOf(file);
    if (seen !== before || seen === loaded) return;
    loaded = seen;
    changed();
  }, WATCH_EVERY_MS).unref();
  return () => clearInterval(timer);
}
