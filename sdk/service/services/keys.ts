import { hash, randomBytes } from "node:crypto";
import type { CallingService } from "../context";
import type { Queries } from "../database/types";

const KEY = /^sk_live_[0-9a-f]{48}$/;
const SHOWN_LENGTH = 12;

/** A key has 192 random bits, so a quick hash is enough. */
const hashOf = (key: string): string => hash("sha256", key);

export function newApiKey(): { key: string; keyHash: string; keyPrefix: string } {
  const key = `sk_live_${randomBytes(24).toString("hex")}`;
  return { key, keyHash: hashOf(key), keyPrefix: key.slice(0, SHOWN_LENGTH) };
}

/** It is looked up each time, so that a revocation holds at once on every instance. */
export async function serviceOfKey(db: Queries, key = ""): Promise<CallingService | undefined> {
  if (!KEY.test(key)) return undefined;
  const [service] = await db.query<CallingService>(
    `select s.id, s.slug, k.id as "keyId" from api_keys k join services s on s.id = k.service_id
     where k.key_hash = $1 and k.revoked_at is null and s.deleted_at is null`,
    [hashOf(key)],
  );
  return service;
}
