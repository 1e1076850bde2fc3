// The parts of a review. All that comes from a request is set as text.
import type { JSX } from "preact";
import type { DocumentType } from "../../../sdk/encoding/document-type";
import { describePolicy } from "../../../sdk/encoding/policy-description";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import type { DisclosureReview, RegistrationReview, Review } from "../../../sdk/holder/machine/snapshot";
import { Icon } from "../../shared/icon";
import { Notice } from "../../shared/notice";
import { Facts } from "../../shared/facts";
import { isLocal } from "../device";
import { listFacts, TYPE_NAMES } from "../documents/wording";

interface TermsProps {
  disclosure: DisclosureReview;
  network: WalletNetwork;
  origin?: string;
}

const listed = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);

export function WhoAsks({ disclosure: { appName, asker }, network, origin }: TermsProps): JSX.Element {
  return (
    <section class="card stack tight">
      <h2>Who asks</h2>
      <p class="claimed">
        <bdi>{appName}</bdi> <span class="badge">Name not verified</span>
      </p>
      <Facts
        rows={[
          ["Website", origin ?? "Unknown: this came as a link"],
          "host" in asker ? ["Server", asker.host] : [`Contract (${network.name})`, <code>{asker.consumer}</code>],
        ]}
      />
    </section>
  );
}

/** Who gets the proof. Whoever holds a contract's proof can put it on the chain, so it is always called public. */
function Audience({ disclosure: { asker, sentBy, callbackHost }, origin }: TermsProps): JSX.Element {
  const recipients = listed(
    [...new Set(["host" in asker ? asker.host : undefined, origin, callbackHost])].filter((name) => name !== undefined),
  );
  if ("host" in asker) return <Notice>All this goes to {recipients}, and not to a chain.</Notice>;
  return (
    <Notice tone="warning">
      {sentBy === "asker" ? `All this goes to ${recipients}, to be put on the chain.` : "All this is put on the chain."}{" "}
      There it is <strong>public for good</strong>.
    </Notice>
  );
}

export function DisclosureTerms(props: TermsProps & { documentType: DocumentType }): JSX.Element {
  const { policy, shown, user, userData } = props.disclosure;
  const facts = listFacts(shown);
  const hidden = facts.filter(({ value }) => value === "").map(({ label }) => label.toLowerCase());
  return (
    <section class="card stack tight">
      <h2>What you prove</h2>
      <ul class="points">
        {describePolicy({ ...policy, reveal: [] }).map((sentence) => (
          <li key={sentence}>
            <Icon name="check" /> {sentence}
          </li>
        ))}
      </ul>
      <h2>What is shown</h2>
      <Facts
        rows={[
          ...facts.map(({ label, value }) => value !== "" && ([label, value] as const)),
          ["Document type", TYPE_NAMES[props.documentType]],
          ["Your pseudonym", "One for this app alone"],
          ["The account that you vouch for", <code>{user}</code>],
          userData !== "0x" && ["The app’s data that you vouch for", <code>{userData}</code>],
        ]}
      />
      <Audience {...props} />
      <h2>What stays hidden</h2>
      <ul class="points">
        <li>
          <Icon name="hidden" />
          {hidden.length > 0
            ? `Your ${listed(hidden)}, beyond what you prove above.`
            : "Only the document’s signature."}
        </li>
      </ul>
    </section>
  );
}

interface RegistrationTermsProps {
  registration: RegistrationReview | undefined;
  network: WalletNetwork;
}

export function RegistrationTerms({ registration, network }: RegistrationTermsProps): JSX.Element {
  if (!registration) return <p class="muted small">It is registered already, and does not leave this device.</p>;
  const prover = network.prover && new URL(network.prover.url).host;
  return (
    <>
      <p class="muted small">
        It will be registered on the chain ({network.name}), once and for good. That shows its type and none of its
        contents, though whoever has a copy can tell.
        {registration.provedOn === "device" && " The proof is made here: the document does not leave this device."}
        {registration.sentBy === "relay" && ` The relay at ${prover ?? ""} pays for the transaction.`}
      </p>
      {registration.provedOn === "remote" && (
        <Notice tone="warning">
          <strong>The whole document goes to a remote prover</strong> at {prover}, encrypted, as this device is too
          small to register it. Your secret does not.{" "}
          {isLocal(network)
            ? "That prover’s attestation is a stand-in."
            : "That prover’s attestation has been checked."}
        </Notice>
      )}
      {registration.submitsSigner && (
        <Notice tone="warning">
          Its signer’s certificate goes to the chain first, which shows the issuing country.
        </Notice>
      )}
    </>
  );
}

/** The review in plain text, for the browser's own dialog. It leaves out the claimed name, which could pose as terms. */
export function summaryOf({ disclosure, registration }: Review, origin: string | undefined): string {
  const lines = [];
  if (disclosure) {
    const { asker, policy, shown, user } = disclosure;
    const to = "host" in asker ? asker.host : `the contract ${asker.consumer}, in public`;
    lines.push(`Prove this to ${to}, for ${user}${origin ? `, as ${origin} asks` : ""}?`, ...describePolicy(policy));
    for (const { label, value } of listFacts(shown)) if (value !== "") lines.push(`Shown: ${label}, ${value}.`);
  }
  if (registration)
    lines.push(
      `Your document will be registered${registration.provedOn === "remote" ? " by a remote prover, which gets all of it" : ""}.`,
    );
  return lines.join("\n");
}
