import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Screen } from "../../shared/screen";
import { Dialog, useDialogs } from "../components/dialog";
import { Action, Loaded, Rows } from "../components/lists";
import { PAGE_SIZE, Pager } from "../components/pager";
import { useResource } from "../resource";
import type { Claim, ClaimPage } from "../types";
import { ClaimFacts } from "./claim-facts";
import { aboutClaim, ClaimRow } from "./claim-row";
import { Decision } from "./decision";

const STATUSES = { approved: "Approved", revoked: "Revoked", rejected: "Rejected", expired: "Expired" };

function Details({ claim }: { claim: Claim }): JSX.Element {
  const { close } = useDialogs();
  return (
    <Dialog title="The request">
      <ClaimFacts claim={claim} />
      <button type="button" class="button" onClick={() => close()}>
        Close
      </button>
    </Dialog>
  );
}

function Claims({ namespace, status }: { namespace: string; status: string }): JSX.Element {
  const { open } = useDialogs();
  const [offset, setOffset] = useState(0);
  const page = useResource<ClaimPage>(
    `/namespaces/${namespace}/claims?status=${status}&limit=${PAGE_SIZE}&offset=${offset}`,
  );
  const revoke = (claim: Claim): void => open(<Decision claim={claim} verb="revoke" />);
  return (
    <Loaded resource={page}>
      {({ claims, pagination }) => (
        <>
          <Rows empty={`None is ${status}.`}>
            {claims.map((claim) => (
              <ClaimRow key={claim.claim_id} claim={claim}>
                <Action label="Details" about={aboutClaim(claim)} onPress={() => open(<Details claim={claim} />)} />
                {claim.status === "approved" && (
                  <Action label="Revoke" about={aboutClaim(claim)} kind="danger" onPress={() => revoke(claim)} />
                )}
              </ClaimRow>
            ))}
          </Rows>
          <Pager pagination={pagination} onMove={setOffset} />
        </>
      )}
    </Loaded>
  );
}

export function Agents({ namespace }: { namespace: string }): JSX.Element {
  const [status, setStatus] = useState("approved");
  return (
    <Screen title="Agents" lead="Who may use which service, and who may not.">
      <div class="filters" role="group" aria-label="Show">
        {Object.entries(STATUSES).map(([value, label]) => (
          <button key={value} type="button" aria-pressed={value === status} onClick={() => setStatus(value)}>
            {label}
          </button>
        ))}
      </div>
      <Claims key={status} namespace={namespace} status={status} />
    </Screen>
  );
}
