import type { JSX } from "preact";
import { Field, type Entries } from "../../shared/form";
import { Notice } from "../../shared/notice";
import { change } from "../api";
import { FormDialog, useDialogs } from "../components/dialog";
import { Action, Row, Rows, Section } from "../components/lists";
import { Time } from "../components/time";
import { Untrusted } from "../components/untrusted";
import { addPasskey, removePasskey } from "../passkeys";
import type { Passkey, User } from "../types";

const ASKS_FIRST = "Unless you have just signed in, you are first asked for a passkey that you keep.";

function NewPasskey({ user }: { user: User }): JSX.Element {
  const add = ({ text }: Entries): Promise<string> =>
    addPasskey(user, text("name").trim()).then(() => "The passkey is added.");
  return (
    <FormDialog title="Add a passkey" action="Add" onSubmit={add}>
      <p>{ASKS_FIRST}</p>
      <Field name="name" label="Name" hint="Where it is kept, such as phone." maxLength={100} />
    </FormDialog>
  );
}

function RenamePasskey({ passkey: { id, name } }: { passkey: Passkey }): JSX.Element {
  const rename = ({ text }: Entries): Promise<string> =>
    change("PATCH", `/auth/passkeys/${id}`, { name: text("name").trim() }).then(() => "The passkey is renamed.");
  return (
    <FormDialog title="Rename the passkey" action="Save" onSubmit={rename}>
      <Field name="name" label="Name" defaultValue={name} maxLength={100} />
    </FormDialog>
  );
}

function RemovePasskey({ user, passkey: { id, name } }: { user: User; passkey: Passkey }): JSX.Element {
  const remove = (): Promise<string> => removePasskey(user, id).then(() => "The passkey is removed.");
  return (
    <FormDialog title="Remove this passkey?" action="Remove" kind="danger" onSubmit={remove}>
      <p>
        <Untrusted text={name} /> will no longer sign you in, and every session that it opened ends. {ASKS_FIRST}
      </p>
    </FormDialog>
  );
}

function PasskeyRow({ user, passkey }: { user: User; passkey: Passkey }): JSX.Element {
  const { open } = useDialogs();
  const { name, backed_up, created_at, last_used_at } = passkey;
  const remove = (): void => open(<RemovePasskey user={user} passkey={passkey} />);
  return (
    <Row
      title={
        <>
          <Untrusted text={name} /> <span class="badge">{backed_up ? "synced" : "one device"}</span>
        </>
      }
      actions={
        <>
          <Action label="Rename" about={name} onPress={() => open(<RenamePasskey passkey={passkey} />)} />
          {user.passkeys.length > 1 && <Action label="Remove" about={name} kind="danger" onPress={remove} />}
        </>
      }
    >
      <p class="muted small">
        {last_used_at === null ? "Added" : "Last used"} <Time at={last_used_at ?? created_at} />
      </p>
    </Row>
  );
}

export function Passkeys({ user }: { user: User }): JSX.Element {
  const { open } = useDialogs();
  const add = <Action label="New passkey" kind="add" onPress={() => open(<NewPasskey user={user} />)} />;
  return (
    <Section title="Passkeys" action={add}>
      {user.passkeys.length === 1 && (
        <Notice tone="warning">
          Add a second passkey. If you lose your only one, nothing can recover the namespace.
        </Notice>
      )}
      <Rows empty="You have no passkey.">
        {user.passkeys.map((passkey) => (
          <PasskeyRow key={passkey.id} user={user} passkey={passkey} />
        ))}
      </Rows>
    </Section>
  );
}
