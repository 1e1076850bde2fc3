import type { CallingService, Parts } from "../context";
import type { Queries } from "../database/types";
import { ApiError, forbidden } from "../errors";
import { DatabaseNonceStore } from "../nonces";
import { CLAIM_COLUMNS, type Claim } from "./claim";
import { expireClaims } from "./expire";
import { autoApproves } from "./policy";
import { limitMessage, takeRoom } from "./room";
import { moveClaims, openClaim, type NewClaim } from "./transitions";

const NONCE_LIFE_MS = 600_000;

interface Submission {
  claim: NewClaim;
  nonce: string;
  caller: CallingService;
  address: string;
}

interface Submitted extends Pick<Claim, "claim_id" | "status"> {
  created: boolean;
  message: string;
}

async function latestOf(tx: Queries, { namespace, public_key, service }: NewClaim): Promise<Claim | undefined> {
  const [latest] = await tx.query<Claim>(
    `select ${CLAIM_COLUMNS} from claims where namespace = $1 and public_key = $2 and service = $3
     order by position desc limit 1`,
    [namespace, public_key, service],
  );
  return latest;
}

/** Once an owner has refused a key at any service, no rule approves it: only they can. */
async function wasRefused(tx: Queries, { namespace, public_key }: NewClaim): Promise<boolean> {
  const refused = await tx.query(
    `select 1 from claims where namespace = $1 and public_key = $2
     and status in ('rejected', 'revoked') and reason is null limit 1`,
    [namespace, public_key],
  );
  return refused.length > 0;
}

/** Gives the agent's live claim, or else makes a new one. A claim that has ended is never reopened. */
export async function submitClaim(parts: Parts, { claim, nonce, caller, address }: Submission): Promise<Submitted> {
  const { db, limits, anchoring } = parts;
  const at = parts.now();
  await expireClaims(parts, at, claim.namespace);

  return db.transaction(async (tx) => {
    // Deleting the service waits for this, and so misses no claim.
    const live = await tx.query("select 1 from services where id = $1 and deleted_at is null for share", [caller.id]);
    if (live.length === 0) throw forbidden("The service has been deleted.");
    const spent = { key: caller.id, nonce, forgetAtMs: at.getTime() + NONCE_LIFE_MS };
    if ((await new DatabaseNonceStore(tx).spend(spent, at.getTime())) !== "fresh") {
      throw new ApiError(409, "NONCE_REPLAY", "The body's nonce has been used before.");
    }
    const { policy, noApproval, noPending } = await takeRoom(tx, limits, claim.namespace, claim.service);
    if (policy.blocked_services.includes(claim.service)) throw forbidden("The namespace has blocked this service.");

    const latest = await latestOf(tx, claim);
    if (latest?.status === "pending" || latest?.status === "approved") {
      return { ...latest, created: false, message: `This key's request is already ${latest.status}.` };
    }
    const approves =
      autoApproves(policy, { service: claim.service, address, keyProven: claim.key_proven }) &&
      !(await wasRefused(tx, claim));
    const limit = noApproval ?? (approves ? undefined : noPending);
    // A gateway asks again with each call of its agent, which must not fill the owner's history.
    if (limit && latest?.reason === limit) return { ...latest, created: false, message: limitMessage(limit, limits) };

    const act = { tx, at, anchoring };
    const { claim_id } = await openClaim({ ...act, actor: `service:${claim.service}` }, claim);
    if (limit) {
      await moveClaims({ ...act, actor: "system" }, [claim_id], "rejected", limit);
      return { claim_id, status: "rejected", created: true, message: limitMessage(limit, limits) };
    }
    if (!approves) return { claim_id, status: "pending", created: true, message: "The request waits for its owner." };
    await moveClaims({ ...act, actor: "policy" }, [claim_id], "approved");
    return { claim_id, status: "approved", created: true, message: "A rule of the owner's approved the request." };
  });
}
