// What the holder is asked to agree to, and whether an earlier agreement covers it.
import { ChainError } from "../../client/errors";
import { registerCircuitOf } from "../../documents/register-circuit";
import type { IdentityRecord, Revealable } from "../../encoding/record";
import type { DisclosureRequest } from "../../encoding/statement";
import { checkPolicy, checkSanctions } from "../../prover/policy-check";
import type { ProofRequest } from "../request";
import type { Facts } from "./facts";
import { ProvingError } from "./faults";
import type { Courier, DisclosureReview, Review } from "./snapshot";
import type { Holder, ProvingOptions } from "./work";

type Means = Pick<ProvingOptions, "network" | "deviceProver" | "remoteProver" | "submit">;

function shownFacts(record: IdentityRecord, reveal: readonly Revealable[]): Partial<IdentityRecord> {
  const fields: string[] = reveal.flatMap((fact) => (fact === "name" ? ["surname", "givenNames"] : [fact]));
  return Object.fromEntries(
    Object.entries(record).filter(([field, value]) => fields.includes(field) && value !== null),
  );
}

function reviewDisclosure(
  request: ProofRequest,
  { policy, reveal = [], context }: DisclosureRequest,
  record: IdentityRecord,
): Omit<DisclosureReview, "sentBy"> {
  return {
    appName: request.appName,
    asker: "endpoint" in request ? { host: new URL(request.endpoint).host } : { consumer: request.consumer },
    policy: structuredClone(policy),
    shown: shownFacts(record, [...(policy.reveal ?? []), ...reveal]),
    user: context.user,
    userData: context.userData,
    ...("callback" in request && request.callback !== undefined && { callbackHost: new URL(request.callback).host }),
  };
}

/** The review, were transactions sent by `courier`. It refuses nothing, so that a refusal can be shown beside it. */
export function draftReview(means: Means, holder: Holder, facts: Facts, courier: Courier): Review {
  const { request, identity, document } = holder;
  const review: Review = { documentType: identity.documentType };
  if (facts.identityPath === undefined) {
    const provedOn = means.deviceProver.canProve(registerCircuitOf(document)) ? "device" : "remote";
    review.registration = { provedOn, sentBy: courier, submitsSigner: !facts.isSignerKnown };
  }
  if (request && facts.terms) {
    const sentBy = "endpoint" in request ? "endpoint" : means.submit === true ? courier : "asker";
    review.disclosure = { ...reviewDisclosure(request, facts.terms, identity.record), sentBy };
  }
  return review;
}

/** Throws if the holder breaks a rule, or has to register and cannot. It asks nobody. */
export function validate(means: Means, holder: Holder, facts: Facts): void {
  const { identity, document } = holder;
  if (facts.terms) checkPolicy({ identity, ...facts.terms });
  if (facts.terms && facts.sanctions) checkSanctions(identity, facts.terms.policy, facts.sanctions);
  if (facts.identityPath) return;

  if (!means.deviceProver.canProve(registerCircuitOf(document)) && !means.remoteProver) {
    throw new ProvingError(
      "NO_PROVER",
      "This device cannot prove this document's registration, and has no remote prover.",
    );
  }
  const canSubmitSigner =
    "signerCertificate" in document && means.network.trustUrl !== undefined && means.network.sender;
  if (!facts.isSignerKnown && !canSubmitSigner) {
    throw new ChainError(
      "SIGNER_UNKNOWN",
      "The registry does not trust the document's signer: ask its operator to enrol it.",
    );
  }
}

export const usesCourier = ({ registration, disclosure }: Review, courier: Courier): boolean =>
  registration?.sentBy === courier || disclosure?.sentBy === courier;

/** Tells whether whoever agreed to one review has agreed to the other. A registration that is done since changes nothing. */
export function covers(agreed: Review, review: Review): boolean {
  const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);
  const [before, now] = [agreed.registration, review.registration];
  const asksNoMore = !now || isSame(before, now) || isSame(before, { ...now, submitsSigner: true });
  return asksNoMore && agreed.documentType === review.documentType && isSame(agreed.disclosure, review.disclosure);
}
