// What counts as a test noticing that a check is gone.
import { nameOf, type Removal, type Verdict } from "./removal";

/** A test that ran, and what it threw if it failed. */
export interface Result {
  title: string;
  error?: Error;
}

const BOOKKEEPING = /\b(budget|gas|manifest|recordings?|source hash|bytecode)\b/i;
// The circuit tests also say which line must refuse. If another line does, only the source has changed.
const REFUSED_ELSEWHERE = /^The input does not satisfy/;

/** Only a failed assertion on behaviour counts: no compile error, no crash, and no change of size, cost or hash. */
export function isCatch({ title, error }: Result): boolean {
  // A property test wraps what its predicate threw.
  const failure = error?.cause instanceof Error ? error.cause : error;
  if (failure?.name !== "AssertionError" || BOOKKEEPING.test(title)) return false;
  const { actual } = failure as { actual?: unknown };
  return !(typeof actual === "string" && REFUSED_ELSEWHERE.test(actual));
}

/** `intact` are the named tests with the check in place, and `removed` the same without it. */
export function judge(removal: Removal, intact: readonly Result[], removed: readonly Result[]): Verdict {
  const name = nameOf(removal);
  const red = intact.find(({ error }) => error);
  if (red) return { name, outcome: "broken", detail: `With the check in place, ${account(red)}` };
  if (intact.length === 0) return { name, outcome: "broken", detail: `No test matches ${String(removal.title)}.` };

  const caught = removed.find(isCatch);
  if (caught) return { name, outcome: "caught", detail: account(caught) };
  if (removal.redundant) return { name, outcome: "redundant", detail: removal.redundant };
  const other = removed.find(({ error }) => error);
  const detail = other ? `It does not count that ${account(other)}` : `All ${removed.length} named tests pass.`;
  return { name, outcome: "survived", detail };
}

function account({ title, error }: Result): string {
  return `"${title}" fails: ${error?.message.replace(/\s+/g, " ").slice(0, 200) ?? ""}`;
}
