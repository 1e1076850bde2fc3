import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Field, Form, type Entries } from "../shared/form";
import { Notice } from "../shared/notice";
import { Screen } from "../shared/screen";
import { SLUG_HINT, slugOf } from "./components/slug";
import { signIn, signUp } from "./passkeys";
import type { User } from "./types";

interface WelcomeProps {
  /** Whether a session ended without being asked to. */
  hasEnded: boolean;
  onSignedIn: (user: User) => void;
}

export function Welcome({ hasEnded, onSignedIn }: WelcomeProps): JSX.Element {
  const [isNew, setIsNew] = useState(false);

  async function create({ text }: Entries): Promise<void> {
    onSignedIn(await signUp({ email: text("email").trim(), namespace: slugOf(text("namespace"), "namespace") }));
  }

  if (isNew) {
    return (
      <Screen key="new" title="Create your namespace" lead="Your agents name it when they ask to use a service.">
        <Form action="Create a passkey" onSubmit={create} onBack={() => setIsNew(false)}>
          <Field name="namespace" label="Namespace" hint={`${SLUG_HINT} It is public, and cannot be changed.`} />
          <Field
            name="email"
            label="Email"
            type="email"
            autocomplete="email"
            hint="Only a label. It is not verified, gets no mail, and cannot recover your namespace."
          />
        </Form>
      </Screen>
    );
  }
  return (
    <Screen
      title="Decide what your agents may use"
      lead="When an agent asks to use a service in your name, you approve it here. You can take that back at any time."
      emblem={{ icon: "key", tone: "good" }}
    >
      {hasEnded && <Notice tone="warning">Your session has ended. Sign in again.</Notice>}
      <Form action="Sign in with a passkey" onSubmit={async () => onSignedIn(await signIn())} />
      <button type="button" class="button" onClick={() => setIsNew(true)}>
        Create a namespace
      </button>
    </Screen>
  );
}
