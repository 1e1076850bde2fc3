import { LRUCache } from "lru-cache";
import { subscriberOf } from "../../server/address";
import type { Human, HumanSource } from "./human";
import type { AgentKey } from "./scheme";

export const UNKNOWN_KEYS_PER_MINUTE = 30;

export type FindHuman = (key: AgentKey, address: string, nowMs: number) => Promise<Human | undefined | "throttled">;

/** Each new key costs a call to the chain and nothing to make, so an address may try only so many that have no human. */
export function limitLookups(humans: HumanSource): FindHuman {
  const backed = new LRUCache<AgentKey, true>({ max: 50_000 });
  const tries = new LRUCache<string, { keys: Set<AgentKey>; resetAtMs: number }>({ max: 10_000 });

  function triedFrom(address: string, nowMs: number): Set<AgentKey> {
    const subscriber = subscriberOf(address);
    let window = tries.get(subscriber);
    if (!window || window.resetAtMs <= nowMs) {
      window = { keys: new Set(), resetAtMs: nowMs + 60_000 };
      tries.set(subscriber, window);
    }
    return window.keys;
  }

  return async (key, address, nowMs) => {
    const tried = backed.get(key) ? undefined : triedFrom(address, nowMs);
    if (tried && tried.size >= UNKNOWN_KEYS_PER_MINUTE && !tried.has(key)) return "throttled";
    tried?.add(key);
    const human = await humans.humanOf(key);
    if (!human) backed.delete(key);
    else if (tried?.delete(key)) backed.set(key, true);
    return human;
  };
}
