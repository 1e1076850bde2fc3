import type { Queries } from "../database/types";
import { notFound } from "../errors";
import type { Limits } from "../limits";
import { policyShape, type Policy } from "./policy";

export type LimitReached = "agent_limit_reached" | "service_limit_reached" | "max_pending_reached";

interface Room {
  policy: Policy;
  /** The agents approved at this service. */
  agents: number;
  /** What stands in the way of one more approval at this service, and of one more pending claim. */
  noApproval?: Exclude<LimitReached, "max_pending_reached">;
  noPending?: "max_pending_reached";
}

/** Locks the namespace until the transaction ends, so that no other can use up the room that this one counts on. */
export async function takeRoom(tx: Queries, limits: Limits, namespace: string, service: string): Promise<Room> {
  const [owner] = await tx.query("select policy from owners where namespace = $1 for no key update", [namespace]);
  if (!owner) throw notFound("namespace");
  const live = await tx.query<{ service: string; status: string; count: number }>(
    `select service, status, count(*) as count from claims
     where namespace = $1 and status in ('pending', 'approved') group by service, status`,
    [namespace],
  );
  const approved = live.filter(({ status }) => status === "approved");
  const agents = approved.find((group) => group.service === service)?.count ?? 0;
  const pending = live.reduce((sum, { status, count }) => sum + (status === "pending" ? count : 0), 0);

  const room: Room = { policy: policyShape.parse(owner.policy), agents };
  if (agents >= limits.agentsPerService) room.noApproval = "agent_limit_reached";
  if (agents === 0 && approved.length >= limits.servicesPerNamespace) room.noApproval = "service_limit_reached";
  if (pending >= limits.pendingPerNamespace) room.noPending = "max_pending_reached";
  return room;
}

export const limitMessage = (limit: LimitReached, limits: Limits): string =>
  ({
    agent_limit_reached: `The namespace has its limit of ${limits.agentsPerService} approved agents at this service.`,
    service_limit_reached: `The namespace has agents at its limit of ${limits.servicesPerNamespace} services.`,
    max_pending_reached: `The namespace has its limit of ${limits.pendingPerNamespace} pending requests.`,
  })[limit];
