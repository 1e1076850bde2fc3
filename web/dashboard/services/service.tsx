import type { JSX } from "preact";
import { Facts } from "../../shared/facts";
import { Field, type Entries } from "../../shared/form";
import { InputError } from "../../shared/errors";
import { Screen } from "../../shared/screen";
import { call, change } from "../api";
import { FormDialog, useDialogs } from "../components/dialog";
import { Action, Loaded, Section } from "../components/lists";
import { Time } from "../components/time";
import { Untrusted } from "../components/untrusted";
import { useResource } from "../resource";
import type { Service } from "../types";
import { Keys } from "./keys";
import { readServiceFields, ServiceFields } from "./service-fields";
import { Webhooks } from "./webhooks";

function EditService({ service }: { service: Service }): JSX.Element {
  const save = (entries: Entries): Promise<string> =>
    change("PATCH", `/services/${service.id}`, readServiceFields(entries)).then(() => "The service is saved.");
  return (
    <FormDialog title="Edit the service" action="Save" onSubmit={save}>
      <ServiceFields service={service} />
    </FormDialog>
  );
}

function DeleteService({ service: { id, slug } }: { service: Service }): JSX.Element {
  async function remove({ text }: Entries): Promise<string> {
    if (text("slug").trim().toLowerCase() !== slug) throw new InputError(`That is not ${slug}.`);
    // Not `change`: the screen that would be read again is gone.
    await call("DELETE", `/services/${id}`);
    window.location.hash = "/services";
    return "The service is deleted.";
  }
  return (
    <FormDialog title="Delete this service?" action="Delete" kind="danger" onSubmit={remove}>
      <p>Its keys and webhooks stop, and every owner’s approvals at it are revoked. This cannot be undone.</p>
      <Field name="slug" label={`Type ${slug} to confirm`} />
    </FormDialog>
  );
}

function About({ service }: { service: Service }): JSX.Element {
  const { open } = useDialogs();
  const actions = (
    <div>
      <Action label="Edit" about="the service" onPress={() => open(<EditService service={service} />)} />
      <Action
        label="Delete"
        about="the service"
        kind="danger"
        onPress={() => open(<DeleteService service={service} />)}
      />
    </div>
  );
  return (
    <Section title="About" action={actions}>
      <div class="card snug">
        <Facts
          rows={[
            ["Slug", service.slug],
            ["Domain", <Untrusted text={service.domain} />],
            service.description !== "" && ["Description", <Untrusted text={service.description} />],
            ["Registered", <Time at={service.created_at} />],
          ]}
        />
      </div>
    </Section>
  );
}

export function ServiceScreen({ id }: { id: string }): JSX.Element {
  const path = `/services/${id}`;
  const resource = useResource<Service>(path);
  return (
    <Screen title={resource.value?.name ?? "Service"} lead={<a href="#/services">All services</a>}>
      <Loaded resource={resource}>
        {(service) => (
          <>
            <About service={service} />
            <Keys path={`${path}/keys`} />
            <Webhooks path={`${path}/webhooks`} />
          </>
        )}
      </Loaded>
    </Screen>
  );
}
