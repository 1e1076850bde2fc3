import type { JSX } from "preact";
import { Field, type Entries } from "../../shared/form";
import { InputError } from "../../shared/errors";

/** The store refuses a shorter one too, but only two steps later. */
const LEAST_LENGTH = 8;

export function NewPassphraseFields(): JSX.Element {
  const field = { type: "password", autocomplete: "new-password" } as const;
  return (
    <>
      <Field
        {...field}
        name="passphrase"
        label="Passphrase"
        hint={`At least ${LEAST_LENGTH} characters. Several words are best.`}
      />
      <Field {...field} name="repeated" label="Repeat the passphrase" />
    </>
  );
}

export function readNewPassphrase({ text }: Entries): string {
  const passphrase = text("passphrase");
  if (passphrase.length < LEAST_LENGTH) throw new InputError(`A passphrase needs at least ${LEAST_LENGTH} characters.`);
  if (passphrase !== text("repeated")) throw new InputError("The two passphrases are not the same.");
  return passphrase;
}
