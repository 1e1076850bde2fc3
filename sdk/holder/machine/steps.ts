// The work behind each state of the machine.
import { hashPolicy } from "../../encoding/policy";
import type { ConnectionStatus } from "../ports";
import { proveDisclosure, sendDisclosure } from "./disclose";
import { assertUnexpired, loadHolder, readChainId, readFacts, readTerms, type Facts } from "./facts";
import { outOfDate } from "./faults";
import { openJournal } from "./journal";
import { proveRegistration, sendRegistration } from "./register";
import { draftReview, usesCourier, validate } from "./review";
import type { Review } from "./snapshot";
import { senderOf } from "./transact";
import { DEFAULT_TIMING, guardClient, withBackoff } from "./work";
import type { Holder, ProvingOptions, Session, Step, Work } from "./work";

/** Each step keeps what it finds for those after it. The machine runs them in this order, from the first or the second. */
export interface Steps {
  /** Gives the id of the document. */
  parse: (step: Step) => Promise<string>;
  /** Gives a draft of the review. */
  fetch: (step: Step) => Promise<Review>;
  validate: (step: Step) => Promise<void>;
  /** Gives the review, now that it is known whether the remote prover relays. */
  connect: (step: Step) => Promise<Review>;
  /** Proves the review's registration if it has one, and otherwise its disclosure. */
  prove: (step: Step, review: Review) => Promise<void>;
  send: (step: Step, review: Review) => Promise<void>;
  /** Closes the channel to the remote prover. */
  release: () => void;
}

function known<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("The steps ran out of order.");
  return value;
}

/** The holder may have taken long to confirm. What they reviewed is proved only if it is still what is asked. */
async function assertCurrent({ network, holder: { request } }: Work, { terms }: Facts): Promise<void> {
  if (!request || !terms) return;
  assertUnexpired(request);
  const { policy, date } = await readTerms(network, request);
  if (date !== terms.date || hashPolicy(policy) !== hashPolicy(terms.policy)) throw outOfDate();
}

/** After a reload, says what an earlier flow has begun to send. */
async function reportEarlierSending({ journal, holder: { request }, report }: Work): Promise<void> {
  if ((await journal.read("registration")).sentAfter !== undefined) report({ sent: "registration" });
  if (request && (await journal.read(request)).isOut === true) report({ sent: "disclosure" });
}

export function createSteps(options: ProvingOptions, onStatus: (status: ConnectionStatus) => void): Steps {
  const { wallet, remoteProver } = options;
  const timing = { ...DEFAULT_TIMING, ...options.timing };
  const session: Session = { isRegistered: false, skipsSnapshot: false };
  let [holder, facts, chainId]: [Holder?, Facts?, number?] = [];

  function run<Result>(step: Step, task: (work: Work) => Promise<Result>): Promise<Result> {
    const { client, sender, hub } = options.network;
    const current = known(holder);
    return withBackoff(step, timing, async (onAnswer) => {
      const network = {
        ...options.network,
        client: guardClient(client, step.signal, onAnswer),
        sender: sender && guardClient(sender, step.signal),
      };
      chainId ??= await readChainId(network, current.request);
      const journal = openJournal(wallet, { id: current.id, chainId, hub });
      return task({ ...options, ...step, network, timing, session, holder: current, journal });
    });
  }

  const draft = (relays: boolean): Review =>
    draftReview(options, known(holder), known(facts), relays ? "relay" : "sender");

  return {
    async parse({ signal }) {
      const loaded = await loadHolder(options);
      signal.throwIfAborted();
      if (loaded.id !== holder?.id) session.isRegistered = false;
      holder = loaded;
      return loaded.id;
    },
    fetch: (step) =>
      run(step, async (work) => {
        await reportEarlierSending(work);
        facts = await readFacts(work, facts);
        return draft(remoteProver !== undefined);
      }),
    validate: () => Promise.resolve().then(() => validate(options, known(holder), known(facts))),
    async connect({ signal, report }) {
      if (remoteProver && !session.channel && usesCourier(draft(true), "relay")) {
        report({ progress: "Checking the prover's attestation" });
        const channel = await remoteProver.connect({ signal, onStatus });
        if (signal.aborted) channel.close();
        else session.channel = channel;
      }
      const review = draft(session.channel?.relays === true);
      if (usesCourier(review, "sender")) senderOf(options);
      return review;
    },
    prove: (step, { registration }) =>
      run(step, async (work) => {
        await assertCurrent(work, known(facts));
        if (registration) await proveRegistration(work, known(facts), registration);
        else await proveDisclosure(work, known(facts), known(work.holder.request));
      }),
    send: (step, { registration, disclosure }) =>
      run(step, (work) =>
        registration
          ? sendRegistration(work, known(facts), registration)
          : sendDisclosure(work, known(work.holder.request), known(disclosure)),
      ),
    release() {
      session.channel?.close();
      session.channel = undefined;
    },
  };
}
