/** Figures by section and name, such as `{ ratios: { proofCheck: 4.1 } }`. */
export type Figures = Record<string, Record<string, number>>;

export interface Measurement {
  name: string;
  /** Gives its figures, and a sentence for each budget that they miss. */
  run(): Promise<{ figures: Figures; misses: string[] }>;
}

/** A sentence for each figure that is over its budget. */
export function overBudget(
  section: string,
  figures: Record<string, number>,
  budgets: Record<string, number>,
): string[] {
  return Object.entries(budgets).flatMap(([name, most]) => {
    const value = figures[name] ?? Infinity;
    return value <= most ? [] : [`${section}.${name} is ${value}, over its budget of ${most}.`];
  });
}

export const rounded = (value: number, digits = 1): number => Number(value.toFixed(digits));

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
