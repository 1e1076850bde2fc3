import type { ComponentChildren, JSX } from "preact";
import { Row } from "../components/lists";
import { Time } from "../components/time";
import { Untrusted } from "../components/untrusted";
import type { Claim } from "../types";
import { nameOf, reasonOf, shortKey } from "./wording";

const TONES = { pending: "warning", approved: "good", rejected: "plain", revoked: "danger", expired: "plain" };

export const aboutClaim = (claim: Claim): string => `${nameOf(claim)} at ${claim.service}`;

export function ClaimRow({ claim, children }: { claim: Claim; children?: ComponentChildren }): JSX.Element {
  const { service, public_key, status, reason, blockchain_tx_status: anchor } = claim;
  const [verb, at] = claim.revoked_at
    ? ["Revoked", claim.revoked_at]
    : claim.approved_at
      ? ["Approved", claim.approved_at]
      : ["Asked", claim.created_at];
  return (
    <Row
      title={
        <>
          <Untrusted text={nameOf(claim)} /> <span class={`badge ${TONES[status]}`}>{status}</span>
        </>
      }
      actions={children}
    >
      <p class="parts small" translate={false}>
        <span>{service}</span>
        <code>{shortKey(public_key)}</code>
      </p>
      <p class="parts muted small">
        <span>
          {verb} <Time at={at} />
        </span>
        {reason !== null && <span>{reasonOf(reason)}</span>}
        {anchor !== null && <span>on chain: {anchor}</span>}
      </p>
    </Row>
  );
}
