import type { JSX } from "preact";

const PATHS = {
  root: "M12 10a3.5 3.5 0 1 0 0-7 3.5 3.5 0 0 0 0 7v11m0-8c0 3-6 2-6 6m6-6c0 3 6 2 6 6",
  check: "m5 12.5 4.5 4.5L19 7.5",
  cross: "m6 6 12 12M18 6 6 18",
  info: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18m0-5v-5m0-3v.01",
  warning: "M12 4 2.5 20h19zm0 6v4m0 3v.01",
  lock: "M5 11h14v10H5zm3 0V7a4 4 0 0 1 8 0v4",
  key: "M8 20a4 4 0 1 0 0-8 4 4 0 0 0 0 8m3-7 9-9m-3 3 3 3",
  hidden: "M3 9c4 7 14 7 18 0M6 12.5 4 15m6-.8L9.3 17m4.7-2.8.7 2.8m3.3-4.5 2 2.5",
  card: "M3 5h18v14H3zm5.5 7a1.5 1.5 0 1 0 0-3 1.5 1.5 0 0 0 0 3M6 15.5h5m3-5.5h4m-4 4h4",
  send: "M21 3 3 10.5l7.5 3 3 7.5zM10.5 13.5 21 3",
  moon: "M20 14.5A8.5 8.5 0 1 1 9.5 4 7 7 0 0 0 20 14.5",
  plus: "M12 5v14M5 12h14",
} as const;

export type IconName = keyof typeof PATHS;

/** Always beside words that say the same, so a screen reader skips it. */
export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
