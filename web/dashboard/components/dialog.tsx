// Every change is made in a modal dialog. A list that a poll reorders can then never put another entry under a click.
import { createContext, type ComponentChildren, type JSX } from "preact";
import { useContext, useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Form, type Entries } from "../../shared/form";
import { Notice } from "../../shared/notice";

const TOAST_MS = 6_000;

interface Controls {
  /** Takes the place of a dialog that is open. */
  open: (dialog: JSX.Element) => void;
  /** With a `result`, something was done: it is read out, and the focus goes to the heading of what changed. */
  close: (result?: string) => void;
}

const Context = createContext<Controls | undefined>(undefined);

export const useDialogs = (): Controls => useContext(Context) as Controls;

export function Dialogs({ children }: { children: ComponentChildren }): JSX.Element {
  const [dialog, setDialog] = useState<JSX.Element>();
  const [toast, setToast] = useState<string>();
  const opener = useRef<Element | null>(null);
  const section = useRef<Element | null>(null);

  const controls = useMemo<Controls>(
    () => ({
      open(next) {
        if (!document.querySelector("dialog")) {
          opener.current = document.activeElement;
          section.current = opener.current?.closest("section") ?? null;
        }
        setToast(undefined);
        setDialog(next);
      },
      close(result) {
        setToast(result);
        setDialog(undefined);
      },
    }),
    [],
  );

  useLayoutEffect(() => {
    if (dialog || !opener.current) return;
    const places = [toast === undefined ? opener.current : null, section.current?.querySelector("h2")];
    const place = places.find((element) => element?.isConnected) ?? document.querySelector("h1");
    if (place instanceof HTMLElement) place.focus({ preventScroll: true });
  }, [dialog]);

  useEffect(() => {
    const timer = window.setTimeout(() => setToast(undefined), TOAST_MS);
    return () => window.clearTimeout(timer);
  }, [toast]);

  return (
    <Context.Provider value={controls}>
      {children}
      {dialog}
      <div class="toast" role="status">
        {toast !== undefined && <Notice tone="good">{toast}</Notice>}
      </div>
    </Context.Provider>
  );
}

interface DialogProps {
  title: string;
  /** Whether Escape is held back, as when it would lose something. */
  isKept?: () => boolean;
  children: ComponentChildren;
}

/** Its heading takes the focus, so a key that is still held down confirms nothing. Nor does a double click. */
export function Dialog({ title, isKept, children }: DialogProps): JSX.Element {
  const { close } = useDialogs();
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => element.current?.showModal(), []);
  return (
    <dialog
      ref={element}
      class="card"
      aria-labelledby="dialog-title"
      onCancel={(event) => isKept?.() && event.preventDefault()}
      onClose={() => close()}
      onClick={(event) => event.detail > 1 && event.target instanceof HTMLButtonElement && event.preventDefault()}
    >
      <div class="stack">
        <h2 id="dialog-title" tabIndex={-1} autofocus>
          {title}
        </h2>
        {children}
      </div>
    </dialog>
  );
}

interface FormDialogProps {
  title: string;
  action: string;
  kind?: "danger";
  /** Gives the sentence that tells what was done, or the dialog that follows. */
  onSubmit: (entries: Entries) => Promise<string | JSX.Element>;
  children?: ComponentChildren;
}

export function FormDialog({ title, action, kind, onSubmit, children }: FormDialogProps): JSX.Element {
  const { open, close } = useDialogs();
  const isWorking = useRef(false);
  async function submit(entries: Entries): Promise<void> {
    isWorking.current = true;
    const result = await onSubmit(entries).finally(() => (isWorking.current = false));
    if (typeof result === "string") close(result);
    else open(result);
  }
  return (
    <Dialog title={title} isKept={() => isWorking.current}>
      <Form action={action} kind={kind} onSubmit={submit} onBack={() => close()} backLabel="Cancel">
        {children}
      </Form>
    </Dialog>
  );
}
