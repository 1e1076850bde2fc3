import type { Parts } from "../context";
import { ApiError } from "../errors";

export const CHALLENGE_MS = 5 * 60_000;

/** A challenge is good for one purpose and one subject: a namespace with its email, or a session. */
export type Ceremony = { purpose: "login"; subject: "" } | { purpose: "signup" | "passkey"; subject: string };

export async function keepChallenge({ db, now }: Parts, challenge: string, ceremony: Ceremony): Promise<void> {
  const at = now();
  await db.query("delete from challenges where expires_at <= $1", [at]);
  await db.query("insert into challenges (challenge, purpose, subject, expires_at) values ($1, $2, $3, $4)", [
    challenge,
    ceremony.purpose,
    ceremony.subject,
    new Date(at.getTime() + CHALLENGE_MS),
  ]);
}

/** Of any number of callers, on any instances, one gets through. */
export async function spendChallenge({ db, now }: Parts, challenge: string, ceremony: Ceremony): Promise<void> {
  const spent = await db.query(
    "delete from challenges where challenge = $1 and purpose = $2 and subject = $3 and expires_at > $4 returning 1",
    [challenge, ceremony.purpose, ceremony.subject, now()],
  );
  if (spent.length > 0) return;
  throw new ApiError(400, "CHALLENGE_EXPIRED", "The challenge is used, too old or for another request: start again.");
}
