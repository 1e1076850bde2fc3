// A visitor's way through the store: challenge, then proof, then session. Each step consumes the entry before it, and
// since `consume` is atomic, each happens once however many instances try.
import { withDeadline } from "../backend/deadline";
import { GateError } from "./errors";
import type { Challenge } from "./provider";
import type { SessionAdapter } from "./sessions/adapter";
import { GET_AT, MemorySessionAdapter } from "./sessions/memory";
import { hash, randomToken } from "./tokens";

/** How long a challenge waits for its proof, and then the proof for its claim. */
export const CHALLENGE_SECONDS = 600;
export const STORE_TIMEOUT_MS = 3000;

const VERSION = 1;
/** A token can keep its whole `Cookie` header alive, so this is small. */
const MAX_SEEN = 2000;

type Kind = "challenge" | "proof" | "session";

interface Entry {
  version: typeof VERSION;
  expiresAtMs: number;
  /** Hashed. A challenge has none. */
  uniqueId?: string;
}

/** Whatever is expired, damaged or of another version counts as absent. */
function parseEntry(text: string | undefined): Entry | undefined {
  if (text === undefined) return undefined;
  try {
    const entry = JSON.parse(text) as Record<string, unknown>;
    const isLive = entry.version === VERSION && typeof entry.expiresAtMs === "number" && entry.expiresAtMs > Date.now();
    return isLive && ["string", "undefined"].includes(typeof entry.uniqueId) ? (entry as unknown as Entry) : undefined;
  } catch {
    return undefined;
  }
}

type Store = Omit<SessionAdapter, "has">;

/** Gives each call a time limit, and keeps no cause of a failure: a client's error can hold its password. */
function guarded(store: Store): Store {
  const call = <Result>(work: () => Promise<Result>): Promise<Result> =>
    withDeadline(STORE_TIMEOUT_MS, (step) => step("store", work())).catch(() => {
      throw new GateError("STORE_FAILED", `The session store failed, or took over ${STORE_TIMEOUT_MS} ms.`);
    });
  return {
    get: (key) => call(() => store.get(key)),
    set: (key, value, ttlSeconds) => call(() => store.set(key, value, ttlSeconds)),
    consume: (key) => call(() => store.consume(key)),
  };
}

/** Not a subclass, which may do anything. */
const isOurMemory = (store: SessionAdapter): store is MemorySessionAdapter =>
  store.constructor === MemorySessionAdapter;

export class Ledger {
  readonly #store: Store;
  readonly #memory: MemorySessionAdapter | undefined;
  /** Spares a returning visitor the hashing and the parsing. The store is still asked every time. */
  readonly #seen = new Map<string, { key: string; text: string; entry: Entry }>();

  /** `gateId` is in every key, so gates may share a store and nothing else. */
  constructor(
    store: SessionAdapter,
    private readonly gateId: string,
  ) {
    // Our own store in memory cannot hang, and is spared a timer for every request.
    this.#memory = isOurMemory(store) ? store : undefined;
    this.#store = this.#memory ?? guarded(store);
  }

  open(id: string): Promise<void> {
    return this.#write("challenge", id, CHALLENGE_SECONDS);
  }

  /** The challenge, if it still awaits a proof. */
  async findOpen(id: string): Promise<Challenge | undefined> {
    const entry = await this.#read("get", "challenge", id);
    return entry && { id, expiresAt: Math.floor(entry.expiresAtMs / 1000) };
  }

  /** Records the first proof of an open challenge, and is false for any other. */
  async prove(id: string, uniqueId: string): Promise<boolean> {
    if (!(await this.#read("consume", "challenge", id))) return false;
    await this.#write("proof", id, CHALLENGE_SECONDS, hash(uniqueId));
    return true;
  }

  async isProven(id: string): Promise<boolean> {
    return (await this.#read("get", "proof", id)) !== undefined;
  }

  /** Trades a proven challenge for the token of a new session. */
  async claim(id: string, seconds: number): Promise<string | undefined> {
    const uniqueId = (await this.#read("consume", "proof", id))?.uniqueId;
    if (uniqueId === undefined) return undefined;
    const token = randomToken();
    await this.#write("session", hash(token), seconds, uniqueId);
    return token;
  }

  /** The hashed id of a token's session. `consume` also ends the session. */
  async visitorOf(token: string, how: "get" | "consume"): Promise<string | undefined> {
    const seen = this.#seen.get(token);
    const key = seen?.key ?? this.#keyOf("session", hash(token));
    const text = await this.#store[how](key);
    if (seen && seen.text === text && seen.entry.expiresAtMs > Date.now()) return seen.entry.uniqueId;
    const entry = parseEntry(text);
    if (this.#seen.size >= MAX_SEEN) this.#seen.clear();
    if (text !== undefined && entry && how === "get") this.#seen.set(token, { key, text, entry });
    return entry?.uniqueId;
  }

  /** As `visitorOf` with `get`, but at once: for a token that it has passed before, while the store in memory agrees. */
  recall(token: string): string | undefined {
    const seen = this.#memory && this.#seen.get(token);
    if (!seen) return undefined;
    const nowMs = Date.now();
    const holds = seen.entry.expiresAtMs > nowMs && this.#memory[GET_AT](seen.key, nowMs) === seen.text;
    return holds ? seen.entry.uniqueId : undefined;
  }

  #keyOf(kind: Kind, name: string): string {
    return `${kind}:${this.gateId}:${name}`;
  }

  async #read(how: "get" | "consume", kind: Kind, name: string): Promise<Entry | undefined> {
    return parseEntry(await this.#store[how](this.#keyOf(kind, name)));
  }

  async #write(kind: Kind, name: string, seconds: number, uniqueId?: string): Promise<void> {
    const entry: Entry = { version: VERSION, expiresAtMs: Date.now() + 1000 * seconds, uniqueId };
    await this.#store.set(this.#keyOf(kind, name), JSON.stringify(entry), seconds);
  }
}
