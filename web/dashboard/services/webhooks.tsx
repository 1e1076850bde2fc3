import type { JSX } from "preact";
import { EVENTS } from "../../../sdk/service/outbox/events";
import { InputError } from "../../shared/errors";
import { Field, type Entries } from "../../shared/form";
import { change } from "../api";
import { Check } from "../components/check";
import { FormDialog, useDialogs } from "../components/dialog";
import { Action, Loaded, Row, Rows, Section } from "../components/lists";
import { SecretDialog } from "../components/secret";
import { Time } from "../components/time";
import { Untrusted } from "../components/untrusted";
import { useResource } from "../resource";
import type { Webhook } from "../types";

const newSecret = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(32)), (byte) => byte.toString(16).padStart(2, "0")).join("");

function NewWebhook({ path }: { path: string }): JSX.Element {
  async function create({ text, ticked }: Entries): Promise<JSX.Element> {
    const [events, secret] = [ticked("events"), newSecret()];
    if (events.length === 0) throw new InputError("Tick at least one event.");
    const [auth_header, auth_value] = ["header", "value"].map((name) => text(name).trim() || undefined);
    await change("POST", path, { url: text("url").trim(), events, secret, auth_header, auth_value });
    const use = "Each delivery is signed with it. Your server must check that signature.";
    return <SecretDialog title="The webhook’s secret" use={use} secret={secret} result="The webhook is added." />;
  }
  return (
    <FormDialog title="Add a webhook" action="Add" onSubmit={create}>
      <Field name="url" label="URL" type="url" />
      <fieldset>
        <legend>Events</legend>
        {EVENTS.map((event) => (
          <Check key={event} name="events" value={event} label={event} isTicked />
        ))}
      </fieldset>
      <details>
        <summary>Send a header of your own</summary>
        <div class="stack tight">
          <Field name="header" label="Header" required={false} />
          <Field name="value" label="Value" required={false} />
        </div>
      </details>
    </FormDialog>
  );
}

function WebhookRow({ path, webhook }: { path: string; webhook: Webhook }): JSX.Element {
  const { id, url, events, last_attempt_at, last_error } = webhook;
  const { open } = useDialogs();
  const remove = (): Promise<string> => change("DELETE", `${path}/${id}`).then(() => "The webhook is deleted.");
  const ask = (): void =>
    open(
      <FormDialog title="Delete this webhook?" action="Delete" kind="danger" onSubmit={remove}>
        <p>
          <Untrusted text={url} /> gets no more events, not even those that still wait for it.
        </p>
      </FormDialog>,
    );
  return (
    <Row
      title={
        <>
          <Untrusted text={url} /> {last_error !== null && <span class="badge warning">failing</span>}
        </>
      }
      actions={<Action label="Delete" about={`the webhook ${url}`} kind="danger" onPress={ask} />}
    >
      <p class="muted small">{events.map((event) => event.replace("request.", "")).join(", ")}</p>
      {last_attempt_at !== null && (
        <p class="muted small">
          Last sent <Time at={last_attempt_at} />
          {last_error !== null && `, but ${last_error}`}
        </p>
      )}
    </Row>
  );
}

export function Webhooks({ path }: { path: string }): JSX.Element {
  const { open } = useDialogs();
  const list = useResource<{ webhooks: Webhook[] }>(path);
  const add = <Action label="New webhook" kind="add" onPress={() => open(<NewWebhook path={path} />)} />;
  return (
    <Section title="Webhooks" action={add}>
      <Loaded resource={list}>
        {({ webhooks }) => (
          <Rows empty="With a webhook, the service hears of an approval or a revocation as it happens.">
            {webhooks.map((webhook) => (
              <WebhookRow key={webhook.id} path={path} webhook={webhook} />
            ))}
          </Rows>
        )}
      </Loaded>
    </Section>
  );
}
