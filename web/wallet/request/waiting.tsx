import type { JSX } from "preact";
import { Icon } from "../../shared/icon";
import type { Incoming } from "./incoming";

/** Shown until the request itself can be. The name that it claims is left for then, where it is put in its place. */
export function WaitingRequest({ incoming, onDismiss }: { incoming: Incoming; onDismiss: () => void }): JSX.Element {
  const { asker } = incoming;
  return (
    <section class="notice good waiting" aria-label="Waiting request">
      <Icon name="send" />
      <p>
        A request{" "}
        {asker && (
          <>
            from <strong>{asker.origin}</strong>{" "}
          </>
        )}
        is waiting.
      </p>
      <button type="button" class="button quiet" onClick={onDismiss}>
        Dismiss
      </button>
    </section>
  );
}
