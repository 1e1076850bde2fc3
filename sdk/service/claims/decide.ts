import type { Owner, Parts } from "../context";
import type { Queries } from "../database/types";
import { ApiError, forbidden, notFound } from "../errors";
import { CLAIM_COLUMNS, type Claim } from "./claim";
import { expireClaims } from "./expire";
import { limitMessage, takeRoom } from "./room";
import { FOLLOWS, moveClaims } from "./transitions";

export async function readOwnClaim(db: Queries, owner: Owner, id: string): Promise<Claim> {
  const [claim] = await db.query<Claim>(`select ${CLAIM_COLUMNS} from claims where claim_id = $1`, [id]);
  if (!claim) throw notFound("claim");
  if (claim.namespace !== owner.namespace) throw forbidden("The claim belongs to another namespace.");
  return claim;
}

/** Gives the claim as decided, and the agents approved at its service before. */
export async function decideClaim(
  parts: Parts,
  owner: Owner,
  id: string,
  to: "approved" | "rejected" | "revoked",
): Promise<{ claim: Claim; agentsBefore: number }> {
  const { db, limits, anchoring } = parts;
  const at = parts.now();
  await expireClaims(parts, at, owner.namespace);

  return db.transaction(async (tx) => {
    const { service } = await readOwnClaim(tx, owner, id);
    const { agents, noApproval } = await takeRoom(tx, limits, owner.namespace, service);
    const [claim] = await moveClaims({ tx, at, anchoring, actor: "owner" }, [id], to);
    if (!claim) {
      const { status } = await readOwnClaim(tx, owner, id);
      throw new ApiError(409, "CONFLICT", `The claim is ${status}, and only one that is ${FOLLOWS[to]} can be ${to}.`);
    }
    // After the move, which this rolls back, so that a claim in the wrong state is told that and not a limit.
    if (to === "approved" && noApproval) {
      const status = noApproval === "agent_limit_reached" ? 409 : 403;
      throw new ApiError(status, noApproval.toUpperCase(), limitMessage(noApproval, limits));
    }
    return { claim, agentsBefore: agents };
  });
}
