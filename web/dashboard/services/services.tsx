import type { JSX } from "preact";
import { Field, type Entries } from "../../shared/form";
import { Screen } from "../../shared/screen";
import { change } from "../api";
import { FormDialog, useDialogs } from "../components/dialog";
import { Action, Loaded, Row, Rows, Section } from "../components/lists";
import { SLUG_HINT, slugOf } from "../components/slug";
import { Untrusted } from "../components/untrusted";
import { useResource } from "../resource";
import type { Service } from "../types";
import { readServiceFields, ServiceFields } from "./service-fields";

function NewService(): JSX.Element {
  async function create(entries: Entries): Promise<string> {
    const slug = slugOf(entries.text("slug"), "slug");
    const { id } = await change<Service>("POST", "/services", { slug, ...readServiceFields(entries) });
    window.location.hash = `/services/${id}`;
    return "The service is registered.";
  }
  return (
    <FormDialog title="Register a service" action="Register" onSubmit={create}>
      <Field name="slug" label="Slug" hint={`${SLUG_HINT} Owners see it in each request. It cannot be changed.`} />
      <ServiceFields />
    </FormDialog>
  );
}

export function Services(): JSX.Element {
  const { open } = useDialogs();
  const list = useResource<{ services: Service[] }>("/services");
  return (
    <Screen title="Services" lead="An API of yours that lets in only the agents whose owners approve them.">
      <Section
        title="Registered"
        action={<Action label="New service" kind="add" onPress={() => open(<NewService />)} />}
      >
        <Loaded resource={list}>
          {({ services }) => (
            <Rows empty="You have no service. You need none to approve your own agents elsewhere.">
              {services.map(({ id, name, slug, domain }) => (
                <Row
                  key={id}
                  title={
                    <a href={`#/services/${id}`}>
                      <Untrusted text={name} />
                    </a>
                  }
                >
                  <p class="parts muted small">
                    <Untrusted text={slug} />
                    <Untrusted text={domain} />
                  </p>
                </Row>
              ))}
            </Rows>
          )}
        </Loaded>
      </Section>
    </Screen>
  );
}
