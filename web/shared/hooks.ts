import { useEffect, useState } from "preact/hooks";
import { messageOf } from "./errors";

interface Loaded<Value> {
  /** The last value stays while the next one loads. */
  value?: Value;
  fault?: string;
}

/** Calls `load` at first and whenever an input changes. */
export function useLoaded<Value>(load: () => Promise<Value>, inputs: unknown[] = []): Loaded<Value> {
  const [loaded, setLoaded] = useState<Loaded<Value>>({});
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (value) => isCurrent && setLoaded({ value }),
      (error: unknown) => isCurrent && setLoaded({ fault: messageOf(error) }),
    );
    return () => (isCurrent = false);
  }, inputs);
  return loaded;
}

interface Task {
  isBusy: boolean;
  fault?: string;
  /** Does nothing while earlier work is under way. */
  run: (work: () => unknown) => void;
}

/** Work that a person starts, and its fault if it has one. */
export function useTask(): Task {
  const [state, setState] = useState<Omit<Task, "run">>({ isBusy: false });
  function run(work: () => unknown): void {
    if (state.isBusy) return;
    setState({ isBusy: true });
    // The page first gets to show that it is busy, and to clear a fault so that the same one is read out again.
    new Promise((resolve) => setTimeout(resolve)).then(work).then(
      () => setState({ isBusy: false }),
      (error: unknown) => setState({ isBusy: false, fault: messageOf(error) }),
    );
  }
  return { ...state, run };
}
