import type { JSX } from "preact";
import { Field, type Entries } from "../../shared/form";
import type { Service } from "../types";

/** What can be changed later. */
export function ServiceFields({ service }: { service?: Service }): JSX.Element {
  return (
    <>
      <Field name="name" label="Name" maxLength={128} defaultValue={service?.name} />
      <Field name="domain" label="Domain" hint="Such as api.example.com." defaultValue={service?.domain} />
      <Field name="description" label="Description (optional)" required={false} defaultValue={service?.description} />
    </>
  );
}

export const readServiceFields = ({ text }: Entries): Pick<Service, "name" | "domain" | "description"> => ({
  name: text("name").trim(),
  domain: text("domain").trim(),
  description: text("description").trim(),
});
