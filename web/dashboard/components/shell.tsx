import type { ComponentChildren, JSX } from "preact";
import { Icon } from "../../shared/icon";

interface ShellProps {
  /** Both are given once an owner is signed in. */
  namespace?: string;
  tabs?: JSX.Element;
  children: ComponentChildren;
}

export function Shell({ namespace, tabs, children }: ShellProps): JSX.Element {
  return (
    <div class={tabs ? "page wide" : "page"}>
      <header class="stack tight">
        <div class="masthead">
          <p class="brand">
            <Icon name="root" /> passroot
          </p>
          {namespace !== undefined && (
            <p class="namespace" translate={false}>
              <span class="visually-hidden">Signed in as </span>
              {namespace}
            </p>
          )}
        </div>
        {tabs}
      </header>
      <main class="stack">{children}</main>
      <footer class="colophon">
        <a href="NOTICE.txt" target="_blank">
          Licences
        </a>
      </footer>
    </div>
  );
}
