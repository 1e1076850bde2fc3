import { quoted, type Value } from "./yaml";

const THUMBPRINT = "[\\w-]{43}";

/** How each built-in scheme names an actor. A name of another shape could never match. */
const FORMS = new Map([
  ["supelock", { shape: /./, example: "ID" }],
  ["self", { shape: /^0x([\da-f]{40}|[\da-f]{64})$/, example: "ADDRESS" }],
  ["sigilum", { shape: new RegExp(`^[a-z\\d-]+/${THUMBPRINT}$`), example: "NAMESPACE/THUMBPRINT" }],
  ["web-bot-auth", { shape: new RegExp(`^${THUMBPRINT}$`), example: "THUMBPRINT" }],
]);

/** One name for an actor, which no actor of another scheme can have. Supelock's stay bare where they can. */
export const actorName = (scheme: string, actor: string): string =>
  scheme === "supelock" && !actor.includes(":") ? actor : `${scheme}:${actor}`;

export const schemeOfActor = (name: string): string => /^([^:]*):/.exec(name)?.[1] ?? "supelock";

/** Reads a key of `actors`. A misspelt scheme must not pass for a Supelock id, which a stranger could register. */
export function readActor(written: string, at: Value, schemes: readonly string[]): string {
  const [, scheme = "supelock", rest = written] = /^([^:]*):(.*)$/s.exec(written) ?? [];
  const form = FORMS.get(scheme);
  if (!form && !schemes.includes(scheme)) {
    const known = [...new Set([...FORMS.keys(), ...schemes])].join(", ");
    at.refuse(`${quoted(scheme)} is no scheme; before a colon goes one of ${known}`);
  }
  const actor = scheme === "self" ? rest.toLowerCase() : rest;
  if (form && !form.shape.test(actor)) at.refuse(`this actor must be written "${scheme}:${form.example}"`);
  return actorName(scheme, actor);
}
