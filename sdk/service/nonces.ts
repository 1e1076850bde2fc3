import { nonceId } from "../agents/stores/memory";
import type { Nonce, NonceStore } from "../agents/stores/types";
import type { Queries } from "./database/types";

/** A nonce outlives its signature by this much, since another instance's clock may be behind. */
const CLOCK_MARGIN_MS = 60_000;

/** Nonces that hold across restarts and instances. It is never full: the rate limits bound what a caller adds. */
export class DatabaseNonceStore implements NonceStore {
  constructor(private readonly db: Queries) {}

  async spend(nonce: Nonce, nowMs: number): Promise<"fresh" | "replayed"> {
    const written = await this.db.query(
      `insert into nonces (id, forget_at) values ($1, $2)
       on conflict (id) do update set forget_at = excluded.forget_at where nonces.forget_at < $3 returning id`,
      [nonceId(nonce), new Date(nonce.forgetAtMs + CLOCK_MARGIN_MS), new Date(nowMs)],
    );
    return written.length > 0 ? "fresh" : "replayed";
  }

  async sweep(now: Date): Promise<void> {
    await this.db.query("delete from nonces where forget_at < $1", [now]);
  }
}
