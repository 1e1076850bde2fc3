import type { ComponentChildren, InputHTMLAttributes, JSX } from "preact";
import { useId } from "preact/hooks";
import { Alert } from "./notice";
import { InputError } from "./errors";
import { useTask } from "./hooks";

export interface Entries {
  text: (name: string) => string;
  /** The values of the ticked boxes of one name. */
  ticked: (name: string) => string[];
  files: (name: string) => Promise<{ name: string; bytes: Uint8Array }[]>;
}

/** The readers have tighter limits. This one keeps a video that was picked by mistake out of memory. */
const MAX_PICKED_MIB = 64;

function entriesOf(data: FormData): Entries {
  return {
    text: (name) => data.getAll(name).find((value) => typeof value === "string") ?? "",
    ticked: (name) => data.getAll(name).filter((value) => typeof value === "string"),
    async files(name) {
      // An input with nothing picked still gives one file, with no name.
      const files = data.getAll(name).filter((value): value is File => value instanceof File && value.name !== "");
      if (files.reduce((sum, { size }) => sum + size, 0) > MAX_PICKED_MIB * 2 ** 20) {
        throw new InputError(`The files are larger than the limit of ${MAX_PICKED_MIB} MiB.`);
      }
      return Promise.all(
        files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
      );
    },
  };
}

interface FormProps {
  action: string;
  /** What it throws is shown above the buttons. */
  onSubmit: (entries: Entries) => unknown;
  onBack?: () => void;
  backLabel?: string;
  kind?: "primary" | "danger";
  children?: ComponentChildren;
}

export function Form({
  action,
  onSubmit,
  onBack,
  backLabel = "Back",
  kind = "primary",
  children,
}: FormProps): JSX.Element {
  const { isBusy, fault, run } = useTask();
  function submit(event: Event & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    const entries = entriesOf(new FormData(event.currentTarget));
    run(() => onSubmit(entries));
  }

  return (
    <form class="stack" onSubmit={submit}>
      {children}
      <Alert message={fault} />
      <div class="actions">
        <button class={`button ${kind}`} aria-disabled={isBusy}>
          {isBusy && <span class="spinner" />} {action}
        </button>
        {onBack && (
          <button type="button" class="button" aria-disabled={isBusy} onClick={isBusy ? undefined : onBack}>
            {backLabel}
          </button>
        )}
      </div>
      <p class="visually-hidden" role="status">
        {isBusy && "Working…"}
      </p>
    </form>
  );
}

type Passed = "autocomplete" | "defaultValue" | "maxLength" | "minLength" | "multiple" | "pattern" | "required";

interface FieldProps extends Pick<InputHTMLAttributes, Passed> {
  name: string;
  label: string;
  hint?: string;
  type?: "text" | "email" | "url" | "password" | "file" | "lines";
}

/** What is typed here may be secret, so no spelling service or list of past entries gets it. */
export function Field({ label, hint, type = "text", ...attributes }: FieldProps): JSX.Element {
  const id = useId();
  const control = {
    id,
    required: true,
    autocomplete: "off",
    autocapitalize: "none",
    spellcheck: false,
    "aria-describedby": hint && `${id}-hint`,
    ...attributes,
  } as const;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {hint && (
        <p id={`${id}-hint`} class="muted small">
          {hint}
        </p>
      )}
      {type === "lines" ? <textarea rows={4} {...control} /> : <input type={type} {...control} />}
    </div>
  );
}
