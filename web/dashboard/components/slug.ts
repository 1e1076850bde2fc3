import { InputError } from "../../shared/errors";

export const SLUG_HINT = "3 to 64 letters, digits and hyphens.";

/** Forgives capitals and the spaces that a paste brings. `noun` is the field's name in a refusal. */
export function slugOf(typed: string, noun: string): string {
  const slug = typed.trim().toLowerCase();
  if (/^[a-z0-9][a-z0-9-]{1,62}[a-z0-9]$/.test(slug)) return slug;
  throw new InputError(`The ${noun} must be 3 to 64 of a to z, 0 to 9 and hyphens, with no hyphen at either end.`);
}
