import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ProvingFlow, ProvingSnapshot, Review } from "../../../sdk/holder/machine/snapshot";
import { FaultScreen, LoadingScreen } from "../../shared/screen";
import { useLoaded } from "../../shared/hooks";
import { Completed, Stopped, isStop } from "./outcome";
import { Checking, Progress } from "./progress";
import { ReviewScreen } from "./review";
import type { Errand } from "./start";

interface FlowProps extends Errand {
  onChangeDocument?: () => void;
  onLeave: () => void;
}

function RunningFlow({ flow, ...props }: FlowProps & { flow: ProvingFlow }): JSX.Element {
  const { network, asker, document, onChangeDocument, onLeave } = props;
  const [snapshot, setSnapshot] = useState(flow.getSnapshot);
  /** The review as it was confirmed. Later ones drop a registration that is done. */
  const [agreed, setAgreed] = useState<Review>();

  useEffect(() => {
    const unsubscribe = flow.subscribe((next: ProvingSnapshot) => {
      setSnapshot(next);
      if (next.state === "proving" || next.state === "post_proving") setAgreed((known) => known ?? next.review);
      if (next.state === "completed" && next.result) asker?.sendResult(next.result);
    });
    return () => {
      unsubscribe();
      flow.stop();
    };
  }, [flow]);

  /** A refusal leaves only here. Sent at once, its timing would tell the asker that a rule was broken. */
  function giveUp(): void {
    flow.cancel();
    const { result } = flow.getSnapshot();
    if (result) asker?.sendResult(result);
    onLeave();
  }

  const { state, review } = snapshot;
  if (state === "completed") return <Completed snapshot={snapshot} network={network} asker={asker} onDone={onLeave} />;
  if (isStop(state)) {
    return (
      <Stopped
        snapshot={snapshot}
        state={state}
        onRetry={flow.retry}
        onChangeDocument={onChangeDocument}
        onClose={giveUp}
      />
    );
  }
  if (state === "ready_to_prove" && review) {
    const terms = { review, network, document, origin: asker?.origin, hasChanged: snapshot.reviewChanged };
    return <ReviewScreen {...terms} onConfirm={flow.confirm} onDecline={giveUp} onChangeDocument={onChangeDocument} />;
  }
  return agreed ? (
    <Progress snapshot={snapshot} agreed={agreed} onCancel={flow.cancel} />
  ) : (
    <Checking snapshot={snapshot} onCancel={giveUp} />
  );
}

/** One run of the proving machine, with the selected document. */
export function Flow(props: FlowProps): JSX.Element {
  const { value: start, fault } = useLoaded(() => import("./start"));
  const [flow, setFlow] = useState<ProvingFlow>();
  useEffect(() => setFlow(start?.startFlow(props)), [start]);
  if (fault !== undefined) return <FaultScreen title="The prover cannot be loaded" fault={fault} />;
  return flow ? <RunningFlow {...props} flow={flow} /> : <LoadingScreen />;
}
