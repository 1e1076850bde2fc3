import { audit } from "./audit";
import type { Owner } from "./context";
import type { Queries } from "./database/types";
import { ApiError } from "./errors";
import { newId } from "./ids";
import type { Limits } from "./limits";

const taken = (namespace: string): ApiError => new ApiError(409, "CONFLICT", `The namespace ${namespace} is taken.`);

export async function refuseTaken(db: Queries, namespace: string): Promise<void> {
  if ((await db.query("select 1 from owners where namespace = $1", [namespace])).length > 0) throw taken(namespace);
}

/** In a transaction, the answer holds until its end. */
export async function refuseFull(db: Queries, { owners }: Limits): Promise<void> {
  await db.query("select pg_advisory_xact_lock(hashtext('owners'))");
  if ((await db.query("select 1 from owners offset $1 limit 1", [owners - 1])).length === 0) return;
  throw new ApiError(403, "OWNER_LIMIT_REACHED", "This service takes no more owners.");
}

/** Makes an owner and their namespace, which `newNamespace` has checked. Throws 409 if it is taken. */
export async function createOwner(tx: Queries, { email, namespace }: Omit<Owner, "id">, at: Date): Promise<Owner> {
  const [owner] = await tx.query<Owner>(
    `insert into owners (id, email, namespace, created_at) values ($1, $2, $3, $4)
     on conflict (namespace) do nothing returning id, email, namespace`,
    [newId("usr"), email, namespace, at],
  );
  if (!owner) throw taken(namespace);
  await audit(tx, { ownerId: owner.id, at, actor: "owner", action: "namespace.created", target: namespace });
  return owner;
}
