import { isMap, isScalar, LineCounter, parseDocument } from "yaml";
import { withDeadline } from "../../backend/deadline";
import { refuseOption } from "../../backend/errors";
import { printable } from "../../encoding/errors";
import { isPlainObject } from "../../encoding/policy-shape";
import { parseWebAddress } from "../../sanctions/http";
import { decodeExactly } from "../signatures/encodings";
import { SignatureError } from "../signatures/errors";
import { followFile, refuseFile } from "../signatures/key-file";
import { ed25519Key, type Ed25519Key } from "../signatures/public-key";
import { cachedLookup, fetchDocument, refuseSource, remoteOptions } from "../signatures/remote";
import type { Lookup, RemoteOptions } from "../signatures/remote";
import { ACTOR_ID, ACTOR_ID_RULE } from "./token";

type AskForKey = (actorId: string) => string | undefined | Promise<string | undefined>;

export interface SupelockKeys extends RemoteOptions {
  /** Each actor's public key in base64; or a function that finds it, whose answers are cached. */
  keys?: Readonly<Record<string, string>> | AskForKey;
  /** The same map in YAML or JSON. A change takes effect within a second. */
  keysFile?: string;
  /** Asked for any other actor. With no source at all: `SUPELOCK_REGISTRY_URL`, or else `http://localhost:8001`. */
  registryUrl?: string;
}

type KeyMap = ReadonlyMap<string, Ed25519Key>;

const KEY_RULE = "the padded base64 of a valid Ed25519 public key";

export const parseSupelockKey = (text: unknown): Ed25519Key | undefined => ed25519Key(decodeExactly(text, "base64"));

function parseKeysFile(file: string, text: string): KeyMap {
  const lineCounter = new LineCounter();
  const refuseAt = (offset: number | undefined, fault: string): never =>
    refuseFile(file, `on line ${lineCounter.linePos(offset ?? 0).line}, ${fault}`);
  // Every value is text, so that an actor named 007 or no keeps its name.
  const options = { schema: "failsafe", uniqueKeys: false, lineCounter } as const;
  const { contents, errors } = parseDocument(text.replace(/\r\n?/g, "\n"), options);
  if (errors[0]) refuseAt(errors[0].pos[0], `it is neither YAML nor JSON (${errors[0].code})`);
  const keys = new Map<string, Ed25519Key>();
  if (contents === null) return keys;
  if (!isMap(contents)) return refuseAt(contents.range[0], "there must be a map from each actor to its public key");
  for (const pair of contents.items) {
    const [actor, key] = [pair.key, pair.value].map((node) => (isScalar(node) ? node.value : undefined));
    const at = isScalar(pair.key) ? pair.key.range[0] : contents.range[0];
    if (typeof actor !== "string" || !ACTOR_ID.test(actor)) return refuseAt(at, `an id must be ${ACTOR_ID_RULE}`);
    if (keys.has(actor)) refuseAt(at, "an actor is listed a second time");
    keys.set(actor, parseSupelockKey(key) ?? refuseAt(at, `the key must be ${KEY_RULE}`));
  }
  return keys;
}

function givenKeys(keys: unknown): KeyMap {
  if (!isPlainObject(keys)) return refuseOption("The option keys must be a plain object or a function.");
  return new Map(
    Object.entries(keys).map(([actor, key]) => {
      if (!ACTOR_ID.test(actor)) refuseOption(`An actor's id must be ${ACTOR_ID_RULE}.`);
      return [actor, parseSupelockKey(key) ?? refuseOption(`The key of ${printable(actor)} must be ${KEY_RULE}.`)];
    }),
  );
}

function registryAt(address: string, timeoutMs: number): AskForKey {
  const base = parseWebAddress(address) ?? refuseOption("The registry's address must be http or https, with no login.");
  return async (actorId) => {
    const url = new URL(base);
    url.pathname = `${base.pathname.replace(/\/$/, "")}/actors/${encodeURIComponent(actorId)}`;
    const actor = await fetchDocument(url, timeoutMs);
    if (!actor || actor.revoked || actor.active === false || (actor.status ?? "active") !== "active") return undefined;
    if (actor.actor_id === actorId && typeof actor.public_key === "string") return actor.public_key;
    return refuseSource(url, "its answer lacks this actor_id or a public_key");
  };
}

/** The first source that knows an actor decides, so nobody can register over an actor that the operator lists. */
export function actorKeys(sources: SupelockKeys): Lookup<Ed25519Key> {
  const { keys, keysFile } = sources;
  const { cacheMs, timeoutMs } = remoteOptions(sources);
  const fallback =
    (keys ?? keysFile) === undefined ? process.env.SUPELOCK_REGISTRY_URL || "http://localhost:8001" : undefined;
  const registryUrl = sources.registryUrl ?? fallback;
  const given = keys === undefined || typeof keys === "function" ? undefined : givenKeys(keys);
  const filed = keysFile === undefined ? undefined : followFile(keysFile, parseKeysFile);
  const own = typeof keys === "function" ? keys : undefined;
  const registry = registryUrl === undefined ? undefined : registryAt(registryUrl, timeoutMs);

  async function ask(actorId: string): Promise<Ed25519Key | undefined> {
    // A call that never ended would keep this actor waiting for good.
    const found = own && withDeadline(timeoutMs, (step) => step("function for keys", Promise.resolve(own(actorId))));
    const text = (await found) ?? (await registry?.(actorId));
    const key = parseSupelockKey(text);
    if (key ?? text === undefined) return key;
    throw new SignatureError("KEY_SOURCE_FAILED", `The key that was found for an actor is not ${KEY_RULE}.`);
  }

  const asked = (own ?? registry) && cachedLookup(ask, cacheMs);
  return (actorId, nowMs) => given?.get(actorId) ?? filed?.(nowMs).get(actorId) ?? asked?.(actorId, nowMs);
}
