import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { Notice } from "../../shared/notice";
import { Dialog, useDialogs } from "./dialog";

interface SecretDialogProps {
  title: string;
  use: string;
  secret: string;
  /** Told when the dialog closes. */
  result: string;
}

/** The secret is in this dialog alone, and goes with it. */
export function SecretDialog({ title, use, secret, result }: SecretDialogProps): JSX.Element {
  const { close } = useDialogs();
  const shown = useRef<HTMLElement>(null);
  const [status, setStatus] = useState<string>();

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(secret);
      setStatus("Copied.");
    } catch {
      if (shown.current) window.getSelection()?.selectAllChildren(shown.current);
      setStatus("The browser would not copy it. It is selected, for you to copy.");
    }
  }

  return (
    <Dialog title={title} isKept={() => true}>
      <p>{use}</p>
      <code ref={shown} class="secret" translate={false}>
        {secret}
      </code>
      <Notice tone="warning">Keep it now. It is shown this once.</Notice>
      <p class="muted small" role="status">
        {status}
      </p>
      <div class="actions">
        <button type="button" class="button primary" onClick={() => void copy()}>
          Copy
        </button>
        <button type="button" class="button" onClick={() => close(result)}>
          Done
        </button>
      </div>
    </Dialog>
  );
}
