// An owner's passkeys in the database. The functions that write belong in a transaction.
import { audit } from "../audit";
import type { Owner } from "../context";
import type { Queries } from "../database/types";
import { ApiError, notFound } from "../errors";
import type { Passkey } from "./shapes";
import { notAccepted, type Enrolled } from "./webauthn";

const PASSKEYS_PER_OWNER = 10;

interface Change {
  tx: Queries;
  owner: Owner;
  at: Date;
}

export const listPasskeys = (db: Queries, owner: Owner): Promise<Passkey[]> =>
  db.query(
    `select id, name, device_type, backed_up, created_at, last_used_at from passkeys where owner_id = $1
     order by created_at, id`,
    [owner.id],
  );

export async function findPasskey(db: Queries, id: string): Promise<(Enrolled & { owner: Owner }) | undefined> {
  const [passkey] = await db.query<Enrolled & { owner: Owner }>(
    `select p.id, public_key as "publicKey", counter, transports, device_type as "deviceType", backed_up as "backedUp",
       jsonb_build_object('id', o.id, 'email', email, 'namespace', namespace) as owner
     from passkeys p join owners o on o.id = p.owner_id where p.id = $1`,
    [id],
  );
  return passkey;
}

/** Changes to one owner's passkeys take turns, so that two at once can neither pass the limit nor leave none. */
async function lockPasskeys({ tx, owner }: Change): Promise<Passkey[]> {
  await tx.query("select 1 from owners where id = $1 for no key update", [owner.id]);
  return listPasskeys(tx, owner);
}

const record = ({ tx, owner, at }: Change, action: string, target: string, name: string): Promise<void> =>
  audit(tx, { ownerId: owner.id, at, actor: "owner", action, target, details: { name } });

export function refusePastLimit(passkeys: readonly Passkey[]): void {
  if (passkeys.length < PASSKEYS_PER_OWNER) return;
  throw new ApiError(400, "PASSKEY_LIMIT_REACHED", `The limit is ${PASSKEYS_PER_OWNER} passkeys: remove one first.`);
}

export async function addPasskey(change: Change, passkey: Enrolled, name: string): Promise<void> {
  refusePastLimit(await lockPasskeys(change));
  const { id, publicKey, counter, transports, deviceType, backedUp } = passkey;
  const added = await change.tx.query(
    `insert into passkeys (id, owner_id, name, public_key, counter, transports, device_type, backed_up, created_at)
     values ($1, $2, $3, $4, $5, $6, $7, $8, $9) on conflict (id) do nothing returning 1`,
    [id, change.owner.id, name, Buffer.from(publicKey), counter, transports, deviceType, backedUp, change.at],
  );
  if (added.length === 0) throw new ApiError(409, "CONFLICT", "This passkey is registered already.");
  await record(change, "passkey.added", id, name);
}

/** The counter was compared before the transaction, so it is compared again here. */
export async function notePasskeyUse(change: Change, { id, counter, backedUp }: Enrolled): Promise<void> {
  const [used] = await change.tx.query<{ name: string }>(
    `update passkeys set counter = $2, backed_up = $3, last_used_at = $4
     where id = $1 and (counter < $2 or counter = 0) returning name`,
    [id, counter, backedUp, change.at],
  );
  if (!used) throw notAccepted("it was removed, or used elsewhere, at the same moment");
  await record(change, "session.opened", id, used.name);
}

export async function renamePasskey(change: Change, id: string, name: string): Promise<void> {
  const sql = "update passkeys set name = $3 where id = $1 and owner_id = $2 returning 1";
  if ((await change.tx.query(sql, [id, change.owner.id, name])).length === 0) throw notFound("passkey");
  await record(change, "passkey.renamed", id, name);
}

/** Ends the sessions that it opened. */
export async function removePasskey(change: Change, id: string): Promise<void> {
  const passkeys = await lockPasskeys(change);
  const passkey = passkeys.find((own) => own.id === id);
  if (!passkey) throw notFound("passkey");
  if (passkeys.length === 1) throw new ApiError(400, "LAST_PASSKEY", "This is your only passkey: add another first.");
  await change.tx.query("delete from passkeys where id = $1", [id]);
  await record(change, "passkey.removed", id, passkey.name);
}
