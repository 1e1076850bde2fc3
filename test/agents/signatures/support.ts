import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect } from "chai";
import type { Scheme, SignedRequest } from "../../../sdk/agents/pipeline/scheme";
import { addressOf, bytesOf, type Body } from "../../../sdk/agents/signatures/request";
import { isPassrootError } from "../../../sdk/encoding/errors";

export const NOW = 1_800_000_000;
export const ORIGIN = "https://api.example";

export const seedOf = (name: string) => createHash("sha256").update(name).digest();

export interface Sent {
  url: string;
  method?: string;
  headers: HeadersInit;
  body?: Body;
}

export const received = ({ url, method = "GET", headers, body }: Sent): SignedRequest => ({
  method,
  ...addressOf(url)!,
  headers: new Headers(headers),
  body: bytesOf(body),
});

/** A copy with some headers rewritten, or taken away by `null`. */
export function withHeaders(sent: Sent, changes: Record<string, string | null | ((old: string) => string)>): Sent {
  const headers = new Headers(sent.headers);
  for (const [name, change] of Object.entries(changes)) {
    if (change === null) headers.delete(name);
    else headers.set(name, typeof change === "string" ? change : change(headers.get(name)!));
  }
  return { ...sent, headers };
}

/** "ok", or the refusal's code. */
export async function outcome(scheme: Scheme, sent: Sent, now = NOW) {
  const result = await scheme.authenticate(received(sent), now * 1000);
  return result.ok ? "ok" : result.code;
}

/** Gives the message of an attempt that must throw this code at once. */
export function thrown(attempt: () => unknown, code: string): string {
  try {
    attempt();
  } catch (error) {
    if (!isPassrootError(error)) throw error;
    expect(error.code, error.message).to.equal(code);
    return error.message;
  }
  return expect.fail(`expected the refusal ${code}`);
}

/** A new folder for each test. */
export function useFolder() {
  let folder: string;
  beforeEach(() => void (folder = mkdtempSync(path.join(tmpdir(), "passroot-keys-"))));
  afterEach(() => rmSync(folder, { recursive: true }));
  return (...parts: string[]) => path.join(folder, ...parts);
}

/** One text as different editors save it. */
export const savedForms = (text: string) => [
  Buffer.from(`\ufeff${text}`),
  Buffer.from(`\n${text}\n\n`.replaceAll("\n", "\r\n")),
  Buffer.from(text.replaceAll("\n", "\r")),
  Buffer.from(`\ufeff${text}`, "utf16le"),
  Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
];
