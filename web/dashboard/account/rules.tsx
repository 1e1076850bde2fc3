import type { JSX } from "preact";
import { Field, type Entries } from "../../shared/form";
import { Notice } from "../../shared/notice";
import { call, change } from "../api";
import { Check } from "../components/check";
import { FormDialog, useDialogs } from "../components/dialog";
import { Action, Loaded, Row, Rows, Section } from "../components/lists";
import { slugOf } from "../components/slug";
import { useResource } from "../resource";
import type { Policy } from "../types";

type Rule = Policy["auto_approve"][number];

/** Changes one part of the policy as it is now, which another tab may have changed since this one read it. */
type Amend = (amendment: (policy: Policy) => Partial<Policy>) => Promise<string>;

function describe({ service = "any service", from, unproven_keys }: Rule): string {
  const parts = [`Approve requests of ${service}`, from && `sent from ${from.join(", ")}`];
  return parts.filter(Boolean).join(" ") + (unproven_keys ? ", even without the agent’s signature" : "");
}

function NewRule({ amend }: { amend: Amend }): JSX.Element {
  async function add({ text, ticked }: Entries): Promise<string> {
    const rule = {
      service: slugOf(text("service"), "slug"),
      from: text("from").match(/[^\s,]+/g) ?? undefined,
      unproven_keys: ticked("unproven").length > 0,
    };
    return amend(({ auto_approve }) => ({ auto_approve: [...auto_approve, rule] }));
  }
  return (
    <FormDialog title="Approve without asking" action="Add" onSubmit={add}>
      <Notice tone="warning">
        Anyone’s agent can name your namespace. The service alone then decides who acts for you.
      </Notice>
      <Field name="service" label="Service’s slug" />
      <Field name="from" label="Only from (optional)" hint="IP addresses or ranges of the service." required={false} />
      <Check name="unproven" value="yes" label="Even without the agent’s signature" />
    </FormDialog>
  );
}

function NewBlock({ amend }: { amend: Amend }): JSX.Element {
  async function add({ text }: Entries): Promise<string> {
    const slug = slugOf(text("service"), "slug");
    return amend(({ blocked_services }) => ({ blocked_services: [...new Set([...blocked_services, slug])] }));
  }
  return (
    <FormDialog title="Block a service" action="Block" onSubmit={add}>
      <p>Its new requests are refused. The agents that you have approved stay until you revoke them.</p>
      <Field name="service" label="Service’s slug" />
    </FormDialog>
  );
}

function RuleRow({ text, onRemove }: { text: string; onRemove: () => Promise<string> }): JSX.Element {
  const { open } = useDialogs();
  const ask = (): void =>
    open(
      <FormDialog title="Remove this rule?" action="Remove" kind="danger" onSubmit={onRemove}>
        <p>{text}.</p>
      </FormDialog>,
    );
  return (
    <Row title={text} actions={<Action label="Remove" about={`the rule: ${text}`} kind="danger" onPress={ask} />} />
  );
}

export function Rules({ namespace }: { namespace: string }): JSX.Element {
  const { open } = useDialogs();
  const path = `/namespaces/${namespace}/policy`;
  const resource = useResource<Policy>(path);
  const amend: Amend = async (amendment) => {
    const policy = await call<Policy>("GET", path);
    await change("PUT", path, { ...policy, ...amendment(policy) });
    return "The rules are saved.";
  };
  const dropRule = (text: string): Promise<string> =>
    amend(({ auto_approve }) => ({ auto_approve: auto_approve.filter((rule) => describe(rule) !== text) }));
  const unblock = (slug: string): Promise<string> =>
    amend(({ blocked_services }) => ({ blocked_services: blocked_services.filter((other) => other !== slug) }));

  const actions = (
    <div>
      <Action label="Approve" about="without asking" kind="add" onPress={() => open(<NewRule amend={amend} />)} />
      <Action label="Block" about="a service" kind="add" onPress={() => open(<NewBlock amend={amend} />)} />
    </div>
  );
  return (
    <Section title="Rules" action={actions}>
      <Loaded resource={resource}>
        {({ auto_approve, blocked_services }) => (
          <Rows empty="Every request waits for your decision.">
            {[...new Set(auto_approve.map(describe))].map((text) => (
              <RuleRow key={text} text={text} onRemove={() => dropRule(text)} />
            ))}
            {blocked_services.map((slug) => (
              <RuleRow key={slug} text={`Refuse requests of ${slug}`} onRemove={() => unblock(slug)} />
            ))}
          </Rows>
        )}
      </Loaded>
    </Section>
  );
}
