import type { ComponentChildren, JSX } from "preact";
import { Alert, Notice } from "../../shared/notice";
import { useTask } from "../../shared/hooks";
import { GuardedButton } from "./guarded-button";
import { Screen } from "../../shared/screen";

interface DestroyScreenProps {
  question: string;
  warning: string;
  action: string;
  onDestroy: () => Promise<void>;
  onBack: () => void;
  children?: ComponentChildren;
}

/** Asks before something is deleted for good. Tab reaches the safe answer first. */
export function DestroyScreen({
  question,
  warning,
  action,
  onDestroy,
  onBack,
  children,
}: DestroyScreenProps): JSX.Element {
  const { fault, run } = useTask();
  return (
    <Screen title={question}>
      {children}
      <Notice tone="danger">{warning}</Notice>
      <Alert message={fault} />
      <div class="actions">
        <button type="button" class="button" onClick={onBack}>
          Keep it
        </button>
        <GuardedButton label={action} question={question} kind="danger" onPress={() => run(onDestroy)} />
      </div>
    </Screen>
  );
}
