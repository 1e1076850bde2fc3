import type { JSX } from "preact";

interface CheckProps {
  name: string;
  value: string;
  label: string;
  isTicked?: boolean;
}

export const Check = ({ name, value, label, isTicked = false }: CheckProps): JSX.Element => (
  <label class="check">
    <input type="checkbox" name={name} value={value} defaultChecked={isTicked} /> {label}
  </label>
);
