import type { JSX } from "preact";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import type { Review } from "../../../sdk/holder/machine/snapshot";
import { Notice } from "../../shared/notice";
import { GuardedButton } from "../components/guarded-button";
import { Screen } from "../../shared/screen";
import type { ListedDocument } from "../documents/catalog";
import { DocumentSummary } from "../documents/document-list";
import { DisclosureTerms, RegistrationTerms, summaryOf, WhoAsks } from "./terms";

interface ReviewProps {
  review: Review;
  network: WalletNetwork;
  document: ListedDocument;
  /** Of the page that opened the wallet. */
  origin?: string;
  hasChanged: boolean;
  onConfirm: () => void;
  onDecline: () => void;
  onChangeDocument?: () => void;
}

export function ReviewScreen(props: ReviewProps): JSX.Element {
  const { review, network, document, origin, hasChanged, onConfirm, onDecline, onChangeDocument } = props;
  const { disclosure, registration } = review;
  return (
    <Screen title={disclosure ? "Review this request" : "Register this document"}>
      {hasChanged && <Notice tone="warning">The terms have changed since you confirmed. Read them again.</Notice>}
      {disclosure && <WhoAsks disclosure={disclosure} network={network} origin={origin} />}
      {disclosure && <DisclosureTerms {...{ disclosure, network, origin }} documentType={review.documentType} />}
      <section class="card stack tight">
        <h2>Your document</h2>
        <div class="toolbar">
          <DocumentSummary document={document} />
          {onChangeDocument && (
            <button type="button" class="button quiet" aria-label="Change the document" onClick={onChangeDocument}>
              Change
            </button>
          )}
        </div>
        <RegistrationTerms registration={registration} network={network} />
      </section>
      <div class="actions">
        <button type="button" class="button" onClick={onDecline}>
          Decline
        </button>
        <GuardedButton label="Confirm" question={summaryOf(review, origin)} kind="primary" onPress={onConfirm} />
      </div>
    </Screen>
  );
}
