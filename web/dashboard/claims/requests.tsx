import type { JSX } from "preact";
import { Screen } from "../../shared/screen";
import { useDialogs } from "../components/dialog";
import { Loaded, Rows } from "../components/lists";
import type { Resource } from "../resource";
import type { Claim, ClaimPage } from "../types";
import { aboutClaim, ClaimRow } from "./claim-row";
import { Decision } from "./decision";

export function Requests({ namespace, pending }: { namespace: string; pending: Resource<ClaimPage> }): JSX.Element {
  const { open } = useDialogs();
  const button = (claim: Claim, verb: "approve" | "reject", label: string): JSX.Element => (
    <button
      type="button"
      class={verb === "approve" ? "button compact primary" : "button compact"}
      aria-label={`${label} ${aboutClaim(claim)}`}
      onClick={() => open(<Decision claim={claim} verb={verb} />)}
    >
      {label}
    </button>
  );
  return (
    <Screen
      title="Requests"
      lead="Agents that ask to use a service in your name. Anyone can ask: approve only your own."
    >
      <Loaded resource={pending}>
        {({ claims }) => (
          <Rows
            empty={`Nothing is waiting. A request appears here when a service asks about an agent of ${namespace}.`}
          >
            {claims.map((claim) => (
              <ClaimRow key={claim.claim_id} claim={claim}>
                {button(claim, "approve", "Approve")}
                {button(claim, "reject", "Reject")}
              </ClaimRow>
            ))}
          </Rows>
        )}
      </Loaded>
    </Screen>
  );
}
