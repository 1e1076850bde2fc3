import type { JSX } from "preact";
import type { ProvingSnapshot, Review } from "../../../sdk/holder/machine/snapshot";
import { Icon } from "../../shared/icon";
import { Notice } from "../../shared/notice";
import { Screen } from "../../shared/screen";

interface WorkProps {
  snapshot: ProvingSnapshot;
  onCancel: () => void;
}

function Steps({ steps, current, snapshot, onCancel }: WorkProps & { steps: string[]; current: string }): JSX.Element {
  const place = steps.indexOf(current);
  const { reconnectAttempts } = snapshot.connection;
  return (
    <>
      <ol class="card steps">
        {steps.map((step, index) => (
          <li key={step} class={index < place ? "done" : undefined} aria-current={index === place && "step"}>
            <span class="marker">
              {index < place ? <Icon name="check" /> : index === place && <span class="spinner" />}
            </span>
            <span class="summary">
              {step}
              {index < place && <span class="visually-hidden">: done</span>}
              {index === place && <span class="muted small">{snapshot.progress}</span>}
            </span>
          </li>
        ))}
      </ol>
      {/* Only the step is read out: the finer lines change too often. */}
      <p class="visually-hidden" role="status">
        Step {place + 1} of {steps.length}: {current}
      </p>
      <div role="status">
        {reconnectAttempts > 0 && (
          <Notice tone="warning">
            <strong>Reconnecting…</strong> The connection was lost. Your place is kept, and nothing is sent twice.
          </Notice>
        )}
      </div>
      <button type="button" class="button" onClick={onCancel}>
        Cancel
      </button>
    </>
  );
}

const CHECKS = {
  idle: "Read your document",
  fetching_data: "Read the chain",
  validating_document: "Check the rules",
};

/** The work before a review. */
export function Checking(props: WorkProps): JSX.Element {
  const { state } = props.snapshot;
  const stage =
    state === "idle" || state === "parsing_id_document"
      ? "idle"
      : state === "fetching_data"
        ? state
        : "validating_document";
  return (
    <Screen title="Getting ready" lead="Neither your document nor a proof is sent until you confirm.">
      <Steps {...props} steps={Object.values(CHECKS)} current={CHECKS[stage]} />
    </Screen>
  );
}

const STEPS = {
  register: { prove: "Prove that your document is genuine", send: "Register it on the chain" },
  disclose: { prove: "Make the proof, on this device", send: "Send the proof" },
};

/** The work after a confirmation. */
export function Progress({ agreed, ...props }: WorkProps & { agreed: Review }): JSX.Element {
  const { phase, state } = props.snapshot;
  const phases = (["register", "disclose"] as const).filter(
    (name) => name === phase || (name === "register" ? agreed.registration : agreed.disclosure),
  );
  const steps = phases.flatMap((name) => Object.values(STEPS[name]));
  return (
    <Screen title="Proving" lead="This can take a few minutes. Keep this window open.">
      <Steps {...props} steps={steps} current={STEPS[phase][state === "post_proving" ? "send" : "prove"]} />
    </Screen>
  );
}
