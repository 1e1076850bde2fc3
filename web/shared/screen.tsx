import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon, type IconName } from "./icon";
import type { Tone } from "./notice";

/** As the page's HTML names it. */
const SITE = document.title;

interface ScreenProps {
  title: string;
  lead?: ComponentChildren;
  emblem?: { icon: IconName; tone: Tone };
  children?: ComponentChildren;
}

/** One step of a page. Its heading takes the focus, so that a screen reader starts there and Tab goes on from it. */
export function Screen({ title, lead, emblem, children }: ScreenProps): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    document.title = `${title} · ${SITE}`;
    // A framing page sees the focus leave it, and could count the screens by that.
    if (window.parent === window || document.hasFocus()) heading.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [title]);

  return (
    <div class="stack">
      {emblem && (
        <div class={`emblem ${emblem.tone}`}>
          <Icon name={emblem.icon} />
        </div>
      )}
      <div class="stack tight">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {lead !== undefined && <p class="muted">{lead}</p>}
      </div>
      {children}
    </div>
  );
}

export function LoadingScreen(): JSX.Element {
  return (
    <p class="loading" role="status">
      <span class="spinner" /> Loading…
    </p>
  );
}

interface FaultScreenProps {
  title: string;
  fault: string;
  onClose?: () => void;
}

export function FaultScreen({ title, fault, onClose }: FaultScreenProps): JSX.Element {
  return (
    <Screen title={title} lead={fault} emblem={{ icon: "warning", tone: "danger" }}>
      <button type="button" class="button" onClick={onClose ?? (() => window.location.reload())}>
        {onClose ? "Close" : "Reload"}
      </button>
    </Screen>
  );
}
