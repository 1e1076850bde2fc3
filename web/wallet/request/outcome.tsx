import type { JSX } from "preact";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import type { ProvingSnapshot, ProvingState } from "../../../sdk/holder/machine/snapshot";
import type { Asker } from "../../../sdk/holder/requests";
import { Notice } from "../../shared/notice";
import { Facts } from "../../shared/facts";
import { Screen } from "../../shared/screen";
import { listFacts } from "../documents/wording";
import { describeRule } from "./rule";

interface CompletedProps {
  snapshot: ProvingSnapshot;
  network: WalletNetwork;
  asker?: Asker;
  onDone: () => void;
}

export function Completed({ snapshot, network, asker, onDone }: CompletedProps): JSX.Element {
  const { result, review, registrationHash } = snapshot;
  const transactionHash = result?.success ? result.transactionHash : undefined;
  const shown = listFacts(review?.disclosure?.shown ?? {}).filter(({ value }) => value !== "");
  const lead = transactionHash
    ? "The contract has accepted it."
    : `It has gone to ${asker ? asker.origin : "the app"}. You can go back there now.`;
  return (
    <Screen
      title={result ? "Proof sent" : "Registered"}
      lead={result ? lead : `This document is registered on the chain (${network.name}), and can answer requests.`}
      emblem={{ icon: "check", tone: "good" }}
    >
      {(review?.disclosure ?? registrationHash ?? transactionHash) && (
        <div class="card">
          <Facts
            rows={[
              review?.disclosure !== undefined && [
                "Personal details shown",
                shown.map(({ label }) => label).join(", ") || "None",
              ],
              registrationHash !== undefined && ["Registration", <code>{registrationHash}</code>],
              transactionHash !== undefined && ["Transaction", <code>{transactionHash}</code>],
            ]}
          />
        </div>
      )}
      <button type="button" class="button primary" onClick={onDone}>
        Done
      </button>
    </Screen>
  );
}

const STOPS = {
  error: { title: "Something went wrong", advice: "Trying again repeats nothing that is done." },
  failure: { title: "This cannot be proved" },
  passport_not_supported: { title: "This document is not supported" },
  passport_data_not_found: { title: "The document is missing", advice: "Add it to the wallet again." },
  account_recovery_choice: {
    title: "Another wallet registered this document",
    advice: "If that wallet was yours, restore it from its phrase or its export, in a browser that has no wallet yet.",
  },
  cancelled: { title: "Cancelled" },
} satisfies Partial<Record<ProvingState, { title: string; advice?: string }>>;

export const isStop = (state: ProvingState): state is keyof typeof STOPS => state in STOPS;

function describeSent({ maybeSent }: ProvingSnapshot): string {
  if (maybeSent.disclosure) return "Your proof had begun to leave, and cannot be called back.";
  if (maybeSent.registration)
    return "Your registration had begun to leave, and cannot be called back. No proof went to the app.";
  return "No proof was sent. The reason stays with you.";
}

interface StoppedProps {
  snapshot: ProvingSnapshot;
  state: keyof typeof STOPS;
  onRetry: () => void;
  onChangeDocument?: () => void;
  onClose: () => void;
}

export function Stopped({ snapshot, state, onRetry, onChangeDocument, onClose }: StoppedProps): JSX.Element {
  const { reason, rule, review, error_code: code } = snapshot;
  const { title, advice }: { title: string; advice?: string } = STOPS[state];
  const isCancelled = state === "cancelled";
  return (
    <Screen
      title={rule ? "Your document does not meet a rule" : title}
      lead={isCancelled ? undefined : [reason, advice].filter(Boolean).join(" ")}
      emblem={{ icon: state === "error" ? "warning" : "cross", tone: isCancelled ? "plain" : "danger" }}
    >
      {rule && (
        <section class="card stack tight">
          <h2>The app asks you to prove</h2>
          <p>{describeRule(rule, review?.disclosure?.policy ?? {})}</p>
        </section>
      )}
      <Notice>{describeSent(snapshot)}</Notice>
      <div class="stack tight">
        {state === "error" && (
          <button type="button" class="button primary" onClick={onRetry}>
            Try again
          </button>
        )}
        {onChangeDocument && !isCancelled && !snapshot.maybeSent.disclosure && (
          <button type="button" class="button" onClick={onChangeDocument}>
            Use another document
          </button>
        )}
        <button type="button" class="button" onClick={onClose}>
          Close
        </button>
      </div>
      {code !== undefined && !isCancelled && (
        <p class="colophon">
          Code <code>{code}</code>
        </p>
      )}
    </Screen>
  );
}
