import type { ComponentChildren, JSX } from "preact";
import { Icon } from "./icon";

export type Tone = "plain" | "good" | "warning" | "danger";

const ICONS = { plain: "info", good: "check", warning: "warning", danger: "warning" } as const;

export function Notice({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }): JSX.Element {
  return (
    <div class={`notice ${tone}`}>
      <Icon name={ICONS[tone]} />
      <p>{children}</p>
    </div>
  );
}

/** Reads a fault out when one appears. */
export function Alert({ message }: { message: string | undefined }): JSX.Element {
  return <div role="alert">{message !== undefined && <Notice tone="danger">{message}</Notice>}</div>;
}
