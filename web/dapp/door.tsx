import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { BaseError } from "viem";
import { linkToQrSvg } from "../../sdk/holder/requests";
import { Icon } from "../shared/icon";
import { Alert, Notice, type Tone } from "../shared/notice";
import type { Gate, Step } from "./gate";

const STEPS: Record<Step, [Tone, string]> = {
  asking: ["plain", "Waiting for your answer in the wallet’s window…"],
  sending: ["plain", "Sending your proof to the contract…"],
  sent: ["plain", "Reading the contract’s answer…"],
  declined: ["warning", "Not verified: the request was declined."],
  failed: ["warning", "Not verified: the wallet could not make the proof."],
  dismissed: ["warning", "Not verified: the wallet was closed with no answer."],
  blocked: ["warning", "The browser blocked the wallet’s window. Allow popups, or use the link below."],
};

export const messageOf = (error: unknown): string =>
  error instanceof BaseError ? error.shortMessage : (error as Error).message;

function Verified({ user, transaction }: { user: string; transaction: string }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <>
      <div class="emblem good">
        <Icon name="check" />
      </div>
      <h2 ref={heading} tabIndex={-1}>
        Verified
      </h2>
      <p class="muted">The contract has accepted your proof. Welcome in.</p>
      <dl class="facts small">
        <div>
          <dt>Account</dt>
          <dd>
            <code>{user}</code>
          </dd>
        </div>
        <div>
          <dt>Transaction</dt>
          <dd>
            <code>{transaction}</code>
          </dd>
        </div>
      </dl>
    </>
  );
}

export function Door({ gate }: { gate: Gate }): JSX.Element {
  const [step, setStep] = useState<Step>();
  const [fault, setFault] = useState<string>();
  const [transaction, setTransaction] = useState<string>();

  // A proof that answers the link reaches the contract without passing through this page.
  useEffect(() => {
    if (transaction) return;
    const timer = setInterval(() => {
      // A read that fails is simply tried again.
      gate.readVerification().then(
        (found) => found && setTransaction(found),
        () => undefined,
      );
    }, 1000);
    return () => clearInterval(timer);
  }, [transaction]);

  const isBusy = step === "asking" || step === "sending";
  function prove(): void {
    if (isBusy) return;
    setFault(undefined);
    gate.prove(setStep).then(setStep, (error: unknown) => {
      setStep(undefined);
      setFault(messageOf(error));
    });
  }

  if (transaction) return <Verified user={gate.user} transaction={transaction} />;
  return (
    <>
      <button type="button" class="button primary" aria-disabled={isBusy} onClick={prove}>
        <Icon name="root" /> Verify with passroot
      </button>
      <div role="status">{step && <Notice tone={STEPS[step][0]}>{STEPS[step][1]}</Notice>}</div>
      <Alert message={fault} />
      <p class="divider muted small">or use a wallet elsewhere</p>
      <img
        class="qr"
        alt="The request’s link as a QR code"
        src={`data:image/svg+xml,${encodeURIComponent(linkToQrSvg(gate.link))}`}
      />
      <a class="button quiet" href={gate.link} target="_blank" rel="noreferrer">
        Open the request as a link
      </a>
    </>
  );
}
