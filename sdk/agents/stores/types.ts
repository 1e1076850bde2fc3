export interface Nonce {
  /** The key that signed it. Nonces of different keys never meet. */
  key: string;
  nonce: string;
  /** It is kept at least until this time, inclusive. */
  forgetAtMs: number;
  /** Whose share of the store it takes up. Default: the key's. */
  owner?: string;
}

export interface NonceStore {
  /**
   * Records a nonce, atomically: of any number of copies, one is `fresh`. `full` says that its owner has no room left
   * and nothing was recorded. It throws when the store is down.
   */
  spend(nonce: Nonce, nowMs: number): Promise<"fresh" | "replayed" | "full">;
}

export interface Count {
  /** The requests in this window, this one included. */
  count: number;
  resetAtMs: number;
}

export interface Counter {
  name: string;
  windowMs: number;
  /** Whether anyone can have new counters of this kind made. Those must not crowd out the others. */
  anonymous: boolean;
}

export interface LimitStore {
  /** Counts one request, atomically, in a window that opens with its first. It throws when it cannot. */
  count(counter: Counter, nowMs: number): Promise<Count>;
}
