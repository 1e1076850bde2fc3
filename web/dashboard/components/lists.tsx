import { toChildArray, type ComponentChildren, type JSX } from "preact";
import { useId } from "preact/hooks";
import { Icon } from "../../shared/icon";
import { Alert } from "../../shared/notice";
import { LoadingScreen } from "../../shared/screen";
import type { Resource } from "../resource";

interface LoadedProps<Value> {
  resource: Resource<Value>;
  children: (value: Value) => ComponentChildren;
}

export function Loaded<Value>({ resource: { value, fault }, children }: LoadedProps<Value>): JSX.Element {
  return (
    <>
      <Alert message={fault && value ? `${fault} What follows may be out of date.` : fault} />
      {value === undefined ? fault === undefined && <LoadingScreen /> : children(value)}
    </>
  );
}

interface SectionProps {
  title: string;
  lead?: ComponentChildren;
  action?: JSX.Element;
  children: ComponentChildren;
}

export function Section({ title, lead, action, children }: SectionProps): JSX.Element {
  const id = useId();
  return (
    <section class="stack tight" aria-labelledby={id}>
      <div class="toolbar">
        <h2 id={id} tabIndex={-1}>
          {title}
        </h2>
        {action}
      </div>
      {lead !== undefined && <p class="muted small">{lead}</p>}
      {children}
    </section>
  );
}

export function Rows({ empty, children }: { empty: string; children: ComponentChildren }): JSX.Element {
  return toChildArray(children).length > 0 ? <ul class="card rows">{children}</ul> : <p class="empty">{empty}</p>;
}

interface RowProps {
  title: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Row({ title, actions, children }: RowProps): JSX.Element {
  return (
    <li>
      <div>
        <p class="title">{title}</p>
        {children}
      </div>
      {actions && <div>{actions}</div>}
    </li>
  );
}

interface ActionProps {
  label: string;
  /** Tells a screen reader which of several like buttons this is. */
  about?: string;
  kind?: "add" | "danger";
  onPress: () => void;
}

export function Action({ label, about, kind, onPress }: ActionProps): JSX.Element {
  return (
    <button
      type="button"
      class={kind === "danger" ? "button quiet danger" : "button quiet"}
      aria-label={about && `${label} ${about}`}
      onClick={onPress}
    >
      {kind === "add" && <Icon name="plus" />} {label}
    </button>
  );
}
