import type { ComponentChild, JSX } from "preact";

type Row = readonly [label: string, value: ComponentChild];

/** Labelled values. A row that is `false` is left out. */
export function Facts({ rows }: { rows: readonly (Row | false)[] }): JSX.Element {
  return (
    <dl class="facts small">
      {rows.map(
        (row) =>
          row && (
            <div key={row[0]}>
              <dt>{row[0]}</dt>
              <dd translate={false}>{row[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
