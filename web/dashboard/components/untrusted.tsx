import type { JSX } from "preact";

/** Text that someone else chose. Neither its direction nor its stacked accents reach the words around it. */
export const Untrusted = ({ text }: { text: string }): JSX.Element => (
  <bdi class="untrusted" translate={false}>
    {text}
  </bdi>
);
