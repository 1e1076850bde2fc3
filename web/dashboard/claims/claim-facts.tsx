import type { JSX } from "preact";
import { Facts } from "../../shared/facts";
import { Notice } from "../../shared/notice";
import { Time } from "../components/time";
import { Untrusted } from "../components/untrusted";
import type { Claim } from "../types";
import { nameOf } from "./wording";

/** Keeps what an approval binds apart from what the service merely says. */
export function ClaimFacts({ claim }: { claim: Claim }): JSX.Element {
  const { service, public_key, key_proven, agent_id, subject, agent_ip, status, blockchain_tx_hash } = claim;
  return (
    <>
      <Facts
        rows={[
          ["Service", service],
          ["Agent’s key", <code>{public_key}</code>],
          ["Asked", <Time at={claim.created_at} />],
          status === "pending" && ["Expires", <Time at={claim.expires_at} />],
          blockchain_tx_hash !== null && ["Transaction", <code>{blockchain_tx_hash}</code>],
        ]}
      />
      <div class="hearsay">
        <p class="muted small">The service’s word, not checked</p>
        <Facts
          rows={[
            ["Name", <Untrusted text={nameOf(claim)} />],
            agent_id !== null && ["Id", <Untrusted text={agent_id} />],
            subject !== null && ["Acting for", <Untrusted text={subject} />],
            ["IP address", <Untrusted text={agent_ip} />],
          ]}
        />
      </div>
      {!key_proven && status === "pending" && (
        <Notice tone="warning">The service sent this request without the agent’s own signature.</Notice>
      )}
    </>
  );
}
