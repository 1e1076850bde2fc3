import { expect } from "chai";
import { x511, type ChallengeView, type Disclosures, type Gate, type Provider } from "../../sdk/gate";
import { policyOf } from "../../sdk/gate/disclosures";

export const DOMAIN = "https://shop.example";
export const CHALLENGE = { id: "0f8fad5b-d9cb-469f-a165-70867728950e", expiresAt: 1_900_000_000 };

export const gateOf = (provider: Provider, config: object = {}): Gate =>
  x511({ domain: DOMAIN, basePath: "/x511", disclosures: { minAge: 18 }, providers: [provider], ...config });

/** A provider at work with no gate around it, so that nothing but its own checks can refuse. */
export const started = (provider: Provider, disclosures: Disclosures, { origin = DOMAIN, dev = true } = {}) =>
  provider.start({
    origin,
    dev,
    callbackUrl: `${origin}/verify/${provider.name}`,
    disclosures,
    policy: policyOf(disclosures),
  });

export async function challengeAt(gate: Gate): Promise<ChallengeView> {
  const result = await gate.verified(new Request(`${gate.config.domain}/adults`));
  if (result.type !== "pending" || !result.challenge) expect.fail(await result["response"]?.text());
  return result.challenge;
}

export async function post(gate: Gate, url: string, body: unknown) {
  const { domain } = gate.config;
  const headers = { origin: domain, "content-type": "application/json" };
  const response = await gate.verify(
    new Request(new URL(url, domain), { method: "POST", headers, body: JSON.stringify(body) }),
  );
  return { httpStatus: response.status, ...(await response.json()) };
}

export const selfAppIn = (link: string) => JSON.parse(new URL(link).searchParams.get("selfApp"));
