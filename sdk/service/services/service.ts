import { z } from "@hono/zod-openapi";
import { audit } from "../audit";
import type { ServiceContext } from "../context";
import type { Queries } from "../database/types";
import { notFound } from "../errors";
import { id, time } from "../shapes";

export const serviceShape = z
  .object({
    id: z.string(),
    name: z.string(),
    slug: z.string(),
    domain: z.string().describe("Its owner's word."),
    description: z.string(),
    created_at: time,
  })
  .openapi("Service");

export type Service = z.infer<typeof serviceShape>;

export const SERVICE_COLUMNS = Object.keys(serviceShape.shape).join(", ");

export const serviceParams = z.object({ serviceId: id });

/** The service in the path. Another owner's is as absent as one that never was. */
export async function readOwnService(c: ServiceContext, db: Queries = c.var.parts.db, lock = ""): Promise<Service> {
  const [service] = await db.query<Service>(
    `select ${SERVICE_COLUMNS} from services where id = $1 and owner_id = $2 and deleted_at is null ${lock}`,
    [c.req.param("serviceId"), c.var.owner.id],
  );
  if (!service) throw notFound("service");
  return service;
}

/** An owner's change to a service, under way. */
export interface Change {
  tx: Queries;
  at: Date;
  service: Service;
  /** Writes to the owner's history. */
  note: (action: string, target: string, details?: object) => Promise<void>;
}

export function changeOf(c: ServiceContext, tx: Queries, service: Service): Change {
  const at = c.var.parts.now();
  const entry = { ownerId: c.var.owner.id, at, actor: "owner" };
  const note: Change["note"] = (action, target, details) =>
    audit(tx, { ...entry, action, target, details: { service: service.slug, ...details } });
  return { tx, at, service, note };
}

/** Runs `work` in a transaction that holds the service in the path, so that its limits hold against a race. */
export const changeService = <Result>(c: ServiceContext, work: (change: Change) => Promise<Result>): Promise<Result> =>
  c.var.parts.db.transaction(async (tx) => work(changeOf(c, tx, await readOwnService(c, tx, "for no key update"))));
