import type { JSX } from "preact";

/** A browser that translates pages would send the words away, and show others in their place. */
export function Phrase({ phrase }: { phrase: string }): JSX.Element {
  return (
    <ol class="card phrase" aria-label="Recovery phrase" translate={false}>
      {phrase.split(" ").map((word, index) => (
        <li key={index}>{word}</li>
      ))}
    </ol>
  );
}
