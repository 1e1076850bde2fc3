import { createActor } from "xstate";
import type { ConnectionStatus } from "../ports";
import type { ProofRequest, ProofResult } from "../request";
import { postProofResult } from "../requests/post";
import { createChart, isAgreed, type FlowContext, type FlowEvent } from "./chart";
import type { ProvingFlow, ProvingSnapshot, ProvingState } from "./snapshot";
import { createSteps, type Steps } from "./steps";
import type { ProvingOptions } from "./work";

const REVIEWED_STATES: readonly ProvingState[] = ["ready_to_prove", "proving", "post_proving"];

/** To the asker, a holder who breaks a rule looks like one who declines, and so does any end before a confirmation. */
function resultOf(state: ProvingState, context: FlowContext, id: string): ProofResult | undefined {
  const { result, fault, agreed, maybeSent } = context;
  if (!fault && state !== "completed" && state !== "cancelled") return undefined;
  const hasFailed = agreed !== undefined && (fault ? fault.rule === undefined : maybeSent.disclosure);
  return result ?? { id, success: false, code: hasFailed ? "FAILED" : "DECLINED" };
}

function snapshotOf(state: ProvingState, context: FlowContext, request: ProofRequest | undefined): ProvingSnapshot {
  const { phase, progress, maybeSent, registrationHash, fault, agreed, prover, nodeAttempts = 0 } = context;
  // Between the two proofs the latest review is a draft, so the confirmed one stays in view.
  const review = REVIEWED_STATES.includes(state) || fault?.rule !== undefined ? context.review : agreed?.review;
  const result = request && resultOf(state, context, request.id);
  return {
    state,
    phase,
    ...(review && { review }),
    reviewChanged: state === "ready_to_prove" && agreed !== undefined && !isAgreed(context),
    ...(progress !== undefined && { progress }),
    connection: {
      connected: nodeAttempts === 0 && prover?.connected !== false,
      reconnectAttempts: Math.max(nodeAttempts, prover?.reconnectAttempts ?? 0),
    },
    ...(fault && { error_code: fault.error_code, reason: fault.reason }),
    ...(fault?.rule && { rule: fault.rule }),
    maybeSent,
    ...(registrationHash && { registrationHash }),
    ...(result && { result }),
  };
}

/** Runs the machine over any steps. */
export function runFlow(
  stepsFor: (onStatus: (status: ConnectionStatus) => void) => Steps,
  request: ProofRequest | undefined,
): ProvingFlow {
  const steps = stepsFor((status) => send({ type: "PROVER_STATUS", status }));
  const actor = createActor(createChart(steps, request !== undefined));
  const listeners = new Set<(snapshot: ProvingSnapshot) => void>();
  let isOver = false;

  function read(): ProvingSnapshot {
    const { value, context } = actor.getSnapshot() as { value: ProvingState; context: FlowContext };
    // A copy, so that nothing a screen does to it can change what is proved.
    return structuredClone(snapshotOf(value, context, request));
  }

  function send(event: FlowEvent): void {
    if (!isOver && actor.getSnapshot().status === "active") actor.send(event);
  }

  let snapshot = read();
  actor.start();
  actor.subscribe(() => {
    const next = (snapshot = read());
    if (
      next.state === "cancelled" &&
      next.result?.success === false &&
      request &&
      "callback" in request &&
      request.callback
    ) {
      // The flow has ended, so there is nobody to tell if this fails; the asker's own time limit covers it.
      postProofResult(request.callback, next.result).catch(() => undefined);
    }
    for (const listener of [...listeners]) listener(next);
  });
  // Whoever subscribes at once sees `idle`.
  queueMicrotask(() => send({ type: "START" }));

  return {
    getSnapshot: () => snapshot,
    subscribe(listener) {
      listeners.add(listener);
      listener(snapshot);
      return () => void listeners.delete(listener);
    },
    confirm: () => send({ type: "CONFIRM" }),
    cancel: () => send({ type: "CANCEL" }),
    retry: () => send({ type: "RETRY" }),
    stop() {
      isOver = true;
      listeners.clear();
      actor.stop();
      steps.release();
    },
  };
}

/**
 * Registers the wallet's selected document if it has to, and then answers the request, on one confirmation. Until
 * `confirm` is called it only reads. A fault is not thrown: it is a state of the flow.
 */
export function startProving(options: ProvingOptions): ProvingFlow {
  // A copy, so that the request that is answered is the one that was reviewed.
  const request = structuredClone(options.request);
  return runFlow((onStatus) => createSteps({ ...options, request }, onStatus), request);
}
