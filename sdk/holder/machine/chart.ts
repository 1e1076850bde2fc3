// The order of a flow's steps, and the rule that none which sends anything runs without the holder's agreement.
import { assign, fromPromise, setup, type AnyActorRef, type AnyStateMachine } from "xstate";
import type { ConnectionStatus } from "../ports";
import { FAILURE_STATES, faultOf, isOutOfDate, type Fault } from "./faults";
import { covers } from "./review";
import type { ProvingSnapshot, Review } from "./snapshot";
import type { Steps } from "./steps";
import type { Report, Step } from "./work";

/** How often the chain is read again by itself, before a chain that will not hold still becomes an `error`. */
const MAX_REFRESHES = 3;

export interface FlowContext extends Omit<Report, "sent">, Pick<ProvingSnapshot, "phase" | "maybeSent"> {
  documentId?: string;
  /** The latest review. It is a draft until `init_tee_connexion` is done. */
  review?: Review;
  /** What the holder last confirmed, and for which document. */
  agreed?: { review: Review; documentId?: string };
  refreshes: number;
  prover?: ConnectionStatus;
  fault?: Fault;
}

export type FlowEvent =
  | { type: "START" | "CONFIRM" | "CANCEL" | "RETRY" }
  | { type: "REPORT"; report: Report }
  | { type: "PROVER_STATUS"; status: ConnectionStatus };

/** The event with which a step ends. */
const outputOf = (event: object): unknown => (event as { output: unknown }).output;
const errorOf = (event: object): unknown => (event as { error: unknown }).error;

interface StepInput {
  work: (step: Step) => Promise<unknown>;
  parent: AnyActorRef;
}

const step = fromPromise<unknown, StepInput>(({ input: { work, parent }, signal }) => {
  // A step that was stopped may run on for a moment, and has nothing more to say.
  const report = (news: Report): void => (signal.aborted ? undefined : parent.send({ type: "REPORT", report: news }));
  return work({ signal, report });
});

export function isAgreed({ agreed, review, documentId }: FlowContext): boolean {
  return (
    agreed !== undefined && review !== undefined && agreed.documentId === documentId && covers(agreed.review, review)
  );
}

/** The XState machine. Its context is a {@link FlowContext}, and its events are {@link FlowEvent}s. */
export function createChart(steps: Steps, hasRequest: boolean): AnyStateMachine {
  const base = setup({
    types: { context: {} as FlowContext, events: {} as FlowEvent },
    actors: { step },
    guards: {
      isAgreed: ({ context }) => isAgreed(context),
      hasNothingToDo: ({ context: { review } }) => !review?.registration && !review?.disclosure,
      hasMoreToDo: ({ context: { review } }) => review?.registration !== undefined && hasRequest,
      mayRefresh: ({ context, event }) => isOutOfDate(errorOf(event)) && context.refreshes < MAX_REFRESHES,
      endsIn: ({ event }, state: string) => faultOf(errorOf(event)).state === state,
    },
    actions: {
      keepDocumentId: assign(({ event }) => ({ documentId: outputOf(event) as string })),
      keepReview: assign(({ event }) => {
        const review = outputOf(event) as Review;
        return { review, phase: review.registration || !hasRequest ? ("register" as const) : ("disclose" as const) };
      }),
      keepFault: assign(({ event }) => ({ fault: faultOf(errorOf(event)) })),
      agree: assign(({ context: { review, documentId } }) => ({
        agreed: review && { review, documentId },
        refreshes: 0,
      })),
      countRefresh: assign(({ context }) => ({ refreshes: context.refreshes + 1 })),
      startOver: assign({ fault: undefined, refreshes: 0, nodeAttempts: 0, prover: undefined }),
      clearProgress: assign({ progress: undefined }),
      release: () => steps.release(),
    },
  });

  const run = (work: (step: Step, review: Review) => Promise<unknown>) =>
    ({
      src: "step",
      input: ({ context, self }: { context: FlowContext; self: AnyActorRef }): StepInput => ({
        work: (given) => work(given, context.review as Review),
        parent: self,
      }),
      onError: [
        { guard: "mayRefresh", target: "fetching_data", actions: "countRefresh", reenter: true },
        ...FAILURE_STATES.map(
          (state) => ({ guard: { type: "endsIn", params: state }, target: state, actions: "keepFault" }) as const,
        ),
      ],
    }) as const;

  const exit = "clearProgress";
  const entry = "release";
  return base.createMachine({
    id: "proving",
    context: {
      phase: hasRequest ? "disclose" : "register",
      maybeSent: { registration: false, disclosure: false },
      refreshes: 0,
    },
    initial: "idle",
    on: {
      CANCEL: ".cancelled",
      PROVER_STATUS: { actions: assign(({ event }) => ({ prover: event.status })) },
      REPORT: {
        actions: assign(({ context, event }) => {
          const { sent, ...news } = event.report;
          return { ...news, maybeSent: { ...context.maybeSent, ...(sent && { [sent]: true }) } };
        }),
      },
    },
    states: {
      idle: { on: { START: "parsing_id_document" } },
      parsing_id_document: {
        invoke: { ...run(steps.parse), onDone: { target: "fetching_data", actions: "keepDocumentId" } },
      },
      fetching_data: {
        exit,
        invoke: { ...run(steps.fetch), onDone: { target: "validating_document", actions: "keepReview" } },
      },
      validating_document: {
        invoke: {
          ...run(steps.validate),
          onDone: [{ guard: "hasNothingToDo", target: "completed" }, { target: "init_tee_connexion" }],
        },
      },
      init_tee_connexion: {
        exit,
        invoke: { ...run(steps.connect), onDone: { target: "ready_to_prove", actions: "keepReview" } },
      },
      ready_to_prove: {
        always: { guard: "isAgreed", target: "proving" },
        on: { CONFIRM: { target: "proving", actions: "agree" } },
      },
      proving: { exit, invoke: { ...run(steps.prove), onDone: "post_proving" } },
      post_proving: {
        exit,
        invoke: {
          ...run(steps.send),
          onDone: [{ guard: "hasMoreToDo", target: "fetching_data" }, { target: "completed" }],
        },
      },
      error: { entry, on: { RETRY: { target: "parsing_id_document", actions: "startOver" } } },
      failure: { entry },
      passport_not_supported: { entry },
      passport_data_not_found: { entry },
      account_recovery_choice: { entry },
      completed: { entry, type: "final" },
      cancelled: { entry, type: "final" },
    },
  });
}
