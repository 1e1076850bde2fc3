// What the ZKPassport app is asked, and what its answer must hold beyond the SDK's own verdict. The SDK (0.16.2) checks
// that each proof holds and commits to its `committedInputs`. But it counts an input that is attached to any proof as
// proved, skips an age that the app reports as failed, and takes a longer list of allowed countries than was asked.
import { countriesOf, type Policy } from "../../encoding/policy";

/** A call of the SDK's query builder, and the circuit that answers it. */
export interface Condition {
  call: [method: "gte" | "in" | "out" | "sanctions" | "bind", ...parameters: unknown[]];
  circuit: string;
  isMetBy: (inputs: Record<string, unknown>) => boolean;
}

/** What the SDK hands to `onResult`. All but its verdict and the id is as the app sent it. */
export interface SdkResult {
  verified: boolean;
  uniqueIdentifier?: string;
  uniqueIdentifierType?: number;
  proofs: { name?: unknown; committedInputs?: unknown }[];
}

/** These tie the other proofs to a signed document. Each name goes on with its algorithm. */
const CHAIN = ["sig_check_dsc", "sig_check_id_data", "data_check_integrity"];
/** The app may add it, to give an id where no fact is asked. */
const DISCLOSURE = "disclose_bytes";
/** A salted id would be a second one for the same document. */
const ID_TYPES = { unsalted: 0, unsaltedMock: 2 };

const fieldsOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;

function isSameList(given: unknown, codes: string[]): boolean {
  if (!Array.isArray(given)) return false;
  const padding = given.slice(codes.length);
  const list = given.slice(0, codes.length);
  return codes.every((code) => list.includes(code)) && padding.every((code) => code === "\0\0\0");
}

export function conditionsOf({ minAge, nationality, issuer, sanctions }: Policy, challengeId: string): Condition[] {
  const conditions: Condition[] = [];
  if (minAge !== undefined && minAge > 0) {
    conditions.push({ call: ["gte", "age", minAge], circuit: "compare_age", isMetBy: (age) => age.minAge === minAge });
  }
  for (const [fact, rule] of Object.entries({ nationality, issuing_country: issuer })) {
    if (rule === undefined) continue;
    const codes = [...new Set(countriesOf(rule))].sort();
    conditions.push({
      call: ["in" in rule ? "in" : "out", fact, codes],
      circuit: `${"in" in rule ? "inclusion" : "exclusion"}_check_${fact}`,
      isMetBy: ({ countries }) => isSameList(countries, codes),
    });
  }
  // The SDK holds this proof to its own root of the lists, so it is enough that the proof is there.
  if (sanctions) conditions.push({ call: ["sanctions"], circuit: "exclusion_check_sanctions", isMetBy: () => true });
  conditions.push({
    call: ["bind", "custom_data", challengeId],
    circuit: "bind",
    isMetBy: ({ data }) => fieldsOf(data).custom_data === challengeId,
  });
  return conditions;
}

/** The holder's id, if the SDK has verified exactly one proof of each condition, and nothing but what belongs to them. */
export function provenId(result: SdkResult, conditions: Condition[], mockPassport: boolean): string | undefined {
  const { verified, uniqueIdentifier: id = "", uniqueIdentifierType: type, proofs } = result;
  const chain = CHAIN.map((start) => proofs.find(({ name }) => typeof name === "string" && name.startsWith(start)));
  const answers = conditions.map(({ circuit, isMetBy }) =>
    proofs.find(
      ({ name, committedInputs }) => name === circuit && isMetBy(fieldsOf(fieldsOf(committedInputs)[circuit])),
    ),
  );
  const needed = [...chain, ...answers];
  const count = needed.length + Number(proofs.some(({ name }) => name === DISCLOSURE));
  const isComplete = !needed.includes(undefined) && proofs.length === count;
  const isId =
    /^[1-9]\d*$/.test(id) && (type === ID_TYPES.unsalted || (mockPassport && type === ID_TYPES.unsaltedMock));
  return verified && isComplete && isId ? id : undefined;
}
