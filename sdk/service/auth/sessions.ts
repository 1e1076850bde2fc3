import { createHash, randomBytes } from "node:crypto";
import type { Owner, Session } from "../context";
import type { Queries } from "../database/types";
import { readToken, signToken } from "./token";

export const SESSION_SECONDS = 7 * 24 * 3600;
/** One more ends the oldest. */
const SESSIONS_PER_OWNER = 20;
const KEY_NAME = "owner-token";

const hashOf = (sessionId: string): string => createHash("sha256").update(sessionId).digest("hex");

async function findKey(db: Queries): Promise<Uint8Array | undefined> {
  const [row] = await db.query<{ value: Uint8Array }>("select value from secrets where name = $1", [KEY_NAME]);
  return row?.value;
}

/** Of instances that make the first key at once, all get the same one. */
async function makeKey(db: Queries): Promise<Uint8Array> {
  const [{ value }] = (await db.query(
    `insert into secrets (name, value) values ($1, $2)
     on conflict (name) do update set value = secrets.value returning value`,
    [KEY_NAME, randomBytes(32)],
  )) as [{ value: Uint8Array }];
  return value;
}

/** The session ends with the passkey that opened it. */
export async function openSession(
  db: Queries,
  owner: Owner,
  now: Date,
  passkeyId?: string,
): Promise<{ token: string }> {
  const key = (await findKey(db)) ?? (await makeKey(db));
  const sessionId = randomBytes(32).toString("base64url");
  const expiresAt = new Date(now.getTime() + SESSION_SECONDS * 1000);
  await db.query(
    `delete from sessions where owner_id = $1 and id_hash not in
       (select id_hash from sessions where owner_id = $1 and expires_at > $2 order by opened_at desc limit $3)`,
    [owner.id, now, SESSIONS_PER_OWNER - 1],
  );
  await db.query(
    "insert into sessions (id_hash, owner_id, passkey_id, opened_at, expires_at) values ($1, $2, $3, $4, $5)",
    [hashOf(sessionId), owner.id, passkeyId ?? null, now, expiresAt],
  );
  return { token: await signToken(key, { owner, sessionId, issuedAt: now, expiresAt }) };
}

type Finding = { owner: Owner; session: Session } | { fault: "ended" | "invalid" };

/** The owner comes from the session's row, and never from what the token says. */
export async function findSession(db: Queries, token: string, now: Date): Promise<Finding> {
  const key = await findKey(db);
  if (!key) return { fault: "invalid" };
  const reading = await readToken(key, token, now);
  if ("fault" in reading) return { fault: reading.fault === "expired" ? "ended" : "invalid" };
  const idHash = hashOf(reading.sessionId);
  const [row] = await db.query<Owner & { openedAt: Date }>(
    `select o.id, o.email, o.namespace, s.opened_at as "openedAt" from sessions s join owners o on o.id = s.owner_id
     where s.id_hash = $1 and s.expires_at > $2`,
    [idHash, now],
  );
  if (!row) return { fault: "ended" };
  const { openedAt, ...owner } = row;
  return { owner, session: { idHash, openedAt } };
}

export async function endSession(db: Queries, { idHash }: Session): Promise<void> {
  await db.query("delete from sessions where id_hash = $1", [idHash]);
}

export async function endAllSessions(db: Queries, owner: Owner): Promise<void> {
  await db.query("delete from sessions where owner_id = $1", [owner.id]);
}
