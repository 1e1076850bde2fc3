import { CONSTRAINTS } from "./constraints";
import { REFUSALS } from "./refusals";
import { nameOf, type Removal } from "./removal";

/** The removals whose names hold one of these texts, or all if there is none. */
export function choose(only: readonly string[]): { constraints: Removal[]; refusals: Removal[] } {
  const isChosen = (removal: Removal): boolean =>
    only.length === 0 || only.some((text) => nameOf(removal).includes(text));
  return { constraints: CONSTRAINTS.filter(isChosen), refusals: REFUSALS.filter(isChosen) };
}
