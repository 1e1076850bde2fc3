import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../shared/errors";
import { FaultScreen, LoadingScreen } from "../shared/screen";
import { call, isSignedOut, listen } from "./api";
import { Shell } from "./components/shell";
import { Home } from "./home";
import type { User } from "./types";
import { Welcome } from "./welcome";

type State = { user: User } | { hasEnded: boolean } | { fault: string };

/** All tabs share one cookie, so each must learn when another signs in or out. */
const otherTabs = new BroadcastChannel("passroot-dashboard");

const findState = (): Promise<State> =>
  call<User>("GET", "/auth/me").then(
    (user) => ({ user }),
    (error: unknown) => (isSignedOut(error) ? { hasEnded: false } : { fault: messageOf(error) }),
  );

export function App(): JSX.Element {
  const [state, setState] = useState<State>();
  useEffect(() => {
    const refresh = (): void => void findState().then(setState);
    refresh();
    otherTabs.onmessage = refresh;
    return listen("signed-out", () => setState((last) => (last && "user" in last ? { hasEnded: true } : last)));
  }, []);

  function enter(next: State): void {
    setState(next);
    otherTabs.postMessage(null);
  }

  if (state && "user" in state) {
    return <Home key={state.user.id} user={state.user} onSignedOut={() => enter({ hasEnded: false })} />;
  }
  return (
    <Shell>
      {!state ? (
        <LoadingScreen />
      ) : "fault" in state ? (
        <FaultScreen title="The dashboard cannot start" fault={state.fault} />
      ) : (
        <Welcome hasEnded={state.hasEnded} onSignedIn={(user) => enter({ user })} />
      )}
    </Shell>
  );
}
