import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Account } from "./account/account";
import { Agents } from "./claims/agents";
import { Requests } from "./claims/requests";
import { Dialogs } from "./components/dialog";
import { Shell } from "./components/shell";
import { History } from "./history";
import { POLL_MS, useResource } from "./resource";
import { ServiceScreen } from "./services/service";
import { Services } from "./services/services";
import type { ClaimPage, User } from "./types";

const TABS = { requests: "Requests", agents: "Agents", services: "Services", history: "History", account: "Account" };

interface Place {
  tab: keyof typeof TABS;
  id?: string;
}

/** The id goes into a path, so a link can put nothing but word characters there. */
function readPlace(): Place {
  const [, tab = "", id] = /^#\/(\w+)(?:\/(\w+))?$/.exec(window.location.hash) ?? [];
  return Object.hasOwn(TABS, tab) ? { tab: tab as Place["tab"], id } : { tab: "requests" };
}

function usePlace(): Place {
  const [place, setPlace] = useState(readPlace);
  useEffect(() => {
    const follow = (): void => setPlace(readPlace());
    window.addEventListener("hashchange", follow);
    return () => window.removeEventListener("hashchange", follow);
  }, []);
  return place;
}

function Tabs({ current, waiting }: { current: string; waiting: number }): JSX.Element {
  return (
    <nav class="tabs" aria-label="Dashboard">
      {Object.entries(TABS).map(([tab, label]) => (
        <a key={tab} href={`#/${tab}`} aria-current={tab === current ? "page" : undefined}>
          {label}
          {tab === "requests" && waiting > 0 && <span class="count"> {waiting}</span>}
        </a>
      ))}
      <span class="visually-hidden" role="status">
        {waiting > 0 && `Requests waiting: ${waiting}`}
      </span>
    </nav>
  );
}

export function Home({ user, onSignedOut }: { user: User; onSignedOut: () => void }): JSX.Element {
  const { tab, id } = usePlace();
  const { namespace } = user;
  const pending = useResource<ClaimPage>(`/namespaces/${namespace}/claims?status=pending&limit=200`, POLL_MS);
  const screens = {
    requests: <Requests namespace={namespace} pending={pending} />,
    agents: <Agents namespace={namespace} />,
    services: id === undefined ? <Services /> : <ServiceScreen key={id} id={id} />,
    history: <History namespace={namespace} />,
    account: <Account onSignedOut={onSignedOut} />,
  };
  return (
    <Shell namespace={namespace} tabs={<Tabs current={tab} waiting={pending.value?.pagination.total ?? 0} />}>
      <Dialogs>{screens[tab]}</Dialogs>
    </Shell>
  );
}
