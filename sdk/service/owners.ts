import { audit } from "./audit";
import type { Owner } from "./context";
import type { Queries } from "./database/types";
import { ApiError } from "./errors";
import { newId } from "./ids";

const taken = (namespace: string): ApiError => new ApiError(409, "CONFLICT", `The namespace ${namespace} is taken.`);

export async function refuseTaken(db: Queries, namespace: string): Promise<void> {
  if ((await db.query("select 1 from owners where namespace = $1", [namespace])).length > 0) throw taken(namespace);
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
