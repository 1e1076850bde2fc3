import { json, OWN_HEADERS, wantsJson } from "./http";
import { CHALLENGE_SECONDS } from "./ledger";
import { renderPage } from "./page/render";
import type { Challenge, ChallengeView } from "./provider";
import { askProvider, publicError, type Site } from "./site";
import { challengeIdOf, randomToken, watchKeyOf } from "./tokens";

/** A provider that fails is left out, unless all do. */
async function offersFor(site: Site, challenge: Challenge): Promise<ChallengeView["offers"]> {
  const outcomes = await Promise.allSettled(
    [...site.providers].map(async ([name, provider]) => {
      const { label, link, note } = await askProvider(15, provider.offer(challenge));
      return { provider: name, label, link, note, ...(provider.begin && { beginUrl: site.pathTo(`/begin/${name}`) }) };
    }),
  );
  const offers = outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
  const faults = outcomes.flatMap((outcome): unknown[] => (outcome.status === "rejected" ? [outcome.reason] : []));
  for (const fault of faults.slice(offers.length === 0 ? 1 : 0)) publicError(site, fault);
  if (offers.length === 0) throw faults[0];
  return offers;
}

export async function openChallenge(site: Site): Promise<ChallengeView> {
  const token = randomToken();
  const watchKey = watchKeyOf(token);
  const challenge = { id: challengeIdOf(watchKey), expiresAt: Math.floor(Date.now() / 1000) + CHALLENGE_SECONDS };
  await site.ledger.open(challenge.id);
  return {
    ...challenge,
    expiresIn: CHALLENGE_SECONDS,
    asked: [...site.asked],
    offers: await offersFor(site, challenge),
    eventsUrl: `${site.pathTo("/sse")}&watch=${watchKey}`,
    claimUrl: site.pathTo("/claim"),
    token,
  };
}

/** Status 511, with the page or with JSON. */
export function challengeResponse(site: Site, request: Request, view: ChallengeView): Response {
  if (wantsJson(request)) return json(511, { status: "pending", version: 1, ...view });
  const { html, contentSecurityPolicy } = renderPage(view, site.config.domain);
  const headers = {
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": contentSecurityPolicy,
    "referrer-policy": "same-origin",
    ...OWN_HEADERS,
  };
  return new Response(html, { status: 511, headers });
}
