import type { JSX } from "preact";
import { Facts } from "../../shared/facts";
import { useTask } from "../../shared/hooks";
import { Alert } from "../../shared/notice";
import { Screen } from "../../shared/screen";
import { call } from "../api";
import { Loaded, Section } from "../components/lists";
import { useResource } from "../resource";
import type { User } from "../types";
import { Passkeys } from "./passkeys";
import { Rules } from "./rules";

function SignOut({ onSignedOut }: { onSignedOut: () => void }): JSX.Element {
  const { isBusy, fault, run } = useTask();
  const button = (label: string, everywhere: boolean): JSX.Element => (
    <button
      type="button"
      class="button"
      aria-disabled={isBusy}
      onClick={() => run(() => call("POST", `/auth/logout?everywhere=${String(everywhere)}`).then(onSignedOut))}
    >
      {label}
    </button>
  );
  return (
    <Section title="Sessions">
      <Alert message={fault} />
      <div class="actions">
        {button("Sign out", false)}
        {button("Sign out everywhere", true)}
      </div>
    </Section>
  );
}

export function Account({ onSignedOut }: { onSignedOut: () => void }): JSX.Element {
  const me = useResource<User>("/auth/me");
  return (
    <Screen title="Account">
      <Loaded resource={me}>
        {(user) => (
          <>
            <div class="card snug">
              <Facts
                rows={[
                  ["Namespace", user.namespace],
                  ["DID", <code>did:sigilum:{user.namespace}</code>],
                  ["Email, not verified", user.email],
                ]}
              />
            </div>
            <Passkeys user={user} />
            <Rules namespace={user.namespace} />
          </>
        )}
      </Loaded>
      <SignOut onSignedOut={onSignedOut} />
    </Screen>
  );
}
