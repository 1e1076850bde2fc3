import type { JSX } from "preact";
import type { IdentityDocument } from "../../../sdk/documents/document";
import { fetchTestPerson, listTestPeople } from "../../../sdk/holder/browser/test-people";
import { Form } from "../../shared/form";
import { FaultScreen, LoadingScreen, Screen } from "../../shared/screen";
import { useLoaded } from "../../shared/hooks";

interface ImportTestPersonProps {
  url: string;
  onRead: (document: IdentityDocument) => Promise<void>;
  onBack: () => void;
}

export function ImportTestPerson({ url, onRead, onBack }: ImportTestPersonProps): JSX.Element {
  const { value: people, fault } = useLoaded(() => listTestPeople(url), [url]);
  if (fault !== undefined) return <FaultScreen title="There are no test people" fault={fault} onClose={onBack} />;
  if (!people) return <LoadingScreen />;
  return (
    <Screen title="Choose a test person" lead="Each is invented afresh, and vouched for by a key that everyone has.">
      <Form action="Add" onSubmit={({ text }) => fetchTestPerson(url, text("person")).then(onRead)} onBack={onBack}>
        <fieldset class="stack tight">
          <legend class="visually-hidden">Test person</legend>
          {people.map(({ id, label, description }, index) => (
            <label key={id} class="card choice">
              <input type="radio" name="person" value={id} defaultChecked={index === 0} />
              <span class="summary">
                <strong>{label}</strong> <span class="muted small">{description}</span>
              </span>
            </label>
          ))}
        </fieldset>
      </Form>
    </Screen>
  );
}
