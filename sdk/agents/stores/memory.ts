import { hash } from "node:crypto";
import { assertKnownOptions, BackendError, positiveOption } from "../../backend/errors";
import type { Count, Counter, LimitStore, Nonce, NonceStore } from "./types";

/** An owner may hold one nonce for every so many free places, so that the last places go to those who hold none. */
const FREE_PLACES_PER_NONCE = 4;

/** Of one length whatever a caller sent, and a copy, so that it keeps no request's text alive. */
export const nonceId = ({ key, nonce }: Nonce): string => hash("sha256", `${key.length}:${key}${nonce}`, "base64url");

/** Things by the second in which they end, so that forgetting costs nothing for those that stay. */
class Endings<Thing> {
  readonly #bySecond = new Map<number, Thing[]>();
  #sweptAt = NaN;

  add(thing: Thing, endMs: number): void {
    const second = Math.floor(endMs / 1000);
    const things = this.#bySecond.get(second);
    if (things) things.push(thing);
    else this.#bySecond.set(second, [thing]);
  }

  sweep(nowMs: number, forget: (thing: Thing) => void): void {
    const now = Math.floor(nowMs / 1000);
    if (now === this.#sweptAt) return;
    this.#sweptAt = now;
    for (const [second, things] of this.#bySecond) {
      if (second >= now) continue;
      things.forEach(forget);
      this.#bySecond.delete(second);
    }
  }
}

interface Share {
  owner: string;
  held: number;
}

/** Nonces of one process, lost when it ends. It never drops a live one to make room. */
export class MemoryNonceStore implements NonceStore {
  readonly #nonces = new Map<string, Share>();
  readonly #shares = new Map<string, Share>();
  readonly #endings = new Endings<string>();
  readonly #maxNonces: number;

  /** `maxNonces` is a million by default, of which one owner can have a fifth. */
  constructor(options: { maxNonces?: number } = {}) {
    assertKnownOptions("MemoryNonceStore", options, ["maxNonces"]);
    this.#maxNonces = positiveOption("maxNonces", options.maxNonces ?? 1_000_000);
  }

  spend(nonce: Nonce, nowMs: number): Promise<"fresh" | "replayed" | "full"> {
    this.#endings.sweep(nowMs, this.#forget);
    const id = nonceId(nonce);
    if (this.#nonces.has(id)) return Promise.resolve("replayed");

    const owner = nonce.owner ?? nonce.key;
    const share = this.#shares.get(owner) ?? { owner, held: 0 };
    if (share.held * FREE_PLACES_PER_NONCE >= this.#maxNonces - this.#nonces.size) return Promise.resolve("full");
    if (share.held++ === 0) this.#shares.set(owner, share);
    this.#nonces.set(id, share);
    this.#endings.add(id, nonce.forgetAtMs);
    return Promise.resolve("fresh");
  }

  readonly #forget = (id: string): void => {
    const share = this.#nonces.get(id);
    if (share && --share.held === 0) this.#shares.delete(share.owner);
    this.#nonces.delete(id);
  };
}

/** Counters of one process. It never drops a live one, which would lift a limit. */
export class MemoryLimitStore implements LimitStore {
  readonly #anonymous = { counts: new Map<string, Count>(), endings: new Endings<string>() };
  readonly #known = { counts: new Map<string, Count>(), endings: new Endings<string>() };
  readonly #maxCounters: number;

  /** `maxCounters`, 200,000 by default, holds for addresses and for agents apart. */
  constructor(options: { maxCounters?: number } = {}) {
    assertKnownOptions("MemoryLimitStore", options, ["maxCounters"]);
    this.#maxCounters = positiveOption("maxCounters", options.maxCounters ?? 200_000);
  }

  count({ name, windowMs, anonymous }: Counter, nowMs: number): Promise<Count> {
    const { counts, endings } = anonymous ? this.#anonymous : this.#known;
    endings.sweep(nowMs, (ended) => {
      if ((counts.get(ended)?.resetAtMs ?? 0) <= nowMs) counts.delete(ended);
    });
    let window = counts.get(name);
    if (!window && counts.size >= this.#maxCounters) {
      return Promise.reject(new BackendError("STORE_FULL", `All ${this.#maxCounters} counters are in use.`));
    }
    if (!window || window.resetAtMs <= nowMs) {
      window = { count: 0, resetAtMs: nowMs + windowMs };
      counts.set(name, window);
      endings.add(name, window.resetAtMs);
    }
    return Promise.resolve({ count: ++window.count, resetAtMs: window.resetAtMs });
  }
}
