import type { JSX } from "preact";

const FORMAT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export const Time = ({ at }: { at: string }): JSX.Element => <time dateTime={at}>{FORMAT.format(new Date(at))}</time>;
