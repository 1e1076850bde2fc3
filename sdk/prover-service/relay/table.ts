// Named texts that expire, and that change only by compare-and-swap. The ledger needs no more, wherever it is kept.
import { mkdir, readFile } from "node:fs/promises";
import path from "node:path";
import { lock } from "proper-lockfile";
import { z } from "zod";
import { isPassrootError } from "../../encoding/errors";
import { decodeText } from "../../sanctions/decode-text";
import { reasonOf, writeAtomically } from "../../sanctions/files";
import type { Connection } from "../jobs/redis";
import { redisFailed, RelayError } from "./errors";

/** No text stands for no row. */
export interface Change {
  name: string;
  from: string | undefined;
  to: string | undefined;
}

export interface Table {
  get: (name: string) => Promise<string | undefined>;
  /** Makes all of the changes, or none if any row is not as its `from` says. */
  swap: (changes: readonly Change[]) => Promise<boolean>;
}

/** The hub takes a proof on its own day and for at most six hours more, so none outlives its record. */
const KEEP_MS = 48 * 3600 * 1000;

const VERSION = 1;

type Rows = Map<string, { text: string; until: number }>;

function textOf(rows: Rows, name: string): string | undefined {
  const row = rows.get(name);
  return row && row.until > Date.now() ? row.text : undefined;
}

function apply(rows: Rows, changes: readonly Change[]): boolean {
  if (changes.some(({ name, from }) => textOf(rows, name) !== from)) return false;
  for (const name of rows.keys()) if (textOf(rows, name) === undefined) rows.delete(name);
  for (const { name, to } of changes) {
    if (to === undefined) rows.delete(name);
    else rows.set(name, { text: to, until: Date.now() + KEEP_MS });
  }
  return true;
}

export function memoryTable(): Table {
  const rows: Rows = new Map();
  return {
    get: (name) => Promise.resolve(textOf(rows, name)),
    swap: (changes) => Promise.resolve(apply(rows, changes)),
  };
}

const fileSchema = z.object({
  version: z.literal(VERSION),
  rows: z.array(z.tuple([z.string(), z.object({ text: z.string(), until: z.number() })])),
});

function parseRows(bytes: Uint8Array): Rows {
  try {
    return new Map(fileSchema.parse(JSON.parse(decodeText(bytes))).rows);
  } catch {
    // Starting afresh would forget what was sent and spent.
    const message = `The relay's relay.json is damaged, or is not in version ${VERSION} of its format.`;
    throw new RelayError("RELAY_STATE_DAMAGED", message);
  }
}

/** The errors reach holders, so they name no path. */
function onDisk<Result>(work: () => Promise<Result>): Promise<Result> {
  return work().catch((error: unknown) => {
    if (isPassrootError(error)) throw error;
    throw new RelayError("RELAY_UNAVAILABLE", `The relay cannot use its state folder: ${reasonOf(error)}.`);
  });
}

/** Waits for a little longer than it takes the lock of a killed process to go stale. */
const LOCKING = { stale: 10_000, retries: { retries: 300, factor: 1, minTimeout: 50 }, realpath: false };

/** One file, which is replaced whole under a lock. */
export async function fileTable(folder: string): Promise<Table> {
  const file = path.join(folder, "relay.json");
  const load = (): Promise<Rows> =>
    readFile(file).then(parseRows, (error: unknown): Rows => {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return new Map();
      throw error;
    });

  async function swap(changes: readonly Change[]): Promise<boolean> {
    const lost = new AbortController();
    const release = await lock(file, { ...LOCKING, onCompromised: (error) => lost.abort(error) });
    try {
      const rows = await load();
      if (!apply(rows, changes)) return false;
      lost.signal.throwIfAborted();
      await writeAtomically(file, `${JSON.stringify({ version: VERSION, rows: [...rows] })}\n`);
      lost.signal.throwIfAborted();
      return true;
    } finally {
      await release().catch(() => undefined); // It fails only if the lock was already lost.
    }
  }

  // A folder that cannot be used shows now, and not at the first proof.
  await onDisk(() => mkdir(folder, { recursive: true, mode: 0o700 }).then(() => swap([])));
  return {
    get: (name) => onDisk(async () => textOf(await load(), name)),
    swap: (changes) => onDisk(() => swap(changes)),
  };
}

// Each key has two arguments, its old text and its new one. The time to keep them comes last.
const SWAP = `
for i, name in ipairs(KEYS) do
  if (redis.call("GET", name) or "") ~= ARGV[2 * i - 1] then return 0 end
end
for i, name in ipairs(KEYS) do
  if ARGV[2 * i] == "" then redis.call("DEL", name) else redis.call("SET", name, ARGV[2 * i], "PX", ARGV[#ARGV]) end
end
return 1`;

export function redisTable({ redis, prefix }: Connection): Table {
  const keyOf = (name: string): string => `${prefix}:relay:${name}`;
  const fail = (): Promise<never> => Promise.reject(redisFailed());
  return {
    get: async (name) => (await redis.get(keyOf(name)).catch(fail)) ?? undefined,
    async swap(changes) {
      const keys = changes.map(({ name }) => keyOf(name));
      const texts = changes.flatMap(({ from = "", to = "" }) => [from, to]);
      return (await redis.eval(SWAP, keys.length, ...keys, ...texts, KEEP_MS).catch(fail)) === 1;
    },
  };
}
