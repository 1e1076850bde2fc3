// The routes by which a proof arrives, and by which its browser claims it.
import { cookieWith } from "./cookie";
import { GateError, STATUSES } from "./errors";
import { failure, readJson, success } from "./http";
import type { Challenge, StartedProvider } from "./provider";
import { askProvider, publicError, type Site } from "./site";
import { challengeIdOf, isChallengeId, isToken, watchKeyOf } from "./tokens";

/** The time from a claim to the one request that it admits. */
const ONE_SHOT_SECONDS = 60;

const closed = (): GateError =>
  new GateError("CHALLENGE_CLOSED", "The challenge has expired, has been answered, or is not this gate's.");

/** Checking a proof is costly, so it is done only for an open challenge, and within the rate limits. */
async function admit(site: Site, request: Request, id: string): Promise<Challenge> {
  const challenge = await site.ledger.findOpen(id);
  if (!challenge) throw closed();
  site.countCallback(request, id);
  return challenge;
}

async function settle(site: Site, id: string, uniqueId: unknown): Promise<void> {
  if (typeof uniqueId !== "string" || uniqueId === "") {
    throw new GateError("PROVIDER_FAILED", "The provider passed a proof and gave no unique id.");
  }
  if (!(await site.ledger.prove(id, uniqueId))) throw closed();
}

export async function takeCallback(site: Site, provider: StartedProvider, request: Request): Promise<Response> {
  try {
    const body = await readJson(request, provider.maxBodyBytes ?? 65_536);
    const id = provider.challengeOf?.(body);
    if (!isChallengeId(id)) throw new GateError("MALFORMED_REQUEST", "The body names no challenge.");
    await admit(site, request, id);
    const proven = await askProvider(60, provider.verify?.(body));
    if (proven?.challengeId !== id) throw new GateError("PROOF_REFUSED", "The proof is for another challenge.");
    await settle(site, id, proven.uniqueId);
    return success();
  } catch (thrown) {
    const error = publicError(site, thrown);
    return failure(error, [400, 403, 410].includes(STATUSES[error.code]) ? provider.refusalStatus : undefined);
  }
}

/** The challenge whose token the gate's own page has sent. */
async function challengeOfPage({ config }: Site, request: Request): Promise<string> {
  // Another site could otherwise send a token of its own, and sign the visitor in as somebody else.
  if (request.headers.get("origin") !== config.domain) {
    throw new GateError("WRONG_ORIGIN", `This works only from a page of ${config.domain}.`);
  }
  const { token } = Object(await readJson(request, 1024)) as { token?: unknown };
  if (!isToken(token)) throw new GateError("MALFORMED_REQUEST", "The body must hold the challenge's token.");
  return challengeIdOf(watchKeyOf(token));
}

export async function begin(site: Site, provider: StartedProvider, request: Request): Promise<Response> {
  const challenge = await admit(site, request, await challengeOfPage(site, request));
  const onProof = (uniqueId: string): Promise<void> =>
    settle(site, challenge.id, uniqueId).catch((error: unknown) => Promise.reject(publicError(site, error)));
  return success({ link: await askProvider(15, provider.begin?.(challenge, onProof)) });
}

export async function claim(site: Site, request: Request): Promise<Response> {
  const { mode, dev } = site.config;
  const seconds = mode.type === "session" ? mode.ttl : ONE_SHOT_SECONDS;
  const token = await site.ledger.claim(await challengeOfPage(site, request), seconds);
  if (token === undefined) {
    throw new GateError("NOTHING_TO_CLAIM", "The challenge has no proof yet, has been claimed, or has expired.");
  }
  return success({}, { "set-cookie": cookieWith(request, { tag: site.tag, token }, seconds, !dev) });
}
