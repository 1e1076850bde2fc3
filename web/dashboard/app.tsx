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

export function App(): JSX.Element {
  const [state, setState] = useState<State>();
  useEffect(() => {
    call<User>("GET", "/auth/me").then(
      (user) => setState({ user }),
      (error: unknown) => setState(isSignedOut(error) ? { hasEnded: false } : { fault: messageOf(error) }),
    );
    return listen("signed-out", () => setState((last) => (last && "user" in last ? { hasEnded: true } : last)));
  }, []);

  if (state && "user" in state) return <Home user={state.user} onSignedOut={() => setState({ hasEnded: false })} />;
  return (
    <Shell>
      {!state ? (
        <LoadingScreen />
      ) : "fault" in state ? (
        <FaultScreen title="The dashboard cannot start" fault={state.fault} />
      ) : (
        <Welcome hasEnded={state.hasEnded} onSignedIn={(user) => setState({ user })} />
      )}
    </Shell>
  );
}
