// A page can lure a click onto a wallet that it frames or has opened. This button takes only one that was meant.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Notice } from "../../shared/notice";
import { isFramed } from "../device";

/** Longer than the gap in a double click. */
const ARMING_MS = 600;
/** In less than this, a page could show the button without what it agrees to. */
const LEAST_VIEW = { width: 280, height: 320 };
const THRESHOLDS = Array.from({ length: 101 }, (_, percent) => percent / 100);

/** Chromium can tell whether anything covers, fades or distorts a frame. */
const canSeeCover = "isVisible" in IntersectionObserverEntry.prototype;

function useIsInPlainView(): boolean | undefined {
  const [isInView, setIsInView] = useState(isFramed && canSeeCover ? undefined : true);
  useEffect(() => {
    if (!isFramed || !canSeeCover) return;
    const options = { threshold: THRESHOLDS, trackVisibility: true, delay: 100 };
    const observer = new IntersectionObserver((entries: (IntersectionObserverEntry & { isVisible?: boolean })[]) => {
      for (const { isVisible = false, intersectionRect: view } of entries) {
        setIsInView(isVisible && view.width >= LEAST_VIEW.width && view.height >= LEAST_VIEW.height);
      }
    }, options);
    observer.observe(document.body);
    return () => observer.disconnect();
  }, []);
  return isInView;
}

/** True once the button has been in view for a moment. It starts over when the window comes to the front. */
function useIsArmed(isInView: boolean): boolean {
  const [isArmed, setIsArmed] = useState(false);
  useEffect(() => {
    let timer: number | undefined;
    function restart(): void {
      setIsArmed(false);
      window.clearTimeout(timer);
      if (isInView) timer = window.setTimeout(() => setIsArmed(true), ARMING_MS);
    }
    restart();
    window.addEventListener("focus", restart);
    return () => {
      window.clearTimeout(timer);
      window.removeEventListener("focus", restart);
    };
  }, [isInView]);
  return isArmed && isInView;
}

interface GuardedButtonProps {
  label: string;
  /** For a frame whose cover cannot be seen. It is asked in the browser's own dialog, which no page can cover. */
  question: string;
  kind: "primary" | "danger";
  onPress: () => void;
}

export function GuardedButton({ label, question, kind, onPress }: GuardedButtonProps): JSX.Element {
  const isInView = useIsInPlainView();
  const isArmed = useIsArmed(isInView === true);
  function press(): void {
    if (isArmed && (!isFramed || canSeeCover || window.confirm(question))) onPress();
  }

  return (
    <>
      <div class="guard" role="status">
        {isInView === false && (
          <Notice tone="warning">
            The page around this wallet covers or crops it, so “{label}” is off. Open the wallet in its own window.
          </Notice>
        )}
      </div>
      <button type="button" class={`button ${kind}`} aria-disabled={!isArmed} onClick={press}>
        {label}
      </button>
    </>
  );
}
