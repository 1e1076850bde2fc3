import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../shared/errors";
import { call, listen, ServiceError } from "./api";

/** A tab in view polls 12 times a minute, of the 100 requests that a session may make. A hidden one asks nothing. */
export const POLL_MS = 5_000;
const RETRY_MS = 15_000;

export interface Resource<Value> {
  /** The last value stays while the next one loads, and if that fails. */
  value?: Value;
  fault?: string;
}

/** Reads a path at first, after each change, on a return to the tab, after a fault, and every `pollMs` if given. */
export function useResource<Value>(path: string, pollMs?: number): Resource<Value> {
  const [resource, setResource] = useState<Resource<Value>>({});
  useEffect(() => {
    let latest = 0;
    let timer: number | undefined;

    async function read(): Promise<void> {
      window.clearTimeout(timer);
      const turn = ++latest;
      let waitMs = pollMs;
      try {
        const value = await call<Value>("GET", path);
        if (turn === latest) setResource({ value });
      } catch (error) {
        waitMs = (error instanceof ServiceError && error.retryAfterMs) || RETRY_MS;
        if (turn === latest) setResource(({ value }) => ({ value, fault: messageOf(error) }));
      }
      if (turn === latest && waitMs !== undefined) timer = window.setTimeout(readIfSeen, waitMs);
    }
    function readIfSeen(): void {
      if (!document.hidden) void read();
    }

    void read();
    const stopListening = listen("changed", readIfSeen);
    document.addEventListener("visibilitychange", readIfSeen);
    return () => {
      latest++;
      window.clearTimeout(timer);
      stopListening();
      document.removeEventListener("visibilitychange", readIfSeen);
    };
  }, [path, pollMs]);
  return resource;
}
