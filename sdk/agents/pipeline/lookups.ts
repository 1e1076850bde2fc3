import { LRUCache } from "lru-cache";
import { subscriberOf } from "../../server/address";

export const UNKNOWN_KEYS_PER_MINUTE = 30;

/** Runs `ask`, which finds something about the subject or nothing, unless the address has asked in vain too often. */
export type LimitedLookup = <Found>(
  query: { subject: string; address: string; nowMs: number },
  ask: () => Promise<Found | undefined>,
) => Promise<Found | undefined | "throttled">;

/** Each new key costs a call to another service and nothing to make, so an address may try only so many in vain. */
export function limitLookups(): LimitedLookup {
  const known = new LRUCache<string, true>({ max: 50_000 });
  const tries = new LRUCache<string, { subjects: Set<string>; resetAtMs: number }>({ max: 10_000 });

  function triedFrom(address: string, nowMs: number): Set<string> {
    const subscriber = subscriberOf(address);
    let window = tries.get(subscriber);
    if (!window || window.resetAtMs <= nowMs) {
      window = { subjects: new Set(), resetAtMs: nowMs + 60_000 };
      tries.set(subscriber, window);
    }
    return window.subjects;
  }

  return async ({ subject, address, nowMs }, ask) => {
    const tried = known.get(subject) ? undefined : triedFrom(address, nowMs);
    if (tried && tried.size >= UNKNOWN_KEYS_PER_MINUTE && !tried.has(subject)) return "throttled";
    tried?.add(subject);
    const found = await ask();
    if (found === undefined) known.delete(subject);
    else if (tried?.delete(subject)) known.set(subject, true);
    return found;
  };
}
