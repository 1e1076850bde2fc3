import { randomInt } from "node:crypto";
import { readDate } from "../../client/hub";
import { serializeCredential } from "../../documents/credential-file";
import { toJson } from "../../testing/json";
import { issuePerson, type PersonOptions, type TestPerson } from "../../testing/people";
import type { TestStack } from "../../testing/stack";
import type { Site } from "./server";

export const NOTE = "Invented people with test credentials, under dev keys that anyone can forge proofs for.";

export const REGISTERED_PATH = "/people.json";
export const UNREGISTERED_PATH = "/test-people";

/** Whom the list names. Every document with this name and birth date is refused. */
export const LISTED = { surname: "LISTED", givenNames: "SAM", birthDate: "1980-02-11" };

const PEOPLE: Record<string, [label: string, description: string, options: PersonOptions]> = {
  adult: ["Adult", "Aged 30, with a French passport", { nationality: "FRA", givenNames: "ADULT" }],
  minor: ["Minor", "Aged 15, with a French passport", { nationality: "FRA", givenNames: "MINOR", age: 15 }],
  american: ["American", "Aged 30, with a US passport", { nationality: "USA", givenNames: "AMERICAN" }],
  idCard: [
    "ID card holder",
    "Aged 30, with a German ID card",
    { nationality: "DEU", givenNames: "CARD", documentType: "idCard" },
  ],
  aadhaar: ["Aadhaar holder", "Aged 30, with an Aadhaar", { givenNames: "AADHAAR", documentType: "aadhaar" }],
  expired: [
    "Expired passport",
    "Aged 30, with a French passport that ran out in 2020",
    { nationality: "FRA", givenNames: "EXPIRED", expiry: "2020-01-01" },
  ],
  sanctioned: ["Sanctioned", "Named on this chain's sanctions list", LISTED],
};

export const PEOPLE_NAMES = Object.keys(PEOPLE);

/** The files that offer each person: registered, for a front end that proves by itself, and new, for a wallet. */
export function peopleFiles(stack: TestStack, say: (line: string) => void): Site["files"] {
  const registered: Record<string, TestPerson> = {};
  let registering: Promise<string> | undefined;

  // Their proofs would be most of the start, and a wallet does not need them.
  async function registerAll(): Promise<string> {
    for (const [name, [, , options]] of Object.entries(PEOPLE)) {
      if (name in registered) continue;
      say(`Registering the test person "${name}".`);
      registered[name] = await stack.createPerson(options);
    }
    return toJson({ version: 1, note: NOTE, people: registered });
  }

  // A wallet outlives this chain, and should not be given a document that it already holds.
  let serial = randomInt(10 ** 7);
  const issue = async (options: PersonOptions): Promise<string> =>
    serializeCredential(issuePerson(options, ++serial, await readDate(stack.client)));
  const choices = Object.entries(PEOPLE).map(([id, [label, description]]) => ({ id, label, description }));

  const files = new Map<string, () => Promise<string> | string>();
  files.set(REGISTERED_PATH, () => (registering ??= registerAll().finally(() => (registering = undefined))));
  files.set(UNREGISTERED_PATH, () => toJson({ version: 1, note: NOTE, people: choices }));
  for (const [id, [, , options]] of Object.entries(PEOPLE))
    files.set(`${UNREGISTERED_PATH}/${id}`, () => issue(options));
  return files;
}
