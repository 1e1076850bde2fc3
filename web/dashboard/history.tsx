import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Screen } from "../shared/screen";
import { reasonOf, shortKey } from "./claims/wording";
import { Loaded, Row, Rows } from "./components/lists";
import { PAGE_SIZE, Pager } from "./components/pager";
import { Time } from "./components/time";
import { Untrusted } from "./components/untrusted";
import { useResource } from "./resource";
import type { HistoryEntry, Pagination } from "./types";

const ACTIONS: Record<string, string | undefined> = {
  "request.submitted": "Access requested",
  "request.approved": "Agent approved",
  "request.rejected": "Request rejected",
  "request.revoked": "Agent revoked",
  "request.expired": "Request expired",
  "key.created": "API key created",
  "key.revoked": "API key revoked",
  "webhook.abandoned": "A webhook never arrived",
  "policy.updated": "Rules changed",
  "session.opened": "Signed in",
  "session.ended": "Signed out",
  "session.all_ended": "Signed out everywhere",
};

const ACTORS: Record<string, string | undefined> = { owner: "you", policy: "your rules", system: "passroot" };

/** The others read well as they are: `service.created` becomes "Service created". */
const titleOf = (action: string): string =>
  ACTIONS[action] ?? action.replace(/[._]/g, " ").replace(/^./, (letter) => letter.toUpperCase());

function Entry({ entry: { at, actor, action, details } }: { entry: HistoryEntry }): JSX.Element {
  const texts = Object.entries(details).filter((pair): pair is [string, string] => typeof pair[1] === "string");
  const { agent_name, name, origin, public_key, service, reason } = Object.fromEntries(texts);
  const about = [agent_name, name, origin, public_key && shortKey(public_key), service, reason && reasonOf(reason)];
  return (
    <Row title={titleOf(action)}>
      <p class="parts small">{about.map((part, index) => part && <Untrusted key={index} text={part} />)}</p>
      <p class="muted small">
        <Time at={at} />, by {ACTORS[actor] ?? actor.replace("service:", "the service ")}
      </p>
    </Row>
  );
}

export function History({ namespace }: { namespace: string }): JSX.Element {
  const [offset, setOffset] = useState(0);
  const history = useResource<{ events: HistoryEntry[]; pagination: Pagination }>(
    `/namespaces/${namespace}/history?limit=${PAGE_SIZE}&offset=${offset}`,
  );
  return (
    <Screen title="History" lead="Every decision, change and sign-in, newest first.">
      <Loaded resource={history}>
        {({ events, pagination }) => (
          <>
            <Rows empty="Nothing has happened yet.">
              {events.map((entry) => (
                <Entry key={entry.id} entry={entry} />
              ))}
            </Rows>
            <Pager pagination={pagination} onMove={setOffset} />
          </>
        )}
      </Loaded>
    </Screen>
  );
}
