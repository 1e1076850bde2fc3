// A visitor's way through the store: challenge, then proof, then session. Each step consumes the entry before it, and
// since `consume` is atomic, each happens once however many instances try.
import { withDeadline } from "../backend/deadline";
import { GateError } from "./errors";
import type { Challenge } from "./provider";
import type { SessionAdapter } from "./sessions/adapter";
import { MemorySessionAdapter } from "./sessions/memory";
import { hash, randomToken } from "./tokens";

/** How long a challenge waits for its proof, and then the proof for its claim. */
export const CHALLENGE_SECONDS = 600;
export const STORE_TIMEOUT_MS = 3000;

const VERSION = 1;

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

export class Ledger {
  /** Our own store in memory cannot hang, and is spared a timer for every request. */
  readonly #isLocal: boolean;

  /** `gateId` is in every key, so gates may share a store and nothing else. */
  constructor(
    private readonly store: SessionAdapter,
    private readonly gateId: string,
  ) {
    this.#isLocal = store.constructor === MemorySessionAdapter;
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

  /** The session of a token. `consume` also ends it. */
  session(how: "get" | "consume", token: string): Promise<{ uniqueId?: string } | undefined> {
    return this.#read(how, "session", hash(token));
  }

  #read(how: "get" | "consume", kind: Kind, name: string): Promise<Entry | undefined> {
    return this.#call(() => this.store[how](`${kind}:${this.gateId}:${name}`)).then(parseEntry);
  }

  #write(kind: Kind, name: string, seconds: number, uniqueId?: string): Promise<void> {
    const entry: Entry = { version: VERSION, expiresAtMs: Date.now() + 1000 * seconds, uniqueId };
    return this.#call(() => this.store.set(`${kind}:${this.gateId}:${name}`, JSON.stringify(entry), seconds));
  }

  #call<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#isLocal) return work();
    return withDeadline(STORE_TIMEOUT_MS, (step) => step("store", work())).catch(() => {
      // No cause is kept: a client's error can hold its password.
      throw new GateError("STORE_FAILED", `The session store failed, or took over ${STORE_TIMEOUT_MS} ms.`);
    });
  }
}
