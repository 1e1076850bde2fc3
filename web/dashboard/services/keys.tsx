import type { JSX } from "preact";
import { Field, type Entries } from "../../shared/form";
import { change } from "../api";
import { FormDialog, useDialogs } from "../components/dialog";
import { Action, Loaded, Row, Rows, Section } from "../components/lists";
import { SecretDialog } from "../components/secret";
import { Time } from "../components/time";
import { Untrusted } from "../components/untrusted";
import { useResource } from "../resource";
import type { ApiKey } from "../types";

function NewKey({ path }: { path: string }): JSX.Element {
  async function create({ text }: Entries): Promise<JSX.Element> {
    const { key } = await change<{ key: string }>("POST", path, { name: text("name").trim() });
    const use = "The service sends it as a Bearer token.";
    return <SecretDialog title="Your new API key" use={use} secret={key} result="The key is created." />;
  }
  return (
    <FormDialog title="Create an API key" action="Create" onSubmit={create}>
      <Field name="name" label="Name" hint="Where it will be used, such as production." maxLength={128} />
    </FormDialog>
  );
}

function KeyRow({ path, apiKey }: { path: string; apiKey: ApiKey }): JSX.Element {
  const { open } = useDialogs();
  const { id, name, key_prefix, created_at, revoked_at } = apiKey;
  const revoke = (): Promise<string> => change("DELETE", `${path}/${id}`).then(() => "The key is revoked.");
  const ask = (): void =>
    open(
      <FormDialog title="Revoke this key?" action="Revoke" kind="danger" onSubmit={revoke}>
        <p>
          <Untrusted text={name} /> stops working at once. This cannot be undone.
        </p>
      </FormDialog>,
    );
  return (
    <Row
      title={
        <>
          <Untrusted text={name} /> {revoked_at !== null && <span class="badge danger">revoked</span>}
        </>
      }
      actions={revoked_at === null && <Action label="Revoke" about={`the key ${name}`} kind="danger" onPress={ask} />}
    >
      <p class="parts muted small">
        <code>{key_prefix.replace(/\.*$/, "…")}</code>
        <span>
          {revoked_at === null ? "Created" : "Revoked"} <Time at={revoked_at ?? created_at} />
        </span>
      </p>
    </Row>
  );
}

export function Keys({ path }: { path: string }): JSX.Element {
  const { open } = useDialogs();
  const list = useResource<{ keys: ApiKey[] }>(path);
  return (
    <Section
      title="API keys"
      action={<Action label="New key" kind="add" onPress={() => open(<NewKey path={path} />)} />}
    >
      <Loaded resource={list}>
        {({ keys }) => (
          <Rows empty="The service needs a key to submit requests and to list its approved agents.">
            {keys.map((apiKey) => (
              <KeyRow key={apiKey.id} path={path} apiKey={apiKey} />
            ))}
          </Rows>
        )}
      </Loaded>
    </Section>
  );
}
